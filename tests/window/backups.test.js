import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { eventually, Window } from "./window.js";

test("a workspace is backed up, damaged, salvaged and restored", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  ["shelf", "again"].forEach((name) => mkdirSync(desk.path(name)));
  let window = await Window.open(desk);
  await window.click("attention-open_backups");
  await window.see("last-backup", "No backup");
  await window.choose("schedule-7", "Choose a folder", desk.path("shelf"));
  await window.see("last-backup", "Backed up");
  assert.match(String(readdirSync(desk.path("shelf"))), /^tailproof-\w+-scheduled-[\d-]+\.zip$/);
  await window.choose("back-up", "Save the backup", desk.path("backup.zip"));
  await window.see("screen-settings", "backup.zip");
  await window.inspect("backups");
  await window.close();

  desk.sql("PRAGMA wal_checkpoint(TRUNCATE)");
  const bytes = readFileSync(desk.database);
  const page = Number(desk.sql("SELECT rootpage FROM sqlite_schema WHERE name = 'heads'"));
  writeFileSync(desk.database, bytes.fill(7, (page - 1) * 4096, page * 4096));
  window = await Window.open(desk);
  await window.see("fleet-verdict[data-verdict=altered]");
  await window.see("attention", "reading only");
  await window.inspect("damaged");
  await window.close();

  writeFileSync(desk.database, bytes.fill(7));
  window = await Window.open(desk);
  await window.see("problem", "salvage");
  await window.choose("salvage", "Save what can be read", desk.path("salvage.zip"));
  await window.see("salvaged", "0 records and 1 file");
  await window.inspect("welcome-damaged");
  await window.click("welcome-restore");
  await window.choose("restore-submit", "Choose a backup", desk.path("backup.zip"));
  await window.see("problem[data-code=workspace_exists]");
  await window.choose("restore-pick-folder", "Choose a folder", desk.path("again"));
  await window.inspect("restore");
  await window.choose("restore-submit", "Choose a backup", desk.path("backup.zip"));
  await window.see("restored", "4 records");
  await window.inspect("restored");
  await window.click("restore-open");
  await window.see("workspace-details", "Example Air");
});

test("under a clock that has jumped the window asks first, and then it writes beside the command line", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  desk.shiftClock(400 * 86_400);
  const window = await Window.open(desk);
  await window.click("nav-settings");
  await window.click("settings-keys");
  await window.click("key-create");
  await window.click("key-confirm");
  await window.see("clock-dialog", "400 days");
  await window.inspect("clock");
  assert.equal(desk.tailproof("key").keys.length, 1);
  await window.click("clock-confirm");
  await eventually("the spare key", () => desk.tailproof("key").keys.length === 2);

  await window.browser.execute(`const add = (n) => window.__TAURI_INTERNALS__.invoke("add_record", {
      record: { type: "work_order", subject: "N457AZ", date: "", fields: [{ name: "Work", value: "Window " + n }] },
      documents: [],
    });
    (async () => {
      for (window.added = 0; !window.stop_; window.added += 1) await add(window.added);
      window.stopped = true;
    })()`);
  for (let n = 0; n < 20; n += 1) {
    const words = ["--type", "work_order", "--subject", "N457AZ", "--field", `Work=Command ${n}`];
    assert.equal(desk.tailproof("record", "add", ...words).code, 0);
  }
  await eventually("the window to stop", () => window.browser.execute("window.stop_ = true; return window.stopped"));
  const added = await window.browser.execute("return window.added");
  assert.ok(added > 1);
  assert.deepEqual([desk.tailproof("verify").firstBreak, desk.tailproof("status").records], [null, 24 + added]);
});
