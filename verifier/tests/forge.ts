// Writes bundles from the specification, honest or not. It shares no code with the verifier.
import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { zipSync } from "fflate";

const hash = (name: string, ...parts: (string | Uint8Array)[]) =>
  parts.reduce((hasher, part) => hasher.update(part), createHash(name)).digest();
export const sha384 = (data: string | Uint8Array) => hash("sha384", data).toString("hex");
const hex = (hashes: Buffer[]) => hashes.map((it) => it.toString("hex"));

const sorted = (_: string, value: unknown) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
const jcs = (value: unknown) => JSON.stringify(value, sorted);

/** RFC 6962 §2.1, to the letter. */
export class Tree {
  readonly #roots = new Map<string, Buffer>();
  readonly #half = (size: number) => 2 ** Math.ceil(Math.log2(size) - 1);

  constructor(private readonly leaves: (string | Uint8Array)[]) {}

  root(end: number, start = 0): Buffer {
    const middle = start + this.#half(end - start);
    const root =
      this.#roots.get(`${start} ${end}`) ??
      (end - start === 1
        ? hash("sha384", "\0", this.leaves[start] ?? "")
        : hash("sha384", "\x01", this.root(middle, start), this.root(end, middle)));
    this.#roots.set(`${start} ${end}`, root);
    return root;
  }

  path(index: number, end: number, start = 0): string[] {
    if (end - start === 1) return [];
    const middle = start + this.#half(end - start);
    return index < middle
      ? [...this.path(index, middle, start), ...hex([this.root(end, middle)])]
      : [...this.path(index, end, middle), ...hex([this.root(middle, start)])];
  }

  consistency(old: number, end: number, start = 0): string[] {
    if (old === end) return start === 0 ? [] : hex([this.root(end, start)]);
    const middle = start + this.#half(end - start);
    return old <= middle
      ? [...this.consistency(old, middle, start), ...hex([this.root(end, middle)])]
      : [...this.consistency(old, end, middle), ...hex([this.root(middle, start)])];
  }
}

export function newKey() {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const bytes = publicKey.export({ type: "spki", format: "der" }).subarray(-32);
  return {
    bytes,
    hex: bytes.toString("hex"),
    id: sha384(bytes).slice(0, 32),
    sign: (text: string) => sign(null, Buffer.from(text), privateKey),
  };
}
type Key = ReturnType<typeof newKey>;

export interface Sealed {
  index: number;
  entry: { chain: number; seq: number; [member: string]: unknown };
  hash: string;
  hash3: string;
  signature: string;
  body: { fields: object } | null;
}

export type Contents = Record<string, string | Uint8Array>;

export interface Export {
  scope?: object;
  /** Sizes of the checkpoints before the final one. Each is anchored a day before the next. */
  earlier?: number[];
  /** These run before the manifest is signed, and `after` once it is. */
  lines?(lines: Sealed[]): unknown;
  files?(files: Contents, folder: string): unknown;
  after?(files: Contents): unknown;
}

export class Workspace {
  key = newKey();
  readonly id = this.key.id;
  readonly log: Sealed[] = [];
  readonly attachments: Contents = {};
  readonly #heads: Sealed[] = [];

  constructor(operator = "Example Air") {
    this.add(0, "key_added", { key: this.key.hex, name: "Office", operator });
    this.add(1, "chain_opened", { kind: "activity", name: "Activity" });
  }

