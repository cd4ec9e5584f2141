import { expect, test } from "vitest";
import { differences } from "./differences";

const marked = (runs) => runs.map(({ text, differs }) => (differs ? `[${text}]` : text)).join("");

test.each([
  ["Replaced left tire", "Replaced right tire", "Replaced [left] tire", "Replaced [right] tire"],
  ["", "A. Reyes", "", "[A. Reyes]"],
  ["a ".repeat(300), "b,".repeat(300), `[${"a ".repeat(300)}]`, `[${"b,".repeat(300)}]`],
])("only what differs is marked, and no text is lost (%#)", (before, after, was, is) => {
  const runs = differences(before, after);
  expect([marked(runs.before), marked(runs.after)]).toEqual([was, is]);
});
