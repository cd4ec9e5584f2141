import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Desk, program, WORK_ORDERS } from "./desk.js";
import { eventually, Window } from "./window.js";

const PASSPHRASE = "correct horse battery";

test("keys are rotated, revoked, backed up, restored and replaced", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.env.TAILPROOF_PASSPHRASE = PASSPHRASE;
  const { fingerprint } = desk.tailproof("init", "--operator", "Example Air", "--key-store", "file");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  let window = await Window.open(desk);
  async function change(button, text, states) {
    await window.click(button);
    if (text) await window.type("key-text", text);
    await window.click("key-confirm");
    await window.lists("key", "data-state", states.split(","));
  }

  await window.click("attention-open_keys");
  await change("key-rotate", "Second", "signing,retired");
  // The window must go on with the key that the command line has put in place.
  desk.tailproof("key", "rotate");
  await change("key-create", "", "spare,signing,retired,retired");
  await change("key-revoke", "Left on a train", "revoked,signing,retired,retired");
  await window.type("compare-input", fingerprint.toUpperCase());
  await window.see("compare-result", "The same");
  await window.choose("print-fingerprint", "Save the fingerprint", desk.path("card.pdf"));
  await window.see("print-fingerprint-saved", "card.pdf");
  await window.click("back-up-keys");
  await window.type("backup-passphrase", "words for the backup");
  await window.click("backup-confirm");
  await window.see("backup-dialog", "do not match");
  await window.inspect("keys-backup");
  await window.type("backup-passphrase-again", "words for the backup");
  await window.choose("backup-confirm", "Save the backup", desk.path("keys.age"));
  await window.see("backup-status", "Backed up");
  await window.inspect("keys");
  await window.close();

  const folder = path.dirname(desk.database);
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".age"))) rmSync(path.join(folder, name));
  window = await Window.open(desk);
  await window.click("anchor-now");
  await window.click("consent-confirm");
  await window.see("problem[data-code=key_missing]");
  await window.inspect("key-missing");
  await window.click("open-keys");
  await window.click("replace-key");
  await window.type("lost-key-text", "Disk failed");
  await window.inspect("key-replace");
  await window.click("lost-key-confirm");
  await change("key-trust", "", "signing,revoked,revoked,retired,retired");
  await window.gone("key-trust");
  await window.choose("restore-keys", "Choose the backup", desk.path("keys.age"));
  await window.type("lost-key-text", "words for the backup");
  await window.click("lost-key-confirm");
  await window.see("lost-key-dialog", "before the last change of keys");
  await window.click("lost-key-close");

  desk.tailproof("key", "backup", "--out", "new.age");
  await window.choose("restore-keys", "Choose the backup", desk.path("new.age"));
  await window.type("lost-key-text", PASSPHRASE);
  await window.click("lost-key-confirm");
  await window.see("keys-restored");
  await window.click("nav-fleet");
  await window.click("anchor-now");
  await window.click("consent-confirm");
  await window.see("fleet-verdict[data-verdict=verified]");
});

test("there is one window, and it remembers its size, its theme and its workspaces", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "First Air");
  desk.tailproof("init", "--operator", "Second Air", "--workspace", "second");
  let window = await Window.open(desk, { flags: [] });
  await window.see("workspace-details", "First Air");
  const again = spawnSync(program("tailproof-app"), ["--workspace", "second"], {
    env: desk.env,
    cwd: desk.home,
    timeout: 60_000,
  });
  assert.equal(again.status, 0);
  await window.see("workspace-details", "Second Air");

  await window.click("nav-settings");
  await window.click("settings-personal");
  await window.click("theme-dark");
  await window.see("theme-dark[aria-pressed=true]");
  const size = window.size(1180, 760);
  await eventually("the page to follow", () => window.browser.execute("return innerWidth === 1180"));
  window.press("ctrl+q");
  await eventually("the state to be saved", () =>
    existsSync(desk.path(".config/org.tailproof.workstation/.window-state.json")),
  );
  await window.close();

  window = await Window.open(desk, { flags: [], small: false });
  await window.see("workspace-details", "Second Air");
  await eventually(`the size ${size}`, () => String(window.size()) === String(size));
  assert.equal(await window.browser.execute("return getComputedStyle(document.body).colorScheme"), "dark");
  await window.click("close-workspace");
  await window.see("recent", "Second Air");
  await window.inspect("welcome-recent");
  await window.click("screen-welcome li:nth-child(2) [data-testid=recent]");
  await window.see("workspace-details", "First Air");
});
