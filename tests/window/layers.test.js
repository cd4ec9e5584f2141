import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { eventually, Window } from "./window.js";

const row = (states) => `chain-row[data-name=N457AZ]${states}`;

async function onlyRemindersAreLeft(window) {
  await window.gone("attention:not([data-severity=note])");
  await window.lists("attention button", "data-testid", ["attention-open_keys", "attention-open_backups"]);
}

test("an anchor fails, Fleet shows it, the user re-anchors, and every layer reaches Verified", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  const services = await desk.layers();
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  const flags = [
    ...["--tsa", services.FLAKY_TSA, "--trust", services.FLAKY_ROOT, "--calendar", services.CALENDAR],
    ...["--esplora", services.ESPLORA_1, "--esplora", services.ESPLORA_2, "--rpc", services.RPC, "--pace", "1"],
  ];
  const window = await Window.open(desk, { flags });
  await window.see("screen-fleet");
  await window.browser.execute("window.neverReloaded = true");

  await window.click("nav-settings");
  await window.click("evm-network option[value='80002']");
  await window.inspect("settings");
  await window.click("evm-save-network");
  await window.click("evm-create-wallet");
  await services.fund((await window.see("evm-address", "0x")).match(/0x[0-9a-fA-F]{40}/)[0]);
  await window.click("evm-deploy");
  await window.see("deploy-dialog", "POL");
  await window.inspect("settings-deploy");
  await window.click("deploy-confirm");
  await window.see("evm-setup[data-ready=true]", "test network");
  await window.inspect("settings-evm");

  await window.click("nav-fleet");
  await window.click("attention-allow_anchoring");
  await window.see("consent-dialog", "test network");
  await window.inspect("consent-layers");
  await window.click("consent-close");
  assert.equal(desk.sql("SELECT count(*) FROM anchors"), "0");
  // Agreeing by itself, so that it is the background that meets the failure.
  await window.browser.execute("return window.__TAURI_INTERNALS__.invoke('allow_anchoring')");
  await window.see(row("[data-rfc3161=failed]"));
  await window.see("attention[data-severity=alarm]", "HTTP 403");
  await window.inspect("fleet-layer-failed");
  await window.click("nav-anchors");
  await window.see("anchor-row[data-layer=rfc3161][data-state=failed]", "HTTP 403");
  await window.inspect("anchors-failed");

  await window.click("nav-fleet");
  await window.click("attention-reanchor");
  await window.see(row("[data-rfc3161=verified][data-ots=verified][data-evm=verified]"));
  await window.see("fleet-verdict[data-verdict=verified]");
  await onlyRemindersAreLeft(window);
  await window.inspect("fleet-layers");

  await window.click("nav-anchors");
  await window.see("anchor-row[data-layer=rfc3161][data-state=failed][data-replaced=true]");
  await window.click("anchor-row[data-layer=evm] [data-testid=anchor-expand]");
  await window.see("screen-anchors", "Gas used");
  await window.inspect("anchors");
  await window.click("anchor-row[data-layer=rfc3161][data-replaced=false] [data-testid=anchor-select]");
  await window.click("reanchor-selected");
  await window.see("anchor-row[data-layer=rfc3161][data-state=verified][data-replaced=true]");
  await window.see("anchor-row[data-layer=rfc3161][data-state=verified][data-replaced=false]");

  await window.click("nav-fleet");
  await window.click(row(" [data-testid=open-chain]"));
  await window.click("timeline-row[data-seq='1']");
  await window.see("screen-record", "It existed by about");
  await window.inspect("record-layers");

  desk.tailproof("export", "--out", "audit.zip");
  await window.click("nav-verify");
  await window.choose("verify-choose", "Choose a bundle", desk.path("audit.zip"));
  await window.see("check[data-check=ots][data-outcome=not_made]");
  await window.inspect("verify-offline");
  await window.click("look-up");
  await window.see("check[data-check=ots][data-outcome=passed]");
  await window.see("check[data-check=evm][data-outcome=not_made]", "not a chain that you trust");
  assert.equal(await window.browser.execute("return window.neverReloaded"), true);
});

test("the background finds tampering, tells the desktop, and the alert outlasts it", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  desk.tailproof("anchor", "--tsa", desk.authority);
  const monitor = spawn("dbus-monitor", ["--session", "member=Notify"], { env: desk.env });
  desk.later(() => monitor.kill());
  let notified = "";
  monitor.stdout.on("data", (text) => (notified += text));

  const window = await Window.open(desk, { flags: ["--tsa", desk.authority, "--trust", desk.root, "--pace", "0"] });
  await window.see("fleet-verdict[data-verdict=verified]");
  const edit = (from, to) => desk.sql(`UPDATE records SET body = replace(body, '${from}', '${to}')`);
  desk.sql("DROP TRIGGER records_no_update");
  edit("nose strut", "tail skid");
  await window.see("fleet-verdict[data-verdict=altered]", "N457AZ, record #3");
  await eventually("the notification", () => notified.includes("N457AZ, record #3"));

  edit("tail skid", "nose strut");
  await window.click("verify-now");
  await window.see("fleet-verdict[data-verdict=verified]");
  await window.see("attention[data-severity=alarm]", "An alteration was found");
  await window.inspect("fleet-alert");
  await window.click("attention-acknowledge");
  await onlyRemindersAreLeft(window);

  await window.click("nav-settings");
  await window.click("cadence-daily");
  await window.click("settings-save");
  await window.see("settings-saved");
  assert.equal(desk.tailproof("settings").cadence, "daily");
});
