// Libraries disagree on signatures that a key's holder crafts. Here every browser gives one answer: the equation
// without the cofactor, a reduced S, and no point of small order.
import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE } from "@noble/curves/utils.js";
import { type Bytes, concat, equal, fromHex, toHex } from "./bytes";
import { digest, hexDigest } from "./hashes";

const { Point } = ed25519;
const MOST_KEYS_KEPT = 256;

type Verifier = (message: Bytes, signature: Bytes) => boolean | Promise<boolean>;
const verifiers = new Map<string, Promise<Verifier>>();

/** The workspace id that a key would give, which is also its fingerprint. */
export const idOf = (key: string) => hexDigest("SHA-384", fromHex(key)).slice(0, 32);

/** False for a key that anyone could sign with, and for a second spelling of a key. */
export function isSound(key: string): boolean {
  try {
    return !Point.fromBytes(fromHex(key), false).isSmallOrder();
  } catch {
    return false;
  }
}

/** RFC 8032 §5.1.7, for browsers whose WebCrypto lacks Ed25519. */
function inScript(key: Bytes): Verifier {
  const point = Point.fromBytes(key);
  return (message, signature) => {
    const [r, s] = [signature.subarray(0, 32), bytesToNumberLE(signature.subarray(32))];
    if (s >= Point.Fn.ORDER) return false;
    const k = bytesToNumberLE(digest("SHA-512", concat(r, key, message))) % Point.Fn.ORDER;
    return equal(Point.BASE.multiplyUnsafe(s).subtract(point.multiplyUnsafe(k)).toBytes(), r);
  };
}

async function verifierFor(key: string): Promise<Verifier> {
  if (!isSound(key)) return () => false;
  try {
    const imported = await crypto.subtle.importKey("raw", fromHex(key), "Ed25519", false, ["verify"]);
    return (message, signature) => crypto.subtle.verify("Ed25519", imported, signature, message);
  } catch {
    return inScript(fromHex(key));
  }
}

const isWellFormed = (signature: Bytes) =>
  signature.length === 64 && !ED25519_TORSION_SUBGROUP.includes(toHex(signature.subarray(0, 32)));

/** A record's signature need only meet the equation with the cofactor, so that others can check many at once. */
export async function isRecordSigned(key: string, message: Bytes, signature: Bytes): Promise<boolean> {
  if (await isSigned(key, message, signature)) return true;
  return isWellFormed(signature) && isSound(key) && ed25519.verify(signature, message, fromHex(key), { zip215: false });
}

export async function isSigned(key: string, message: Bytes, signature: Bytes): Promise<boolean> {
  if (!isWellFormed(signature)) return false;
  if (verifiers.size > MOST_KEYS_KEPT) verifiers.clear();
  const verifier = verifiers.get(key) ?? verifierFor(key);
  verifiers.set(key, verifier);
  return (await verifier)(message, signature);
}
