// An EVM receipt is only a claim until a node confirms it, and this page asks no node. So it never gives time here,
// though it can be caught out.
import type { Bytes } from "./core/bytes";
import { attempt, Malformed } from "./core/errors";
import { isObject, type Json, parseJson } from "./core/json";
import { type Anchor, brokenAnchor } from "./report/report";

const NETWORKS: Record<number, string> = {
  1: "Ethereum",
  137: "Polygon",
  80002: "Polygon Amoy (test network)",
  11155111: "Sepolia (test network)",
};

const member = (value: Json | undefined, name: string) => (isObject(value) ? value[name] : undefined);
const items = (value: Json | undefined) => (Array.isArray(value) ? value : []);
const texts = (values: (Json | undefined)[]) =>
  values.flatMap((value) => (typeof value === "string" ? value.toLowerCase() : []));

/** `digest` is the SHA-256 of the checkpoint. */
export function judgeReceipt(bytes: Bytes, chainId: number, digest: string): Anchor {
  const witness = NETWORKS[chainId] ?? `EVM chain ${chainId} (not a known main network)`;
  const file = attempt(() => parseJson(bytes));
  if (file instanceof Malformed) return brokenAnchor("evm", witness, { cause: file.message });

  const receipt = member(file, "receipt");
  const [transaction = ""] = texts([member(receipt, "transactionHash"), member(file, "transaction")]);
  if (!/^(0x)?[0-9a-f]{64}$/.test(transaction)) {
    return { layer: "evm", witness, reason: "its file names no transaction in a way that this page knows" };
  }
  const logs = items(member(receipt, "logs")).flatMap((log) => [...items(member(log, "topics")), member(log, "data")]);
  const places = texts([...logs, member(file, "input")]);
  if (places.length > 0 && !places.some((place) => place.includes(digest))) {
    const cause = `transaction ${transaction} is for other bytes`;
    return brokenAnchor("evm", witness, { cause, expected: digest, found: "no such digest" });
  }
  const facts: Anchor["facts"] = [
    ["Transaction", transaction],
    ["Digest to look for", digest],
  ];
  return { layer: "evm", witness, facts, reason: "only a node can confirm a transaction, and this page asks none" };
}
