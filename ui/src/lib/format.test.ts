import { expect, test } from "vitest";
import { bytes, count, date, isDay, shortHashes, time } from "./format";

test.each([
  ["2026-03-04", "4 Mar 2026"],
  ["2026-12", "Dec 2026"],
  [null, "—"],
  ["2026-13-01", "2026-13-01"],
  ["<b>soon</b>", "<b>soon</b>"],
])("the date %s reads %s", (value, text) => expect(date(value)).toBe(text));

test.each([
  ["2026-03-14T23:59:59.999Z", "14 Mar 2026, 23:59 UTC"],
  ["2026-01-01T00:00:00Z", "1 Jan 2026, 00:00 UTC"],
  [null, "—"],
])("the time %s reads %s", (value, text) => expect(time(value)).toBe(text));

test("a time with an offset is not called UTC", () => {
  expect(time("2026-03-14T09:00:00+02:00")).not.toContain("UTC");
});

test("counts are grouped and agree with their noun", () => {
  expect([0, 1, 12345].map((n) => count(n, "record"))).toEqual(["0 records", "1 record", "12,345 records"]);
});

test("a size moves up a unit rather than round to 1000", () => {
  expect([999, 1000, 999_949, 999_950, 2.5e9].map(bytes)).toEqual([
    "999 bytes",
    "1.0 kB",
    "999.9 kB",
    "1.0 MB",
    "2.5 GB",
  ]);
});

test("only days of the calendar are days", () => {
  expect(["2024-02-29", "2025-02-29", "2025-04-31", "2025-1-01", "2025-01", ""].filter(isDay)).toEqual(["2024-02-29"]);
});

test("a sentence shortens a transaction's hash, and leaves an address whole", () => {
  const address = `0x${"cd".repeat(20)}`;
  expect(shortHashes(`Transaction 0x${"ab".repeat(32)} to ${address}.`)).toBe(`Transaction 0xabababab… to ${address}.`);
});
