import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { Window } from "./window.js";

test("a CSV is imported, timestamped, reviewed, exported and verified", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  const window = await Window.open(desk);

  await window.see("screen-welcome");
  await window.click("welcome-create");
  await window.type("create-operator", "Example Air");
  await window.click("create-allow-anchoring");
  await window.inspect("create");
  await window.click("create-submit");
  await window.see("screen-fleet", "No records yet");
  assert.ok(!readdirSync(path.dirname(desk.database)).some((name) => name.startsWith("key-")));

  await window.click("nav-import");
  await window.choose("import-choose", "Choose a file of records", desk.write("work orders.csv", WORK_ORDERS));
  await window.click("import-type option[value=work_order]");
  await window.see("import-preview", "N457AZ");
  assert.deepEqual(await window.all("import-seal", "disabled"), ["true"], "the date order has to be chosen");
  await window.click("import-date-order option[value=mdy]");
  await window.click("import-seal");
  await window.see("import-result[data-added='4']");

  await window.click("nav-fleet");
  await window.see("fleet-verdict[data-verdict=verified]", "witnessed by Test-root");
  await window.lists("chain-row[data-state=verified]", "data-name", ["N202TP", "N457AZ"]);

  await window.click("chain-row[data-name=N457AZ] [data-testid=open-chain]");
  await window.see("timeline-row[data-seq='2']", "<img src=x");
  await window.lists("timeline-row[data-state=verified]", "data-seq", ["2", "3", "1", "0"]);
  await window.click("order-sealed");
  await window.see("screen-chain", "Checkpoint");
  await window.lists("timeline-row", "data-seq", ["3", "2", "1", "0"]);
  await window.click("timeline-row[data-seq='2']");
  await window.see("record-summary", "Unchanged since");
  await window.see("screen-record", "work orders.csv, line 3");
  assert.deepEqual(await window.all("screen-record img[src=x]", "src"), []);

  await window.click("nav-export");
  await window.see("export-preview[data-timestamped=true]");
  await window.choose("export-save", "Save the bundle", desk.path("audit.zip"));
  await window.see("export-result", "audit.zip");

  await window.click("nav-verify");
  await window.choose("verify-choose", "Choose a bundle", desk.path("audit.zip"));
  await window.see("report-verdict[data-verdict=verified]");
  await window.see("identity[data-confirmed=false]");
  await window.see("bundle-row", "Replaced left main tire");
  assert.deepEqual(await window.all("check[data-outcome=not_made]", "data-check"), ["signer", "revocation"]);
  await window.type("signer-input", desk.tailproof("status").workspace);
  await window.click("signer-confirm");
  await window.see("identity[data-confirmed=true]");
  assert.equal(desk.tailproof("verify-bundle", "audit.zip").code, 0);

  execFileSync("unzip", ["-qj", "audit.zip", "checkpoints/*"], { cwd: desk.home });
  const token = readdirSync(desk.home).find((name) => name.endsWith(".tsr"));
  await window.choose("verify-choose", "Choose a bundle", desk.path(token));
  await window.choose("verify-choose-data", "Choose the file that was", desk.path("checkpoint.txt"));
  await window.see("report-verdict[data-verdict=verified]", "Existed by");
});
