import { expect, test } from "vitest";
import type { AnchorRun, State } from "./bindings";
import { judge } from "./run";

function run(rfc3161: State[], ots: State[]): AnchorRun {
  const layer = (states: State[]) => ({
    setUp: states.length > 0,
    succeeded: states.includes("confirmed"),
    endpoints: states.map((state) => ({ name: "", url: "", state, time: null, error: null })),
  });
  const layers = { rfc3161: layer(rfc3161), ots: layer(ots), evm: layer([]) };
  const anchoredAt = layers.rfc3161.succeeded ? "2026-03-14T09:12:44.120Z" : null;
  return { size: 1, root: "", algorithm: "sha384", anchoredAt, allSucceeded: false, layers };
}

test.each<[string, State[], State[], string]>([
  ["waiting for a Bitcoin block is normal", ["confirmed"], ["anchored"], "good"],
  ["one calendar is enough", ["confirmed"], ["failed", "anchored"], "good"],
  ["a calendar's promise is not yet a time", [], ["anchored"], "info"],
  ["a layer that will be retried is not red", ["pending", "failed"], ["anchored"], "caution"],
  ["a good layer does not hide a failed one", ["confirmed"], ["failed", "failed"], "alarm"],
  ["no layer is no success", [], [], "quiet"],
])("%s", (_, rfc3161, ots, tone) => {
  expect(judge(run(rfc3161, ots)).tone).toBe(tone);
});
