import { expect, test, vi } from "vitest";
import { Pager } from "./pager";

/** A pager of ten rows a page, whose fetches wait until the test answers them. */
function setUp() {
  const waiting: { offset: number; resolve: (rows: string[]) => void; reject: (error: unknown) => void }[] = [];
  const settled = vi.fn();
  const pager = new Pager<string>({
    size: 10,
    fetch: (offset) => new Promise((resolve, reject) => waiting.push({ offset, resolve, reject })),
    settled,
  });
  async function answer(tag: string | Error = "row") {
    for (const { offset, resolve, reject } of waiting.splice(0)) {
      if (tag instanceof Error) reject(tag);
      else resolve(Array.from({ length: 10 }, (_, index) => `${tag} ${offset + index}`));
    }
    await Promise.resolve();
  }
  return { pager, settled, answer, offsets: () => waiting.map(({ offset }) => offset) };
}

test("each page in view is fetched once", async () => {
  const { pager, answer, offsets } = setUp();
  pager.show(8, 12);
  pager.show(9, 13);
  expect(offsets()).toEqual([0, 10]);
  await answer();
  expect([pager.row(9), pager.row(10), pager.row(20)]).toEqual(["row 9", "row 10", undefined]);
  expect(offsets()).toEqual([]);
});

test("pages that were only scrolled past are skipped, and distant ones forgotten", async () => {
  const { pager, answer, offsets } = setUp();
  for (let first = 0; first <= 5000; first += 10) pager.show(first, first + 5);
  await answer();
  expect(offsets()).toEqual([5000]);
  expect(pager.row(0)).toBeUndefined();
});

test("a refresh keeps the rows in view until new ones arrive, and drops the rest", async () => {
  const { pager, answer } = setUp();
  pager.show(0, 15);
  await answer("old");
  pager.show(0, 5);
  pager.refresh();
  expect([pager.row(0), pager.row(10)]).toEqual(["old 0", undefined]);
  await answer("new");
  expect(pager.row(0)).toBe("new 0");
});

test("an answer asked for before a refresh is not kept", async () => {
  const { pager, answer } = setUp();
  pager.show(0, 5);
  pager.refresh();
  await answer("old");
  expect(pager.row(0)).toBeUndefined();
  await answer("new");
  expect(pager.row(0)).toBe("new 0");
});

test("a failed page is reported, and waits for a refresh", async () => {
  const { pager, settled, answer, offsets } = setUp();
  const error = new Error("unreadable");
  pager.show(0, 5);
  await answer(error);
  expect(settled).toHaveBeenCalledWith(error);
  expect(offsets()).toEqual([]);
  pager.refresh();
  expect(offsets()).toEqual([0]);
});
