import { crc32 } from "node:zlib";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Refusal } from "../src/core/errors";
import { at, type Contents, type Export, fleet, newKey, type Sealed, sha384, type Workspace, zip } from "./forge";
import { check, gist } from "./support";

type Case = Export & { history?(workspace: Workspace): unknown };

async function verdictOn({ history, ...options }: Case) {
  const workspace = fleet();
  history?.(workspace);
  const { zip, blocks } = workspace.export({ earlier: [5], ...options });
  return gist(await check("b.zip", zip, { blocks }));
}

const edit = (chain: number, seq: number, change: (line: Sealed) => object): Case => ({
  lines: (lines) => Object.assign(at(lines, chain, seq), change(at(lines, chain, seq))),
});
const editEntry = (change: object) => edit(2, 2, ({ entry }) => ({ entry: { ...entry, ...change } }));
const drop = (chain: number, seq: number): Case => ({
  lines: (lines) => lines.splice(lines.indexOf(at(lines, chain, seq)), 1),
});
const withhold = (chain: number, seq: number, scope?: object) => ({
  ...edit(chain, seq, () => ({ body: null })),
  scope,
});
const seal = (type: string, entry: object): Case => ({ history: (it) => it.add(3, type, {}, { entry }) });
const put = (name: string, contents: (old: string, files: Contents) => string | Uint8Array | undefined): Case => ({
  files(files, folder) {
    const path = name.replace("FINAL/", folder);
    const next = contents(String(files[path]), files);
    if (next === undefined) Reflect.deleteProperty(files, path);
    else files[path] = next;
  },
});

function rotate(workspace: Workspace) {
  const [old, next] = [workspace.key, newKey()];
  workspace.add(0, "key_added", { key: next.hex });
  workspace.key = next;
  workspace.add(0, "key_retired", { key: old.hex });
  return old;
}
const useRetiredKey = (workspace: Workspace) => workspace.add(3, "flight_log", {}, { key: rotate(workspace) });
const receipt = (input: string) => JSON.stringify({ transaction: `0x${"1".repeat(64)}`, input });
const backdate = (header: unknown) => (header as Uint8Array).fill(0, 68, 72);
const attachment = `attachments/${sha384("page.txt")}/file`;

