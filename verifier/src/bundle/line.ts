// All that can be checked on a line of `records.jsonl` without the rest of the file. This is the costly part, and
// runs in workers.
import { type Bytes, fromBase64, fromHex, utf8 } from "../core/bytes";
import { isRecordSigned } from "../core/ed25519";
import { attempt, Malformed } from "../core/errors";
import { hexDigest } from "../core/hashes";
import { canonical, type Json, type JsonObject, parseJson } from "../core/json";
import { merkle, type Tree } from "../core/merkle";
import * as is from "../core/shape";
import type { Fault } from "../report/report";

const entryShape = is.exactly({
  v: is.whole,
  workspace: is.hex(16),
  chain: is.chainNumber,
  seq: is.whole,
  type: is.text,
  date: is.nullable(is.date),
  recordedAt: is.time,
  supersedes: is.nullable(is.whole),
  key: is.hex(32),
  body: is.exactly({ "sha2-384": is.hex(48), "sha3-256": is.hex(32) }),
});

const lineShape = is.object({
  index: is.whole,
  entry: entryShape,
  hash: is.hex(48),
  hash3: is.hex(32),
  signature: (value, name) => fromBase64(is.text(value, name), 64),
  path: is.proof,
  body: (value) => value ?? null,
});

const bodyShape = is.object({
  nonce: is.text,
  fields: is.anyObject,
  attachments: is.list(is.object({ name: is.text, size: is.whole, sha384: is.hex(48) })),
});

export type Entry = ReturnType<typeof entryShape>;
export type Attachment = ReturnType<typeof bodyShape>["attachments"][number];

export interface Link {
  hash: string;
  hash3: string;
}

export interface Body {
  /** As JSON text, which is far smaller to keep than objects. `more` has the members that have no place here. */
  fields: string;
  more: string;
  attachments: Attachment[];
}

/** The hashes are as the line states them. */
export interface Line extends Link {
  index: number;
  entry: Entry;
  isWithheld: boolean;
  /** Read even if it is altered, so that one changed name or key does not raise alarms elsewhere. */
  body?: Body;
  bodyFault?: Fault;
  isSigned: boolean;
  isInLog: boolean;
  /** Both hashes follow from the line just above. If not, the reader of the chain works them out. */
  followsAbove: boolean;
}

/** A line, or why it cannot be read. */
export type Examined = Line | string;

/** Whole lines, the number of the first, and the log of the final checkpoint. */
export interface Block {
  bytes: Bytes;
  firstLine: number;
  log?: Tree;
}

export function linkAfter(before: Link | undefined, entry: Entry): Link {
  const text = canonical(entry);
  return {
    hash: hexDigest("SHA-384", utf8(before ? `${before.hash}:${text}` : text)),
    hash3: hexDigest("SHA3-256", utf8(before ? `${before.hash3}:${text}` : text)),
  };
}

export function textField(body: Body | undefined, name: string): string | undefined {
  const value = body && (JSON.parse(body.fields) as JsonObject)[name];
  return typeof value === "string" ? value : undefined;
}

function disclose(value: Json, sealed: Entry["body"]): Pick<Line, "body" | "bodyFault"> {
  const read = attempt((): Body => {
    const { fields, attachments } = bodyShape(value, "its body");
    const more = { ...(value as JsonObject), nonce: undefined, fields: undefined, attachments: undefined };
    return { fields: JSON.stringify(fields), more: JSON.stringify(more), attachments };
  });
  const body = read instanceof Malformed ? undefined : read;
  const bytes = utf8(canonical(value));
  for (const [hash, expected] of [
    ["SHA-384", sealed["sha2-384"]],
    ["SHA3-256", sealed["sha3-256"]],
  ] as const) {
    const found = hexDigest(hash, bytes);
    if (found !== expected) {
      return { body, bodyFault: { check: "body", cause: "its contents differ from what was sealed", expected, found } };
    }
  }
  if (read instanceof Malformed) return { bodyFault: { check: "entry", cause: `in its body, ${read.message}` } };
  return { body };
}

const isSpace = (byte?: number) => byte === 0x20 || byte === 0x09 || byte === 0x0c || byte === 0x0d;

export async function examine({ bytes, firstLine, log }: Block): Promise<Examined[]> {
  const examined: (Examined | Promise<Examined>)[] = [];
  let above: Link | undefined;
  for (let start = 0, next, number = firstLine; start < bytes.length; start = next + 1, number++) {
    next = bytes.indexOf(0x0a, start);
    if (next < 0) next = bytes.length;
    let end = next;
    while (end > start && isSpace(bytes[end - 1])) end--;
    if (end === start) continue;

    const line = attempt(() => lineShape(parseJson(bytes.subarray(start, end)), "it"));
    if (line instanceof Malformed) {
      examined.push(`line ${number} of records.jsonl cannot be read, as ${line.message}`);
      above = undefined;
      continue;
    }
    const { index, entry, hash, hash3, signature, path, body } = line;
    const link = above && linkAfter(above, entry);
    const found = {
      index,
      entry,
      hash,
      hash3,
      isWithheld: body === null,
      ...(body !== null && disclose(body, entry.body)),
      isInLog: !!log && merkle.includes(log, index, merkle.leaf(fromHex(hash)), path),
      followsAbove: link?.hash === hash && link.hash3 === hash3,
    };
    const signed = isRecordSigned(entry.key, utf8(`tailproof/v1/record\n${hash}\n${hash3}\n`), signature);
    examined.push(signed.then((isSigned) => ({ ...found, isSigned })));
    above = line;
  }
  return Promise.all(examined);
}
