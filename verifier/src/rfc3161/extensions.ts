// What a certificate's extensions allow it to do (RFC 5280 §4.2, RFC 3161 §2.3).
import { type Bytes, toHex } from "../core/bytes";
import { orNothing } from "../core/errors";
import { BIT_STRING, BOOLEAN, decode, type Fields, INTEGER, OCTET_STRING, OID, SEQUENCE } from "./asn1";

export interface Extension {
  oid: string;
  critical: boolean;
  value: Bytes;
}

export interface Powers {
  /** Why it may not sign timestamps, if it may not. */
  unfit?: string;
  /** How many authorities may stand below it. Nothing if it may not issue timestamping certificates. */
  depth?: number;
}

const [KEY_ID, KEY_USAGE, ALT_NAME, CONSTRAINTS, POLICIES, PURPOSES] = [14, 15, 17, 19, 32, 37].map(
  (arc) => `2.5.29.${arc}`,
);
const [TIMESTAMPING, ANY_PURPOSE] = ["1.3.6.1.5.5.7.3.8", "2.5.29.37.0"];
const [MAY_SIGN, MAY_CERTIFY] = [0xc0, 0x04];
/** Names and policies need no enforcing, as any is accepted. */
const UNDERSTOOD = [KEY_USAGE, ALT_NAME, CONSTRAINTS, POLICIES, PURPOSES];

export function readExtensions(list: Fields | undefined): Extension[] {
  return (list?.sequences("an extension") ?? []).map((fields) => ({
    oid: fields.take(OID, "an extension's name").oid,
    critical: fields.optional(BOOLEAN)?.isTrue ?? false,
    value: fields.octets("an extension's value"),
  }));
}

export function keyIdOf(extensions: Extension[]): string | undefined {
  const id = extensions.find(({ oid }) => oid === KEY_ID);
  return id && orNothing(() => toHex(decode(id.value, OCTET_STRING, "the key identifier").content));
}

export function powersOf(extensions: Extension[]): Powers {
  const byName = new Map<string | undefined, Extension>(extensions.map((extension) => [extension.oid, extension]));
  if (byName.size < extensions.length) return { unfit: "repeats an extension" };
  if (extensions.some(({ oid, critical }) => critical && !UNDERSTOOD.includes(oid))) {
    return { unfit: "has a critical extension that this page cannot enforce" };
  }
  const read = (oid: string | undefined, tag: number) => {
    const value = byName.get(oid)?.value;
    return value && decode(value, tag, "an extension");
  };
  const powers = orNothing((): Powers => {
    const purposes = read(PURPOSES, SEQUENCE)?.children.map((purpose) => purpose.oid);
    const usage = read(KEY_USAGE, BIT_STRING);
    const allows = (mask: number) => !usage || ((usage.bits[0] ?? 0) & mask) !== 0;
    const constraints = read(CONSTRAINTS, SEQUENCE)?.fields;
    const coversTimestamps = purposes?.some((purpose) => [TIMESTAMPING, ANY_PURPOSE].includes(purpose)) ?? true;
    const issues = constraints?.optional(BOOLEAN)?.isTrue && allows(MAY_CERTIFY) && coversTimestamps;
    const depth = issues ? (constraints?.optional(INTEGER)?.number ?? Infinity) : undefined;

    if (!purposes?.includes(TIMESTAMPING)) return { depth, unfit: "is not for timestamping" };
    if (!byName.get(PURPOSES)?.critical) return { depth, unfit: "does not mark its purpose as critical" };
    if (purposes.some((purpose) => purpose !== TIMESTAMPING)) return { depth, unfit: "has other purposes too" };
    return allows(MAY_SIGN) ? { depth } : { depth, unfit: "may not make signatures" };
  });
  return powers ?? { unfit: "has an extension that cannot be read" };
}