test.each<[string, string, Case]>([
  ["an honest bundle", "verified", {}],
  ["a changed field", "altered: body 2 #1", edit(2, 1, ({ body }) => ({ body: { ...body, fields: {} } }))],
  ["a changed date", "altered: hash 2 #2", editEntry({ date: "2020-01-01" })],
  ["a changed chain", "altered: sequence 2 #2", editEntry({ chain: 3 })],
  ["an extra member", "altered: entry 2 #2", editEntry({ note: 1 })],
  ["a changed second hash", "altered: hash3 2 #2", edit(2, 2, () => ({ hash3: "0".repeat(64) }))],
  [
    "a bad signature",
    "altered: signature 2 #2",
    edit(2, 2, () => ({ signature: newKey().sign("").toString("base64") })),
  ],
  ["a bad path", "altered: inclusion 3 #1", edit(3, 1, () => ({ path: [] }))],
  ["a record taken out", "altered: sequence 2 #2", drop(2, 2)],
  ["a tail cut off", "altered: heads 2 #4", drop(2, 4)],
  ["a chain taken out", "altered: heads 1 #0", drop(1, 0)],
  ["a time that goes back", "altered: sequence 3 #2", seal("note", { recordedAt: "2026-06-30T08:14:59.999Z" })],
  ["a correction of itself", "altered: entry 3 #2", seal("note", { supersedes: 2 })],
  ["another workspace's record", "altered: entry 3 #2", seal("note", { workspace: "0".repeat(32) })],
  ["a key record out of chain 0", "altered: entry 3 #2", seal("key_added", {})],
  ["a chain opened twice", "altered: entry 3 #2", seal("chain_opened", {})],

  ["a key never added", "altered: key 3 #2", { history: (it) => it.add(3, "note", {}, { key: newKey() }) }],
  ["a rotated key", "verified", { history: rotate, earlier: [] }],
  ["a checkpoint by a later key", "altered: checkpoint", { history: rotate }],
  ["a retired key", "altered: key 3 #2", { history: useRetiredKey, earlier: [] }],
  ["a late retirement", "altered: key 0 #2", { history: useRetiredKey, lines: (it) => it.push(...it.splice(2, 1)) }],
  ["a hidden retirement", "altered: key 0 #2", { history: useRetiredKey, ...withhold(0, 2) }],
  ["the last key retired", "altered: key 0 #1", { history: (it) => it.add(0, "key_retired", { key: it.key.hex }) }],
  ["a key added twice", "altered: key 0 #1", { history: (it) => it.add(0, "key_added", { key: it.key.hex }) }],
  ["a weak key", "altered: key 0 #1", { history: (it) => it.add(0, "key_added", { key: "01".padEnd(64, "0") }) }],

  ["a body withheld in scope", "unproven: scope", withhold(3, 1)],
  ["one of another type", "verified", withhold(3, 1, { types: ["work_order"] })],
  ["one whose month is out of range", "verified", withhold(3, 1, { from: "2026-04-01" })],
  ["one whose month overlaps", "unproven: scope", withhold(3, 1, { from: "2026-03-31" })],
  ["a correction of one in scope", "unproven: scope", withhold(2, 2, { to: "2026-02-28" })],
  ["one corrected in scope", "unproven: scope", withhold(2, 1, { from: "2026-05-01" })],
  ["a system record withheld", "unproven: scope", withhold(3, 0, { types: [] })],
  ["a missing attachment", "unproven: attachments", put(attachment, () => undefined)],
  ["a changed attachment", "altered: attachments 2 #3", put(attachment, () => "page.TXT")],

  ["a bad consistency proof", "altered: consistency", put("checkpoints/5/consistency.json", () => "[]")],
  ["no consistency proof", "altered: consistency", put("checkpoints/5/consistency.json", () => undefined)],
  ["no heads", "altered: heads 0", put("FINAL/heads.json", () => "[]")],
  ["a false head", "altered: heads 2", put("FINAL/heads.json", (old) => old.replace('"length":5', '"length":4'))],
  ["a later checkpoint", "altered: checkpoint", put("checkpoints/99/checkpoint.txt", () => "")],
  ["time for old records only", "unproven: rfc3161", put("FINAL/checkpoint.txt.ots", () => undefined)],
  ["a proof of other bytes", "altered: ots", put("FINAL/x.ots", (_, it) => it["checkpoints/5/checkpoint.txt.ots"])],
  ["another block's header", "altered: ots", put("FINAL/bitcoin-7.header", () => new Uint8Array(80))],
  ["a backdated header", "unproven: ots", { files: (it, folder) => backdate(it[`${folder}bitcoin-7.header`]) }],
  ["a token that is none", "altered: rfc3161", put("FINAL/a.tsr", () => "no")],
  ["a receipt for other bytes", "altered: evm", put("FINAL/evm-1.json", () => receipt("0x00"))],

  ["a changed file", "altered: files", { after: (it) => (it["README.txt"] = "Trust me.") }],
  ["an added file", "altered: files", { after: (it) => (it["report.pdf"] = "") }],
  ["a missing file", "altered: files", { after: (it) => delete it["README.txt"] }],
  ["a changed manifest", "altered: manifest", { after: (it) => (it["manifest.json"] += " ") }],
  ["no manifest", "refused", { after: (it) => delete it["manifest.json"] }],
  ["a name that leads out", "refused", { after: (it) => (it["a\\..\\..\\b"] = "") }],
  ["an absolute name", "refused", { after: (it) => (it["/b"] = "") }],
  ["litter that unpacks over a file", "refused", { after: (it) => (it["README.txt\0/.DS_Store"] = "") }],
  ["a repeated name", "refused", { after: (it) => (it["./README.txt"] = "") }],
])("%s gives %s", async (_, expected, tampering) => expect(await verdictOn(tampering)).toBe(expected));