  add(chain: number, type: string, fields: object, more: { key?: Key; entry?: object; attach?: string } = {}) {
    const [before, { key = this.key, attach }] = [this.#heads[chain], more];
    if (attach) this.attachments[`attachments/${sha384(attach)}/file`] = attach;
    const attachments = attach ? [{ name: attach, size: Buffer.byteLength(attach), sha384: sha384(attach) }] : [];
    const body = { nonce: randomBytes(32).toString("base64"), fields, attachments, source: null };
    const entry = {
      ...{ v: 1, workspace: this.id, chain, seq: (before?.entry.seq ?? -1) + 1, type, key: key.hex },
      ...{ date: null, recordedAt: "2026-06-30T08:15:00.000Z", supersedes: null },
      body: { "sha2-384": sha384(jcs(body)), "sha3-256": hash("sha3-256", jcs(body)).toString("hex") },
      ...more.entry,
    };
    const link = {
      hash: sha384((before ? `${before.hash}:` : "") + jcs(entry)),
      hash3: hash("sha3-256", before ? `${before.hash3}:` : "", jcs(entry)).toString("hex"),
    };
    const signature = key.sign(`tailproof/v1/record\n${link.hash}\n${link.hash3}\n`).toString("base64");
    this.log.push((this.#heads[chain] = { index: this.log.length, entry, ...link, signature, body }));
  }

  #checkpoint(size: number, tree: Tree) {
    const last: Sealed[] = [];
    for (const record of this.log.slice(0, size)) last[record.entry.chain] = record;
    const heads = last.map(({ entry, hash, hash3 }) => ({ chain: entry.chain, length: entry.seq + 1, hash, hash3 }));
    const headsTree = new Tree(heads.map((head) => Object.values(head).join(" ")));
    const name = `tailproof/v1/${this.id}`;
    const roots = [tree.root(size), headsTree.root(heads.length)].map((root) => root.toString("base64"));
    const text = `${name}\n${size}\n${roots[0]}\nchains ${heads.length} ${roots[1]}\nprevious none\ntime 2026-06-30T09:00:00.000Z\n`;
    const signature = Buffer.concat([
      hash("sha256", name, "\n\x01", this.key.bytes).subarray(0, 4),
      this.key.sign(text),
    ]);
    return {
      note: `${text}\n— ${name} ${signature.toString("base64")}\n`,
      heads: heads.map((head) => ({ ...head, path: headsTree.path(head.chain, heads.length) })),
    };
  }

  /** `blocks` is what a user must enter for the bundle's Bitcoin anchors to count. */
  export(options: Export = {}) {
    const size = this.log.length;
    const tree = new Tree(this.log.map((record) => Buffer.from(record.hash, "hex")));
    const files: Contents = { ...this.attachments, "README.txt": "For people." };
    const blocks = [size, ...(options.earlier ?? []).toReversed()].map((at, daysBefore) => {
      const [{ note, heads }, folder] = [this.#checkpoint(at, tree), `checkpoints/${at}/`];
      const { proof, header, blockHash } = mine(note, Date.UTC(2026, 6, 1 - daysBefore, 12));
      files[`${folder}checkpoint.txt`] = note;
      files[`${folder}heads.json`] = jcs(heads);
      files[`${folder}checkpoint.txt.ots`] = proof;
      files[`${folder}bitcoin-7.header`] = header;
      if (at < size) files[`${folder}consistency.json`] = jcs(tree.consistency(at, size));
      return blockHash;
    });
    const lines = this.log.map((record) => ({ ...structuredClone(record), path: tree.path(record.index, size) }));
    lines.sort((a, b) => a.entry.chain - b.entry.chain);
    options.lines?.(lines);
    files["records.jsonl"] = lines.map((line) => `${JSON.stringify(line)}\n`).join("");
    options.files?.(files, `checkpoints/${size}/`);

    const chains = [...this.#heads.keys()].slice(1);
    const manifest = jcs({
      ...{ format: "tailproof-bundle", v: 1, workspace: this.id, key: this.key.hex, checkpoint: size },
      exportedAt: "2026-07-01T13:00:00.000Z",
      scope: { chains, types: null, from: null, to: null, ...options.scope },
      files: Object.fromEntries(Object.entries(files).map(([name, contents]) => [name, sha384(contents)])),
    });
    files["manifest.json"] = manifest;
    files["manifest.sig"] = this.key.sign(`tailproof/v1/manifest\n${manifest}`).toString("base64");
    options.after?.(files);
    return { files, zip: zip(files), blocks: blocks.join("\n") };
  }
}

export const zip = (files: Contents) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, it]) => [name, Buffer.from(it)])), { level: 1 });

/** A proof that leads straight from the note to block 7, and an easily mined header for that block. */
function mine(note: string, time: number) {
  const digest = hash("sha256", note);
  const magic = Buffer.from("\0OpenTimestamps\0\0Proof\0\xbf\x89\xe2\xe8\x84\xe8\x92\x94\x01\x08", "latin1");
  const proof = Buffer.concat([magic, digest, Buffer.from("08000588960d73d719010107", "hex")]);
  const header = Buffer.alloc(80);
  hash("sha256", digest).copy(header, 36);
  header.writeUInt32LE(time / 1000, 68);
  header.writeUInt32LE(0x207fffff, 72);
  for (let nonce = 0; ; nonce++) {
    header.writeUInt32LE(nonce, 76);
    const blockHash = hash("sha256", hash("sha256", header)).reverse().toString("hex");
    if (blockHash < "7f") return { proof, header, blockHash };
  }
}

/** Chain 2 has an order (#1), its correction (#2), an inspection with an attachment (#3), and a void of that (#4). */
export function fleet() {
  const workspace = new Workspace();
  const on = (date: string, supersedes: number | null = null) => ({ entry: { date, supersedes } });
  workspace.add(2, "chain_opened", { kind: "aircraft", name: "N101TP" });
  workspace.add(2, "work_order", { Order: "0042", Work: "Replaced the left main tire" }, on("2026-02-10"));
  workspace.add(3, "chain_opened", { kind: "aircraft", name: "N202TP" });
  workspace.add(2, "work_order", { Order: "0042", Work: "Replaced the right main tire" }, on("2026-05-01", 1));
  workspace.add(3, "flight_log", { From: "KPAO", To: "KSQL" }, on("2026-03"));
  workspace.add(
    2,
    "inspection",
    { Work: "Annual inspection, no findings" },
    { ...on("2026-04-02"), attach: "page.txt" },
  );
  workspace.add(2, "void", { reason: "Filed under the wrong aircraft" }, on("2026-04-03", 3));
  return workspace;
}

export function at(lines: Sealed[], chain: number, seq: number): Sealed {
  const line = lines.find(({ entry }) => entry.chain === chain && entry.seq === seq);
  if (!line) throw new Error(`there is no record #${seq} in chain ${chain}`);
  return line;
}
