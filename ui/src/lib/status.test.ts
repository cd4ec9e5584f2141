import { expect, test } from "vitest";
import { OUTCOMES, standing } from "./status";

test.each(["break", "after_break", "in_doubt"] as const)(
  "a timestamped row marked %s does not look good",
  (integrity) => {
    expect(standing({ integrity, state: "verified" }).tone).not.toBe("good");
  },
);

test("a check that was not made looks like neither a pass nor a failure", () => {
  for (const other of [OUTCOMES.passed, OUTCOMES.failed]) {
    expect(OUTCOMES.not_made.tone).not.toBe(other.tone);
    expect(OUTCOMES.not_made.icon).not.toBe(other.icon);
  }
});
