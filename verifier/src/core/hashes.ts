// WebCrypto has no SHA-3 and cannot hash a stream, so digests come from @noble/hashes.
import { ripemd160, sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { keccak_256, sha3_256, sha3_384, sha3_512 } from "@noble/hashes/sha3.js";
import { type Bytes, toHex } from "./bytes";

const FUNCTIONS = {
  "SHA-1": sha1,
  "SHA-224": sha224,
  "SHA-256": sha256,
  "SHA-384": sha384,
  "SHA-512": sha512,
  "SHA3-256": sha3_256,
  "SHA3-384": sha3_384,
  "SHA3-512": sha3_512,
  "RIPEMD-160": ripemd160,
  "Keccak-256": keccak_256,
};

export type HashName = keyof typeof FUNCTIONS;

export const digest = (hash: HashName, bytes: Uint8Array) => FUNCTIONS[hash](bytes) as Bytes;
export const hexDigest = (hash: HashName, bytes: Uint8Array) => toHex(digest(hash, bytes));
export const digestLength = (hash: HashName) => FUNCTIONS[hash].outputLen;

export function startDigest(hash: HashName): { update(bytes: Uint8Array): unknown; digest(): Uint8Array } {
  return FUNCTIONS[hash].create();
}
