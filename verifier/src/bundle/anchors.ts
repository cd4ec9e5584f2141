// Reads the anchors in a checkpoint's folder. They are judged later, against what the user trusts by then.
import { type Header, readHeader } from "../bitcoin/header";
import { judgeProof } from "../bitcoin/judge";
import { readProof } from "../bitcoin/proof";
import { attempt, Malformed, orNothing } from "../core/errors";
import { type HashName, hexDigest } from "../core/hashes";
import { judgeReceipt } from "../evm";
import type { Policy } from "../policy";
import type { Findings } from "../report/findings";
import { type Anchor, brokenAnchor, type Layer } from "../report/report";
import { readCertificates } from "../rfc3161/certificate";
import { judgeToken } from "../rfc3161/judge";
import { readReply } from "../rfc3161/token";
import type { Files } from "./files";
import type { Note } from "./note";

type Judge = (policy: Policy) => Anchor | Promise<Anchor>;

export interface Unjudged {
  checkpoint: number;
  file: string;
  turn: number;
  judge: Judge;
}

function unreadable(layer: Layer, { message }: Malformed): Judge {
  return () => brokenAnchor(layer, "Unreadable", { cause: `it cannot be read, as ${message}` });
}

export async function readAnchors(note: Note, names: string[], files: Files, findings: Findings): Promise<Unjudged[]> {
  const checkpoint = note.log.size;
  const digestWith = (hash: HashName) => hexDigest(hash, note.bytes);
  const read = async (file: string) => (await files.read(file)) ?? new Uint8Array();

  const headers = new Map<number, Header>();
  for (const file of names) {
    const height = /^checkpoints\/\d+\/bitcoin-(\d+)\.header$/.exec(file)?.[1];
    if (height === undefined) continue;
    const bytes = await read(file);
    const header = attempt(() => readHeader(bytes));
    if (header instanceof Malformed) findings.fail({ check: "ots", checkpoint, file, cause: header.message });
    else headers.set(Number(height), header);
  }

  const judgeOf = async (file: string): Promise<Judge | undefined> => {
    if (file.endsWith(".tsr")) {
      const [bytes, pem] = [await read(file), await read(file.replace(/tsr$/, "pem"))];
      const reply = attempt(() => readReply(bytes));
      if (reply instanceof Malformed) return unreadable("rfc3161", reply);
      const extra = orNothing(() => readCertificates(pem)) ?? [];
      return async ({ roots }) => (await judgeToken(reply, digestWith, extra, roots)).anchor;
    }
    if (file.endsWith(".ots")) {
      const bytes = await read(file);
      const proof = attempt(() => readProof(bytes));
      if (proof instanceof Malformed) return unreadable("ots", proof);
      return ({ blocks }) => judgeProof(proof, digestWith("SHA-256"), headers, blocks);
    }
    const chainId = /^checkpoints\/\d+\/evm-(\d+)\.json$/.exec(file)?.[1];
    if (chainId === undefined) return undefined;
    const anchor = judgeReceipt(await read(file), Number(chainId), digestWith("SHA-256"));
    return () => anchor;
  };

  const anchors: Unjudged[] = [];
  for (const file of names) {
    const judge = await judgeOf(file);
    if (judge) anchors.push({ checkpoint, file, judge, turn: findings.takeTurn() });
  }
  return anchors;
}
