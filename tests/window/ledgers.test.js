import assert from "node:assert/strict";
import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { test } from "node:test";
import { Desk } from "./desk.js";
import { Window } from "./window.js";

const { publicKey, privateKey } = generateKeyPairSync("ed25519");
const KEYS = [
  { owner: "shop", publicKey: publicKey.export({ type: "spki", format: "der" }).subarray(-32).toString("base64") },
];

/** A Vorion ledger. Its members are written in sorted order, so plain JSON is what gets hashed. */
function events(...notes) {
  let previousHash = null;
  const event = (note, place) => {
    const start = {
      eventId: `event-${place}`,
      eventType: "decision_made",
      occurredAt: "2026-04-02T10:00:00Z",
      payload: { note },
      previousHash,
    };
    const signature = sign(null, Buffer.from(JSON.stringify({ ...start, signedBy: "shop" })), privateKey).toString(
      "base64",
    );
    const signed = { ...start, signature, signedBy: "shop" };
    previousHash = createHash("sha256").update(JSON.stringify(signed)).digest("hex");
    return { ...signed, eventHash: previousHash };
  };
  return JSON.stringify(notes.map(event));
}

test("a vendor's ledger is checked, taken into custody, and held against its next export", async (t) => {
  const desk = await Desk.open(t, { keyring: true });
  desk.tailproof("init", "--operator", "Example Air");
  const window = await Window.open(desk);
  await window.see("screen-fleet");
  await window.drop(desk.write("events.json", events("<b>Approved</b>", "Released")));
  await window.see("ledger[data-format=vorion][data-checked='2']", "2 by an unknown signer");
  await window.see("report-verdict[data-verdict=unproven]");
  await window.choose("verify-signer_keys", "Choose the keys", desk.write("keys.json", JSON.stringify(KEYS)));
  await window.see("report-verdict[data-verdict=verified]");
  await window.inspect("ledger");
  await window.see("bundle-row", "<b>Approved</b>");
  await window.inspect("ledger-records", "bundle-records");

  await window.click("take-custody");
  await window.type("custody-subject", "N457AZ");
  await window.see("custody-preview[data-added='2']", "N457AZ");
  await window.inspect("custody");
  await window.click("custody-confirm");
  await window.see("custody-result[data-added='2']");
  await window.click("nav-fleet");
  await window.click("open-chain");
  await window.click("timeline-row[data-seq='2']");
  await window.see("screen-record", "Vorion event-0");
  await window.inspect("record-in-custody");
  await window.click("check-original");
  await window.see("chosen-file", "events.json");
  await window.see("ledger[data-checked='2']");

  await window.drop(desk.write("edited.json", events("Approved", "Released").replace("Released", "Held")));
  await window.see("break[data-seq='1']");
  assert.deepEqual(await window.all("take-custody", "data-testid"), []);
  await window.inspect("ledger-altered");
  await window.drop(desk.write("rewritten.json", events("<b>Approved</b>", "Held", "Released")));
  await window.click("take-custody");
  await window.see("custody-differs", "#3 of N457AZ");
  await window.inspect("custody-differs");
  await window.click("custody-confirm");
  await window.see("problem[data-code=altered]");
  await window.click("custody-close");
  await window.click("nav-fleet");
  await window.see("attention[data-severity=alarm]", "rewritten.json differs");

  await window.click("close-workspace");
  await window.see("screen-welcome");
  await window.drop(desk.write("other.json", "{}"));
  await window.see("problem", "PlaneConnection");
});
