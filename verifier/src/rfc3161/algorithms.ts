// The hashes, keys and signature schemes that count. Anything else "cannot be checked", which is not a failure.
import { type Bytes, concat, toBase64, toHex } from "../core/bytes";
import { isSigned } from "../core/ed25519";
import { orNothing } from "../core/errors";
import type { HashName } from "../core/hashes";
import { BIT_STRING, context, decode, type Element, Fields, INTEGER, OID, SEQUENCE } from "./asn1";

export interface Algorithm {
  oid: string;
  parameters?: Element;
}

export type PublicKey =
  | { type: "rsa"; n: Bytes; e: Bytes }
  | { type: "ec"; curve: string; width: number; point: Bytes }
  | { type: "ed25519"; point: Bytes };

export interface Scheme {
  family: "pkcs1" | "pss" | "ecdsa" | "ed25519";
  hash: HashName;
  salt?: number;
}

const [PKCS, ECDSA, NIST] = ["1.2.840.113549.1.1", "1.2.840.10045.4", "2.16.840.1.101.3.4.2"];
const [RSA, MGF1, PSS, EC, ED25519] = [`${PKCS}.1`, `${PKCS}.8`, `${PKCS}.10`, "1.2.840.10045.2.1", "1.3.101.112"];

const HASHES: Record<string, HashName> = {
  "1.3.14.3.2.26": "SHA-1",
  [`${NIST}.1`]: "SHA-256",
  [`${NIST}.2`]: "SHA-384",
  [`${NIST}.3`]: "SHA-512",
  [`${NIST}.4`]: "SHA-224",
  [`${NIST}.8`]: "SHA3-256",
  [`${NIST}.9`]: "SHA3-384",
  [`${NIST}.10`]: "SHA3-512",
};

/** Where no hash is given, the identifier names only a type of key, and CMS supplies the hash. */
const SCHEMES: Record<string, [Scheme["family"], HashName?]> = {
  [RSA]: ["pkcs1"],
  [`${PKCS}.5`]: ["pkcs1", "SHA-1"],
  [`${PKCS}.11`]: ["pkcs1", "SHA-256"],
  [`${PKCS}.12`]: ["pkcs1", "SHA-384"],
  [`${PKCS}.13`]: ["pkcs1", "SHA-512"],
  [EC]: ["ecdsa"],
  [`${ECDSA}.3.2`]: ["ecdsa", "SHA-256"],
  [`${ECDSA}.3.3`]: ["ecdsa", "SHA-384"],
  [`${ECDSA}.3.4`]: ["ecdsa", "SHA-512"],
  [ED25519]: ["ed25519", "SHA-512"],
};

const CURVES: Record<string, { curve: string; width: number }> = {
  "1.2.840.10045.3.1.7": { curve: "P-256", width: 32 },
  "1.3.132.0.34": { curve: "P-384", width: 48 },
  "1.3.132.0.35": { curve: "P-521", width: 66 },
};

export function takeAlgorithm(fields: Fields, what: string): Algorithm {
  const inside = fields.enter(SEQUENCE, what);
  return { oid: inside.take(OID, what).oid, parameters: inside.rest[0] };
}

export const hashOf = (algorithm: Algorithm): HashName | undefined => HASHES[algorithm.oid];

export function schemeOf(algorithm: Algorithm, cmsHash?: HashName): Scheme | undefined {
  if (algorithm.oid === PSS) return orNothing(() => algorithm.parameters && pss(algorithm.parameters.fields));
  const [family, hash = cmsHash] = SCHEMES[algorithm.oid] ?? [];
  return family && hash && { family, hash };
}

/** RFC 4055 §3.1. WebCrypto can only mask with the hash that it signs with. */
function pss(fields: Fields): Scheme | undefined {
  const hash = hashOf(takeAlgorithm(fields.enter(context(0), "the hash"), "the hash"));
  const mask = takeAlgorithm(fields.enter(context(1), "the mask"), "the mask");
  const maskHash = mask.parameters && hashOf(takeAlgorithm(new Fields([mask.parameters]), "the mask's hash"));
  const salt = fields.optional(context(2))?.fields.take(INTEGER, "the salt").number ?? 20;
  return hash && mask.oid === MGF1 && maskHash === hash && salt < 65_536 ? { family: "pss", hash, salt } : undefined;
}

/** Reads a `SubjectPublicKeyInfo`. Gives nothing for an unknown type or curve, or RSA outside 2,048 to 8,192 bits. */
export function readKey(info: Fields): PublicKey | undefined {
  const { oid, parameters } = takeAlgorithm(info, "the key's type");
  const point = info.take(BIT_STRING, "the key").bits;
  if (oid === ED25519) return point.length === 32 ? { type: "ed25519", point } : undefined;
  const curve = oid === EC && parameters?.tag === OID ? CURVES[parameters.oid] : undefined;
  if (curve) return { type: "ec", point, ...curve };
  const [n, e] = ([RSA, PSS].includes(oid) && twoNumbers(point)) || [];
  const bits = n?.[0] ? n.length * 8 - (Math.clz32(n[0]) - 24) : 0;
  return n && e && bits >= 2048 && bits <= 8192 ? { type: "rsa", n, e } : undefined;
}

/** The form of both an RSA key and an ECDSA signature. */
function twoNumbers(der: Bytes): Bytes[] | undefined {
  return orNothing(() => {
    const pair = decode(der, SEQUENCE, "two numbers");
    const numbers = pair.children;
    const arePositive = numbers.every(({ tag, content }) => tag === INTEGER && (content[0] ?? 0x80) < 0x80);
    const isWhole = numbers.length === 2 && arePositive && pair.raw.length === der.length;
    return isWhole ? numbers.map((number) => number.magnitude) : undefined;
  });
}

const base64url = (bytes: Bytes) => toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

/** Whether the signature holds; or nothing, if this key and scheme cannot be checked. */
export async function verify(
  key: PublicKey | undefined,
  scheme: Scheme | undefined,
  message: Bytes,
  signature: Bytes,
): Promise<boolean | undefined> {
  if (!key || !scheme) return undefined;
  const { family, hash, salt } = scheme;
  if (key.type === "ed25519") return family === "ed25519" ? isSigned(toHex(key.point), message, signature) : undefined;
  if (!["SHA-256", "SHA-384", "SHA-512", family === "pkcs1" && "SHA-1"].includes(hash)) return undefined;
  const { subtle } = crypto;
  const refused = () => undefined;

  if (key.type === "rsa" && (family === "pkcs1" || family === "pss")) {
    const name = family === "pss" ? "RSA-PSS" : "RSASSA-PKCS1-v1_5";
    const jwk = { kty: "RSA", n: base64url(key.n), e: base64url(key.e) };
    const imported = await subtle.importKey("jwk", jwk, { name, hash }, false, ["verify"]).catch(refused);
    return imported && subtle.verify({ name, saltLength: salt }, imported, signature, message).catch(refused);
  }
  if (key.type === "ec" && family === "ecdsa") {
    const name = "ECDSA";
    const numbers = twoNumbers(signature);
    if (!numbers?.every((number) => number.length <= key.width)) return false;
    const padded = concat(...numbers.flatMap((number) => [new Uint8Array(key.width - number.length), number]));
    const type = { name, namedCurve: key.curve };
    const imported = await subtle.importKey("raw", key.point, type, false, ["verify"]).catch(refused);
    return imported && subtle.verify({ name, hash }, imported, padded, message).catch(refused);
  }
  return undefined;
}
