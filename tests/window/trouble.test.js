import assert from "node:assert/strict";
import { test } from "node:test";
import { Desk, WORK_ORDERS } from "./desk.js";
import { Window } from "./window.js";

const PASSPHRASE = "correct horse battery";

test("a timeline shows where tampering starts, and Verify refuses bad files", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  desk.tailproof("anchor", "--tsa", desk.authority);
  assert.equal(desk.tailproof("verify").verdict, "verified");
  desk.sql(`DROP TRIGGER records_no_update; DROP TRIGGER records_no_delete;
    UPDATE records SET body = replace(body, 'Changed oil', 'Changed the engine') WHERE chain = 2`);

  const window = await Window.open(desk);
  await window.see("fleet-verdict[data-verdict=altered]", "N457AZ, record #2");
  await window.see("chain-row");
  assert.deepEqual(await window.all("chain-row[data-state=verified]", "data-name"), []);
  await window.inspect("fleet-altered");
  await window.click("chain-row[data-name=N457AZ] [data-testid=open-chain]");
  await window.click("order-sealed");
  await window.see("break-banner[data-seq='2']", "not what was sealed");
  await window.see("timeline-row[data-seq='3']");
  await window.lists("timeline-row", "data-integrity", ["after_break", "break", "intact", "intact"]);
  await window.inspect("chain-altered");
  await window.click("timeline-row[data-integrity=break]");
  await window.see("record-summary", "starts at this record");
  await window.inspect("record-altered");

  desk.sql("DELETE FROM records WHERE chain = 3 AND seq = 1");
  await window.click("nav-fleet");
  await window.click("verify-now");
  await window.see("screen-fleet", "N202TP, record #1");
  await window.click("chain-row[data-name=N202TP] [data-testid=open-chain]");
  await window.see("timeline-row[data-seq='1'][data-integrity=break]", "no longer in the database");
  await window.inspect("chain-missing");

  await window.click("nav-activity");
  await window.see("alert[data-acknowledged=false]", "Still altered");
  await window.inspect("activity-alerts");
  await window.click("nav-export");
  await window.see("export-altered");
  await window.inspect("export-error");

  await window.click("nav-verify");
  await window.choose("verify-choose", "Choose a bundle", desk.write("cut.zip", "PK\x03\x04"));
  await window.see("problem[data-code=bad_input]", "cut.zip");
  await window.inspect("verify-error");
});

test("with no keyring, the key file is offered, and nothing is sent before the user agrees", async (t) => {
  const desk = await Desk.open(t, { keyring: false });
  let window = await Window.open(desk);
  await window.click("welcome-create");
  await window.see("keyring-problem", "No OS keyring");
  await window.type("create-operator", "Example Air");
  await window.click("create-submit");
  await window.see("screen-welcome", "Choose the encrypted file");
  await window.click("create-key-file");
  await window.type("create-passphrase", PASSPHRASE);
  await window.type("create-passphrase-again", PASSPHRASE);
  await window.inspect("create-no-keyring");
  await window.click("create-submit");

  await window.click("nav-import");
  await window.choose("import-choose", "Choose a file", desk.write("bad.csv", 'Tail,Work\nN1,ok\nN1,"open\n'));
  await window.click("import-type option[value=work_order]");
  await window.see("problem[data-code=bad_input]", "bad.csv, line 3");
  await window.inspect("import-error");

  desk.env.TAILPROOF_PASSPHRASE = PASSPHRASE;
  assert.equal(desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order").added, 4);
  delete desk.env.TAILPROOF_PASSPHRASE;
  await window.click("nav-fleet");
  await window.see("screen-fleet", "4 records have no trusted timestamp");
  await window.see("fleet-verdict[data-verdict=unproven]");
  await window.inspect("fleet-unproven");
  await window.close();

  window = await Window.open(desk);
  await window.see("fleet-verdict[data-verdict=unproven]");
  await window.click("anchor-now");
  await window.see("consent-dialog", new URL(desk.authority).host);
  assert.equal(desk.sql("SELECT count(*) FROM attempts"), "0");
  await window.inspect("consent");
  await window.click("consent-confirm");
  await window.type("passphrase-input", "not the passphrase");
  await window.click("passphrase-confirm");
  await window.see("passphrase-dialog", "does not unlock");
  await window.inspect("passphrase");
  await window.type("passphrase-input", PASSPHRASE);
  await window.click("passphrase-confirm");
  await window.see("fleet-verdict[data-verdict=verified]");
});

test("a timestamp that fails is shown with its cause", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  desk.tailproof("import", desk.write("orders.csv", WORK_ORDERS), "--type", "work_order");
  const window = await Window.open(desk, { flags: ["--tsa", desk.authority] });
  await window.click("anchor-now");
  await window.click("consent-confirm");
  await window.see("anchor-result[data-succeeded=false]", "root that you trust");
  await window.see("chain-row[data-name=N457AZ][data-state=failed]");
  await window.inspect("fleet-failed");
  assert.equal(desk.sql("SELECT count(*) FROM evidence"), "0");
  await window.click("nav-anchors");
  await window.see("screen-anchors", "Failed");
  await window.inspect("anchors-failed");

  await window.click("nav-settings");
  await window.click("service-test");
  await window.see("service[data-works=false]", "root that you trust");
  await window.inspect("service-failed");
  await window.click("settings-personal");
  await window.choose("trust-root", "Choose a root", desk.root);
  await window.see("trusted");
  await window.inspect("settings-personal");
  await window.click("settings-timestamps");
  await window.click("service-test");
  await window.see("service[data-works=true]");
  await window.click("nav-fleet");
  await window.click("attention-reanchor");
  await window.see("fleet-verdict[data-verdict=verified]");
});
