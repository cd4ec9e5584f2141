import { expect, test } from "vitest";
import { readNetwork, toSettings, type Form } from "./form";

const form: Form = {
  strategy: "full",
  skip: ["ots"],
  cadence: "daily",
  authorities: " http://a.example \r\n\nhttp://b.example\nhttp://a.example\n",
  calendars: " \n",
  esplora: "",
  bitcoinCore: "  ",
};

test("pasted addresses lose their blanks and repeats, and blank fields mean the defaults", () => {
  expect(toSettings(form)).toMatchObject({
    authorities: ["http://a.example", "http://b.example"],
    calendars: [],
    bitcoinCore: null,
  });
});

test("an earlier skip cannot switch off the only layer", () => {
  expect(toSettings(form).skip).toEqual(["ots"]);
  expect(toSettings({ ...form, strategy: "ots-only" }).skip).toEqual([]);
});

test.each([
  [" 500 ", 500],
  ["", undefined],
  ["0", undefined],
  ["-5", undefined],
  ["1,000", undefined],
  ["1e9", undefined],
])("a fee ceiling of '%s' is read as %s", (ceiling, gwei) => {
  const { choice } = readNetwork({ preset: "custom", chainId: "31337", rpc: "http://node.example", ceiling });
  expect(choice?.feeCeilingGwei).toBe(gwei);
});
