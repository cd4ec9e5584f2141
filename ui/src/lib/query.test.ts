import { expect, test, vi } from "vitest";
import { Query } from "./query.svelte";

test("loads asked for during a fetch collapse into the newest", async () => {
  const query = new Query<string>();
  const skipped = vi.fn(async () => "second");
  await Promise.all([query.load(async () => "first"), query.load(skipped), query.load(async () => "third")]);
  expect([query.value, query.loading]).toEqual(["third", false]);
  expect(skipped).not.toHaveBeenCalled();
});

test("the value stays while the next one loads", async () => {
  const query = new Query<number>();
  await query.load(async () => 1);
  void query.load(async () => 2);
  expect([query.value, query.loading]).toEqual([1, true]);
});

test("an answer that arrives after clearing is dropped", async () => {
  const query = new Query<string>();
  const loading = query.load(async () => "of the last file");
  query.clear();
  await loading;
  expect(query.value).toBeNull();
});
