import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { Desk } from "./desk.js";
import { eventually, Window } from "./window.js";

test("the sample fleet is reviewed on every screen, kept apart, and removed on closing", async (t) => {
  const desk = await Desk.open(t, { keyring: false });
  const window = await Window.open(desk);
  await window.see("screen-welcome");
  await window.inspect("welcome");
  await window.click("welcome-sample");
  await window.see("sample-label");
  await window.see("fleet-verdict[data-verdict=unproven]");
  await window.click("anchor-now");
  await window.click("consent-confirm");
  await window.see("fleet-verdict[data-verdict=verified]");
  await window.see("chain-row[data-name=N106SA][data-state=verified]");
  await window.inspect("fleet");
  await eventually("a busy month", async () => (await window.all("chart-month", "data-records")).some((n) => n > 50));
  await window.inspect("fleet-chart", "fleet-chart");

  await window.click("chain-row[data-name=N101SA] [data-testid=open-chain]");
  await window.see("month");
  await window.see("timeline-row");
  await window.inspect("chain");
  const newest = await window.all("timeline-row", "data-seq");
  assert.ok(newest.length < 100, `only the rows in view are drawn, not ${newest.length}`);
  const [year] = (await window.all("month", "data-month"))[0].split("-");
  await window.click("month");
  await eventually("the oldest month", async () => !(await window.all("timeline-row", "data-seq")).includes(newest[0]));
  await window.see("timeline", year);

  await window.click("filter-type option[value=ad_compliance]");
  await window.see("timeline", "records found");
  await window.click("timeline-row");
  await window.see("record-summary", "Unchanged since");
  await window.see("screen-record", "AD compliance");
  await window.inspect("record");
  await window.click("record-path summary");
  await window.see("merkle-path[data-holds=true]");
  await window.inspect("record-path", "record-path");
  await window.click("back");
  await window.see("timeline", "records found");
  await window.type("filter-text", "no such words");
  await window.see("empty", "Nothing matches");
  await window.inspect("chain-empty");
  await window.click("filter-clear");

  await window.click("mark-reviewed");
  await window.type("review-name", "Dana <b>Ortiz</b>");
  await window.inspect("review");
  await window.click("review-confirm");
  await window.see("reviewed", "Dana <b>Ortiz</b>");
  await window.click("nav-fleet");
  await window.see("chain-row[data-name=N101SA] [data-testid=chain-review]", "Up to date");

  await window.click("nav-search");
  await window.type("search-input", "n103 tire");
  await window.see("search-hit", "N103SA");
  await window.inspect("search");
  await window.click("search-hit");
  await window.see("back", "N103SA");

  await window.click("nav-activity");
  await window.see("activity-row[data-type=reviewed]", "Dana <b>Ortiz</b>");
  await window.inspect("activity");
  for (const [screen, sign] of [
    ["import", "history-row"],
    ["anchors", "cross-check"],
    ["export", "export-preview"],
    ["verify", "drop-zone"],
    ["settings", "service"],
  ]) {
    await window.click(`nav-${screen}`);
    await window.see(sign);
    await window.inspect(screen);
  }

  const samples = () => readdirSync(desk.home).filter((name) => name.startsWith("tailproof-sample-"));
  assert.equal(samples().length, 1);
  await window.click("close-workspace");
  await window.see("screen-welcome");
  await eventually("the sample to be removed", () => samples().length === 0);
  assert.ok(!existsSync(desk.database));
});
