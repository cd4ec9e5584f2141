// The built page, in Chromium.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { unzipSync } from "fflate";
import { afterAll, afterEach, expect, test } from "vitest";
import { at, type Export, fleet, Workspace } from "./forge";
import { openPage } from "./page.js";
import { repository, scratch } from "./support";

const { page, judge, read, trouble, close } = await openPage();
const { folder, write } = scratch();
afterAll(close);
afterEach(() => expect(trouble.splice(0)).toEqual([]));

const released = {
  file: join(repository, "tests/formats/1/bundle.zip"),
  trust: [join(repository, "tests/formats/1/root.pem")],
};
const unpacked = unzipSync(readFileSync(released.file));

function bundle(workspace: Workspace, options?: Export, name = "bundle.zip") {
  const { zip, blocks } = workspace.export(options);
  return { file: write(name, zip), headers: [blocks] };
}

const changed: Export = { lines: (lines) => Object.assign(at(lines, 2, 2).body?.fields ?? {}, { Order: "43" }) };
const panel = (name: string) => page.getByRole("region", { name, exact: true });
const rowOf = (name: string, text: string) => panel(name).locator("tr", { hasText: text }).first().innerText();
const record = (name: string) =>
  panel("Records")
    .locator("tr", { has: page.getByRole("button", { name }) })
    .innerText();

test("the released bundle is verified by its token or by its block, and by nothing that it brings itself", async () => {
  expect((await judge(released)).verdict).toBe("verified");
  expect(await rowOf("Checks", "RFC 3161")).toContain("Passed");
  for (const check of ["Bitcoin", "EVM", "Revocation", "fingerprint"]) {
    expect(await rowOf("Checks", check)).toContain("Could not check");
  }
  expect((await judge({ file: released.file })).verdict).toBe("unproven");
  const header = Buffer.from(unpacked["checkpoints/16/bitcoin-900000.header"] ?? []).toString("hex");
  expect((await judge({ file: released.file, headers: [`900000:${header}`] })).summary).toMatch(/about .* by Bitcoin/);
});

test("an unpacked folder, and a dropped file, are taken", async () => {
  for (const [name, bytes] of Object.entries(unpacked)) {
    mkdirSync(dirname(join(folder, "outer/inner", name)), { recursive: true });
    write(join("outer/inner", name), bytes);
  }
  for (const name of ["outer", "outer/inner"]) {
    expect((await judge({ ...released, file: join(folder, name) })).verdict).toBe("verified");
  }
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], "dropped.zip"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    Array.from(fleet().export(changed).zip),
  );
  expect((await read()).firstBreak).toEqual({ check: "body", chain: 2, seq: 2 });
});

test("Deflate64, which Windows uses for large files, is unpacked", async () => {
  const { zip, blocks } = fleet().export();
  // The two methods differ only on very long repeats, which a signature does not have.
  const bytes = Buffer.from(zip);
  bytes.writeUInt16LE(9, bytes.indexOf("manifest.sig") - 22);
  bytes.writeUInt16LE(9, bytes.lastIndexOf("manifest.sig") - 36);
  expect((await judge({ file: write("windows.zip", bytes), headers: [blocks] })).verdict).toBe("verified");
});

test("the verdict follows the fingerprint as it is entered", async () => {
  const workspace = fleet();
  await judge(bundle(workspace));
  expect(await panel("Operator and scope").innerText()).toContain("Not confirmed");
  for (const [text, verdict] of [
    ["0".repeat(32), "unproven"],
    ["12", "refused"],
    [workspace.id, "verified"],
  ] as const) {
    await page.getByLabel("Operator's fingerprint").fill(text);
    expect((await read()).verdict).toBe(verdict);
  }
  expect(await panel("Operator and scope").innerText()).toContain("Confirmed");
});

