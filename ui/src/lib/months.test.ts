import { expect, test } from "vitest";
import { periods } from "./months";

const MONTHS = [
  { month: "2026-02", records: 2, offset: 0 },
  { month: "2025-12", records: 1, offset: 2 },
  { month: "2025-11", records: 4, offset: 3 },
];

test("a month with no records keeps its place", () => {
  expect(periods(MONTHS, 4).map(({ period, records }) => [period, records])).toEqual([
    ["2025-11", 4],
    ["2025-12", 1],
    ["2026-01", 0],
    ["2026-02", 2],
  ]);
  expect(periods([], 4)).toEqual([]);
});

test("a long history goes by years, each starting at its newest record", () => {
  expect(periods(MONTHS, 3)).toEqual([
    { period: "2025", records: 5, offset: 2 },
    { period: "2026", records: 2, offset: 0 },
  ]);
});
