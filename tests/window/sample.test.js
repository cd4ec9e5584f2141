import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { Desk } from "./desk.js";
import { eventually, Window } from "./window.js";

for (const [theme, env] of [
  ["light", {}],
  ["dark", { GTK_THEME: "Adwaita:dark" }],
]) {
  test(`the sample fleet is labelled, kept apart and removed on closing (${theme})`, async (t) => {
    const desk = await Desk.open(t, { keyring: false });
    const window = await Window.open(desk, { env });
    await window.click("welcome-sample");
    await window.see("sample-label");
    await window.see("fleet-verdict[data-verdict=unproven]");
    await window.click("anchor-now");
    await window.click("consent-confirm");
    await window.see("fleet-verdict[data-verdict=verified]");
    await window.see("chain-row[data-name=N106SA][data-state=verified]");
    await window.picture(`sample-fleet-${theme}`);

    await window.click("chain-row[data-name=N101SA] [data-testid=open-chain]");
    await window.see("timeline-row");
    await window.picture(`sample-chain-${theme}`);
    const drawn = (await window.all("timeline-row", "data-seq")).length;
    assert.ok(drawn < 100, `only the rows in view are drawn, not ${drawn}`);
    await window.click("timeline-row");
    await window.see("record-summary", "Unchanged since");
    await window.picture(`sample-record-${theme}`);

    const samples = () => readdirSync(desk.home).filter((name) => name.startsWith("tailproof-sample-"));
    assert.equal(samples().length, 1);
    await window.click("close-workspace");
    await window.see("screen-welcome");
    await eventually("the sample to be removed", () => samples().length === 0);
    assert.ok(!existsSync(desk.database));
  });
}
