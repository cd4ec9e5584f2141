import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { eventually, Window } from "./window.js";

test("a workspace syncs by itself, reviews another base, catches up, and is restored from the mirror", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  const mirror = await desk.mirror();
  const [north, south] = [await mirror.role("north"), await mirror.role("south")];
  const orders = desk.write("orders.csv", WORK_ORDERS.replace("01/05/2026", "01/15/2020"));
  const sizes = () => desk.tailproof("mirror", "list", "--workspace", "south").workspaces.map(({ size }) => size);
  desk.tailproof("init", "--operator", "North Air");
  for (const words of [
    ["init", "--operator", "South <b>Air</b>"],
    ["import", orders, "--type", "work_order"],
    ["anchor", "--tsa", desk.authority],
    ["sync", "--to", mirror.withPassword(south)],
  ]) {
    assert.equal(desk.tailproof(...words, "--workspace", "south").code, 0);
  }

  let window = await Window.open(desk);
  await window.click("nav-settings");
  await window.click("settings-mirror");
  await window.type("mirror-address", north);
  await window.type("mirror-password", "wrong");
  await window.click("mirror-set-up");
  await window.see("problem", "password");
  await window.inspect("mirror-empty");
  await window.type("mirror-password", mirror.password);
  await window.click("mirror-set-up");
  await window.see("mirror-status", "Up to date");
  await window.see("mirrored", "South <b>Air</b>");
  await window.inspect("mirror");
  desk.sql(`.backup ${desk.path("older.db")}`);
  desk.tailproof("import", orders, "--type", "work_order");
  desk.tailproof("anchor", "--tsa", desk.authority);
  await eventually("the background to sync", () => String(sizes()) === "9,9");

  mkdirSync(desk.path("shelf"));
  await window.click("settings-backups");
  await window.choose("archive", "Choose a folder", desk.path("shelf"));
  await window.see("archived", "2020");
  assert.equal(readdirSync(desk.path("shelf")).length, 1);
  await window.inspect("archive");
  await eventually("the background to sync again", () => sizes()[0] > 10);
  await window.click("settings-mirror");
  await window.click("mirrored-choose");
  await window.see("copy-label");
  await window.see("fleet-verdict[data-verdict=verified]");
  await window.gone("nav-import");
  await window.inspect("copy");
  await window.close();

  const older = desk.path("older");
  mkdirSync(older);
  copyFileSync(desk.path("older.db"), `${older}/tailproof.db`);
  window = await Window.open(desk, { flags: ["--workspace", older, "--tsa", desk.authority, "--trust", desk.root] });
  await window.see("attention[data-severity=alarm]", "older copy");
  await window.click("attention-open_mirror");
  await window.see("mirror-status", "Refused");
  await window.inspect("mirror-refused");
  await window.click("mirror-catch-up");
  await window.see("mirror-status", "Up to date");

  mkdirSync(desk.path("again"));
  await window.click("close-workspace");
  await window.click("welcome-restore");
  await window.click("source-mirror");
  await window.choose("restore-pick-folder", "Choose a folder", desk.path("again"));
  await window.type("mirror-address", north);
  await window.click("restore-submit");
  await window.see("mirrored", "North Air");
  await window.inspect("restore-mirror");
  await window.click("mirrored-choose");
  await window.see("restored", "4 records");
  await window.click("restore-open");
  await window.see("fleet-verdict[data-verdict=verified]");
});