test("records show their corrections, what is withheld, and their fields", async () => {
  await judge(
    bundle(fleet(), { earlier: [5], scope: { to: "2026-02-28" }, lines: (it) => (at(it, 3, 1).body = null) }),
  );
  expect(await record("N101TP #1")).toMatch(/Corrected by #2.*2026-02-10\s+30 Jun 2026.*Intact/s);
  expect(await record("N101TP #2")).toMatch(/Corrects #1.*1 Jul 2026/s);
  expect(await record("N101TP #3")).toContain("Voided by #4");
  expect(await record("N202TP #1")).toContain("Withheld");
  await page.getByRole("button", { name: "N101TP #1" }).press("Enter");
  expect(await page.locator(".opened").innerText()).toMatch(/Order\s+0042/);
});

test("an altered record shows both values, and neither it nor those after it get a time", async () => {
  await judge(bundle(fleet(), changed));
  expect(await page.locator("#first-break").innerText()).toMatch(/Expected\s+[0-9a-f]{96}\s+Found\s+[0-9a-f]{96}/);
  expect(await record("N101TP #1")).toContain("Intact");
  expect(await record("N101TP #2")).toMatch(/Not proven\s+Break/);
  expect(await record("N101TP #3")).toMatch(/Not proven\s+After a break/);
});

test("a bundle of many blocks is checked across their edges, paged and filtered", async () => {
  const workspace = fleet();
  for (let row = 0; row < 1500; row++) workspace.add(3, "flight_log", { Leg: `leg "${row}"` });
  expect((await judge(bundle(workspace))).verdict).toBe("verified");
  const status = () => panel("Records").getByRole("status").innerText();
  await page.getByRole("button", { name: "Last" }).click();
  expect(await status()).toBe("1,501 to 1,505 of 1,505 records");
  await page.getByLabel("Filter records").fill('n202tp "1234"');
  expect(await status()).toBe("1 record");

  const late = bundle(workspace, { lines: (lines) => (at(lines, 3, 1400).entry.date = "2020-01") });
  expect((await judge(late)).firstBreak).toEqual({ check: "hash", chain: 3, seq: 1400 });
});

test("hostile text is only ever text", async () => {
  const hostile = '<img src=x onerror="alert(1)"></bdi><h2 id=verdict>=CMD() \u202egpj\u2066\0 ../..\\x';
  const workspace = new Workspace(hostile);
  workspace.add(2, "chain_opened", { kind: "aircraft", name: hostile });
  workspace.add(2, hostile, { [hostile]: hostile }, { attach: hostile });
  const after: Export["after"] = (files) => (files["<b>\u202e.txt"] = "");
  const answer = await judge(bundle(workspace, { scope: { types: [hostile] }, after }, "<i>\u202epiz.zip"));
  expect(answer.summary).toContain("<b>⟨U+202E⟩.txt");
  await page.locator(".opener").click();
  const shown = (await page.locator("main").textContent()) ?? "";
  expect(shown).toContain(
    '<img src=x onerror="alert(1)"></bdi><h2 id=verdict>=CMD() ⟨U+202E⟩gpj⟨U+2066⟩⟨U+0000⟩ ../..\\x',
  );
  expect(shown).not.toMatch(/[\p{Cf}\0]/u);
  expect(await page.locator("img, b, i, #verdict").count()).toBe(1);
});

test("the page's policy forbids connections", async () => {
  const policy = await page.locator("meta[http-equiv]").getAttribute("content");
  expect(policy).toMatch(/^default-src 'none';/);
  expect(policy).not.toMatch(/connect-src|unsafe|\*|http/);
  // This address needs no network, so only the policy can refuse it.
  await expect(page.evaluate(() => fetch("data:,"))).rejects.toThrow();
  await expect.poll(() => trouble.join()).toContain("Content Security Policy");
  await page.reload();
  trouble.length = 0;
});

test.each(["light", "dark"] as const)("every state is accessible in the %s theme", async (colorScheme) => {
  await page.emulateMedia({ colorScheme });
  await page.reload();
  await page.evaluate(axe.source);
  const token = write("token.tsr", Object.entries(unpacked).find(([name]) => name.endsWith(".tsr"))?.[1] ?? "");
  for (const reach of [
    async () => undefined,
    () => judge(released).then(() => page.locator(".opener").first().click()),
    () => judge({ file: released.file }),
    () => judge(bundle(fleet(), changed)),
    () => judge({ file: write("empty.zip", "") }),
    () => judge({ file: token, digest: "0".repeat(96) }),
  ]) {
    await reach();
    const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
});

test("judge.js answers each line, and ends with its input", () => {
  const input = [released, bundle(fleet(), changed), { file: write("empty.zip", "") }, { file: released.file }];
  const program = fileURLToPath(new URL("judge.js", import.meta.url));
  const output = execFileSync(process.execPath, [program], { input: input.map((it) => JSON.stringify(it)).join("\n") });
  expect(
    String(output)
      .trim()
      .split("\n")
      .map((line): unknown => JSON.parse(line)),
  ).toMatchObject([
    { verdict: "verified", firstBreak: null },
    { verdict: "altered", firstBreak: { check: "body", chain: 2, seq: 2 } },
    { verdict: "refused" },
    { verdict: "unproven" },
  ]);
});
