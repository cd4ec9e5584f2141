import assert from "node:assert/strict";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { Window } from "./window.js";

test("the whole job is done with the keyboard alone", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  const window = await Window.open(desk);
  async function use(target, key = "Return") {
    await window.tabTo(target);
    window.press(key);
  }
  await use("welcome-create");
  await window.tabTo("create-operator");
  window.write("Example Air", "Return");
  await window.see("first-import");
  await window.inspect("fleet-empty");
  for (const [keys, screen] of [
    ["ctrl+2", "anchors"],
    ["ctrl+e", "export"],
    ["ctrl+i", "import"],
  ]) {
    window.press(keys);
    await window.see(`screen-${screen}`);
    await window.inspect(`${screen}-empty`);
  }

  await use("import-choose");
  await window.answer("Choose a file", desk.write("orders.csv", WORK_ORDERS));
  await window.tabTo("import-type");
  window.write("Work");
  await window.tabTo("import-date-order");
  window.press("Down");
  await window.inspect("import-preview");
  await use("import-seal");
  await window.see("import-result");
  await window.inspect("import-result");
  window.press("ctrl+t");
  await use("consent-confirm");
  await window.see("fleet-verdict[data-verdict=verified]");

  window.press("ctrl+k");
  await window.tabTo("search-input");
  window.write("muller tire", "Return");
  await window.see("screen-record", "Replaced left main tire");
  await use("mark-reviewed");
  await window.tabTo("review-name");
  window.write("Dana Ortiz", "Return");
  await window.gone("review-dialog");
  window.press("ctrl+bracketleft");
  await window.see("reviewed", "Reviewed to #1 by Dana Ortiz");
  await use("since-review", "space");
  await window.see("timeline[data-total='2']");
  await window.inspect("chain-since-review");

  window.press("ctrl+e");
  await use("export-save");
  await window.answer("Save the bundle", desk.path("earlier.zip"));
  await window.see("export-result[data-timestamped=true]");
  await window.inspect("export-result");
  desk.tailproof("import", desk.write("more.csv", "Tail,Description\nN457AZ,Wash", "Return"), "--type", "work_order");
  desk.tailproof("anchor", "--tsa", desk.authority);
  assert.equal(desk.tailproof("export", "--out", "later.zip").code, 0);

  window.press("ctrl+shift+e");
  await use("verify-choose");
  await window.answer("Choose a bundle", desk.path("later.zip"));
  await window.see("report-verdict[data-verdict=verified]");
  await use("verify-earlier_bundle");
  await window.answer("Choose the earlier", desk.path("earlier.zip"));
  await window.see("screen-verify", "are all here, unchanged");
  await window.inspect("verify-since");
  window.press("F1");
  await window.see("shortcuts-dialog", "Ctrl+K");
  await window.inspect("shortcuts");
});
