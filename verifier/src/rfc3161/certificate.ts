import { type Bytes, fromBase64, lossyText, toHex } from "../core/bytes";
import { Malformed, orNothing } from "../core/errors";
import { hexDigest } from "../core/hashes";
import type { Time } from "../core/time";
import { type PublicKey, readKey, type Scheme, schemeOf, takeAlgorithm } from "./algorithms";
import { BIT_STRING, context, decode, type Element, INTEGER, OID, SEQUENCE } from "./asn1";
import { keyIdOf, type Powers, powersOf, readExtensions } from "./extensions";

export interface Certificate extends Powers {
  der: Bytes;
  /** SHA-256 of the whole, and of the `SubjectPublicKeyInfo`. */
  id: string;
  keyDigest: string;
  name: string;
  /** In a form that compares equal however the name was encoded (RFC 5280 §7.1). */
  subject: string;
  issuer: string;
  /** The two ways in which a token can point to its signer. */
  issuerAndSerial: string;
  keyId?: string;
  notBefore: Time;
  notAfter: Time;
  key?: PublicKey;
  signed: Bytes;
  scheme?: Scheme;
  signature: Bytes;
}

const [COMMON_NAME, ORGANIZATION] = ["2.5.4.3", "2.5.4.10"];

export const issuerAndSerial = (issuer: Element, serial: Element) => `${toHex(issuer.raw)} ${toHex(serial.magnitude)}`;

function readName(name: Element) {
  const parts = name.children.map((set) =>
    set.fields.sequences("a part of a name").map((part) => {
      const [oid, value] = [part.take(OID, "a part of a name").oid, part.rest[0]];
      if (!value) throw new Malformed("a part of a name has no value");
      return { oid, text: value.text ?? `#${toHex(value.raw)}` };
    }),
  );
  const part = (oid: string) => parts.flat().find((it) => it.oid === oid)?.text;
  return { comparable: JSON.stringify(parts).toLowerCase(), shown: part(COMMON_NAME) ?? part(ORGANIZATION) };
}

export function readCertificate(whole: Element): Certificate {
  const outer = whole.fields;
  const signed = outer.take(SEQUENCE, "a certificate's contents");
  const fields = signed.fields;
  fields.optional(context(0));
  const serial = fields.take(INTEGER, "the serial number");
  takeAlgorithm(fields, "the signature algorithm");
  const issuer = fields.take(SEQUENCE, "the issuer");
  const [notBefore, notAfter] = fields.take(SEQUENCE, "the validity").children.map((end) => end.time);
  if (notBefore === undefined || notAfter === undefined) throw new Malformed("the validity lacks a date");
  const subject = readName(fields.take(SEQUENCE, "the subject"));
  const keyInfo = fields.take(SEQUENCE, "the public key");
  const wrapped = fields.rest.find(({ tag }) => tag === context(3));
  const extensions = readExtensions(wrapped?.fields.enter(SEQUENCE, "the extensions"));
  return {
    der: whole.raw,
    id: hexDigest("SHA-256", whole.raw),
    keyDigest: hexDigest("SHA-256", keyInfo.raw),
    name: subject.shown ?? "an unnamed authority",
    subject: subject.comparable,
    issuer: readName(issuer).comparable,
    issuerAndSerial: issuerAndSerial(issuer, serial),
    keyId: keyIdOf(extensions),
    notBefore,
    notAfter,
    key: readKey(keyInfo.fields),
    signed: signed.raw,
    scheme: schemeOf(takeAlgorithm(outer, "the signature algorithm")),
    signature: outer.take(BIT_STRING, "the signature").bits,
    ...powersOf(extensions),
  };
}

/** Every certificate in a PEM file, or the one in a DER file. */
export function readCertificates(bytes: Bytes): Certificate[] {
  const fromDer = (der: Bytes) => readCertificate(decode(der, SEQUENCE, "a certificate"));
  const only = bytes[0] === SEQUENCE ? orNothing(() => fromDer(bytes)) : undefined;
  if (only) return [only];
  const blocks = [...lossyText(bytes).matchAll(/-----BEGIN [A-Z0-9 ]{0,20}CERTIFICATE-----([^-]*)-----END /g)];
  if (blocks.length === 0) throw new Malformed("it holds no certificate");
  return blocks.map(([, body = ""]) => fromDer(fromBase64(body.replace(/\s/g, ""))));
}
