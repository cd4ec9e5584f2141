// Decides what an OpenTimestamps proof shows. A header gives trusted time only if the user vouches for its block.
import { inWords } from "../core/time";
import type { Vouched } from "../policy";
import { type Anchor, brokenAnchor } from "../report/report";
import type { Header } from "./header";
import type { Proof } from "./proof";

const WITNESS = "Bitcoin";
const MOST_BLOCKS = 8;

const broken = (cause: string, expected: string, found: string) =>
  brokenAnchor("ots", WITNESS, { cause, expected, found });
const because = (reason: string): Anchor => ({ layer: "ots", witness: WITNESS, reason });

/** `supplied` are the headers that came with the proof, by height. */
export function judgeProof(proof: Proof, digest: string, supplied: Map<number, Header>, vouched: Vouched[]): Anchor {
  if (proof.digest !== digest) return broken("the proof is for other bytes", digest, proof.digest);
  const judged = proof.blocks
    .slice(0, MOST_BLOCKS)
    .map(({ height, root }) => judgeBlock(height, root, supplied.get(height), vouched));
  return (
    judged.find(({ fault }) => fault) ??
    judged.find(({ provenAt }) => provenAt !== undefined) ??
    judged.find(({ statedAt }) => statedAt !== undefined) ??
    judged[0] ??
    because(`it names no Bitcoin block${proof.isPending ? ", and was still waiting at a calendar" : ""}`)
  );
}

function judgeBlock(height: number, root: string, supplied: Header | undefined, vouched: Vouched[]): Anchor {
  const atHeight = vouched.filter((block) => block.height === height);
  const given = atHeight.find((block) => block.header)?.header;
  const stray = [given, supplied].find((header) => header && header.root !== root);
  if (stray) return broken(`the proof does not lead to the Merkle root of block ${height}`, stray.root, root);
  if (atHeight[0] && supplied && supplied.hash !== atHeight[0].hash) {
    return broken(`the header that came with it is not that of block ${height}`, atHeight[0].hash, supplied.hash);
  }

  const header = given ?? supplied;
  if (!header) return because(`it points to block ${height}, whose header is needed. Enter it as HEIGHT:HEADER`);
  if (!header.isMined) return because(`the header given for block ${height} was never mined`);
  const facts: Anchor["facts"] = [
    ["Block", String(height)],
    ["Block hash", header.hash],
    ["Block time", inWords(header.time)],
  ];
  const stated = { statedAt: header.time, facts };
  // A hash covers the whole header, so vouching for it is vouching for the root and the time.
  if (vouched.some((block) => block.hash === header.hash && (block.height ?? height) === height)) {
    return { ...because(`it is in block ${height}, which you vouched for`), ...stated, provenAt: header.time };
  }
  const worth = header.isCostly ? "shows real work" : "would be cheap to forge";
  return { ...because(`the header of block ${height} ${worth}, and you have not vouched for that block`), ...stated };
}