describe("trust", () => {
  test("a header counts only if it is vouched for, and dates each record by its earliest checkpoint", async () => {
    const { zip, blocks } = fleet().export({ earlier: [5] });
    const [final = "", earlier = ""] = blocks.split("\n");
    const verdict = async (blocks: string) => gist(await check("b.zip", zip, { blocks }));
    expect([await verdict(""), await verdict(earlier), await verdict(`8:${final}`)]).toEqual(
      Array(3).fill("unproven: ots"),
    );
    expect(await verdict(`7:${"0".repeat(64)}`)).toBe("altered: ots");

    const report = await check("b.zip", zip, { blocks });
    const days = [0, 4, 5, 8, 9].map((index) => (report instanceof Refusal ? 0 : report.timeline.provenAt(index)));
    expect(days).toEqual([0, 0, 1, 1].map((day): unknown => Date.UTC(2026, 6, day, 12)).concat([undefined]));
  });

  test("a key that added itself must be named, and so then must the first", async () => {
    const [workspace, key] = [fleet(), newKey()];
    workspace.add(0, "key_added", { key: key.hex }, { key });
    const { zip, blocks } = workspace.export();
    const verdict = async (...ids: string[]) => gist(await check("b.zip", zip, { blocks, signers: ids.join("\n") }));
    expect(await verdict(workspace.id)).toBe("unproven: key");
    expect(await verdict(key.id)).toBe("unproven: signer");
    expect(await verdict(workspace.id, key.id)).toBe("verified");
  });
});

describe("containers", () => {
  const { files, blocks } = fleet().export();
  const answer = (bytes: Uint8Array) => check("b.zip", bytes, { blocks });
  /** Rewrites a number in a file's entry in the central directory. */
  const restate = (contents: Contents, name: string, offset: number, value: number) => {
    const bytes = Buffer.from(zip(contents));
    bytes.writeUInt32LE(value, bytes.lastIndexOf(name) - 46 + offset);
    return bytes;
  };

  test("ZIP64, one folder around it, and litter are all taken", async () => {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { zip64: true });
    const litter = ["__MACOSX/in/manifest.json", ".DS_Store", "in/._README.txt", "in/THUMBS.DB", "in/~$records.csv"];
    for (const name of litter) await writer.add(name, new Uint8ArrayReader(new Uint8Array(1)));
    for (const [name, it] of Object.entries(files))
      await writer.add(`in/${name}`, new Uint8ArrayReader(new Uint8Array(Buffer.from(it))));
    expect(gist(await answer(await writer.close()))).toBe("verified");
  });

  test("a bomb is refused, whether it admits its size or not", async () => {
    expect(String(await answer(restate(files, "README.txt", 24, 300 << 20)))).toContain("far more");
    const understated = restate(files, "records.jsonl", 24, 10);
    understated.writeUInt32LE(10, understated.indexOf("records.jsonl") - 8);
    expect(gist(await answer(understated))).toBe("refused");
  });

  test("a file cannot hide behind a second name", async () => {
    const field = Buffer.from("\x01....Thumbs.db");
    field.writeUInt32LE(crc32("report.pdf"), 1);
    const bytes = zipSync({
      ...unzipSync(zip(files)),
      "report.pdf": [new Uint8Array(1), { extra: { 0x7075: field } }],
    });
    expect(String(await answer(bytes))).toContain("under another name");
  });

  test("a file cannot hide as a folder", async () => {
    expect(gist(await answer(restate({ ...files, "report.pdf": "x" }, "report.pdf", 38, 0x10)))).toBe("altered: files");
  });
});
