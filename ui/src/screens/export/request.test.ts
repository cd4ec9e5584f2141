import { expect, test } from "vitest";
import { blankForm, toRequest, type Form } from "./request";

const request = (changes: Partial<Form>) => toRequest({ ...blankForm(), ...changes });

test("a blank form asks for every aircraft, without safety reports", () => {
  expect(request({})).toEqual({ chains: [], types: [], safetyReports: false, originals: false, from: null, to: null });
});

test("an empty choice is never sent, since it would mean everything", () => {
  expect(request({ chainScope: "chosen" })).toBeTypeOf("string");
  expect(request({ typeScope: "chosen" })).toBeTypeOf("string");
});

test("ticks that are out of sight do not count", () => {
  expect(request({ chains: [4], types: ["inspection"] })).toMatchObject({ chains: [], types: [] });
});

test("safety reports join the chosen types only when asked for", () => {
  const chosen: Partial<Form> = { typeScope: "chosen", types: ["inspection"] };
  expect(request(chosen)).toMatchObject({ types: ["inspection"] });
  expect(request({ ...chosen, safetyReports: true })).toMatchObject({ types: ["inspection", "safety_report"] });
});

test("dates are real days, in order", () => {
  expect(request({ from: " 2025-01-01", to: "2025-01-01" })).toMatchObject({ from: "2025-01-01", to: "2025-01-01" });
  expect(request({ from: "01/02/2025" })).toBeTypeOf("string");
  expect(request({ from: "2025-02-01", to: "2025-01-31" })).toBeTypeOf("string");
});
