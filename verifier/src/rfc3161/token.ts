// Reads a `TimeStampResp`, or the bare token in one (RFC 3161 §2.4.2, RFC 5652 §5). Nothing is believed here.
import { type Bytes, concat, toHex } from "../core/bytes";
import { Malformed, orNothing } from "../core/errors";
import type { HashName } from "../core/hashes";
import type { Time } from "../core/time";
import { quoted } from "../core/words";
import { hashOf, type Scheme, schemeOf, takeAlgorithm } from "./algorithms";
import { BOOLEAN, context, decode, type Fields, GENERALIZED_TIME, INTEGER, OID, SEQUENCE, SET } from "./asn1";
import { type Certificate, issuerAndSerial, readCertificate } from "./certificate";
import { readExtensions } from "./extensions";

export const MOST_REPLY_BYTES = 256 << 10;

const SIGNED_DATA = "1.2.840.113549.1.7.2";
const PKCS9 = "1.2.840.113549.1.9";
export const TST_INFO = `${PKCS9}.16.1.4`;
const [CONTENT_TYPE, MESSAGE_DIGEST] = [`${PKCS9}.3`, `${PKCS9}.4`];
/** The two versions of the attribute that names the signer's certificate, with the hash that each implies. */
const CERTIFICATE_IDS: Record<string, HashName> = { [`${PKCS9}.16.2.12`]: "SHA-1", [`${PKCS9}.16.2.47`]: "SHA-256" };
const KEY_ID_TAG = 0x80;

interface Info {
  /** Nothing if the hash is not known here. */
  hash?: HashName;
  imprint: string;
  time: Time;
  policy: string;
  serial: string;
  hasCriticalExtension: boolean;
}

interface Attributes {
  contentType?: string;
  messageDigest?: string;
  certificateIds: { hash: HashName; digest: string }[];
}

export interface Signer extends Attributes {
  id: { keyId: string } | { issuerAndSerial: string };
  hash?: HashName;
  scheme?: Scheme;
  signed: Bytes;
  signature: Bytes;
}

export interface Token extends Info {
  content: Bytes;
  certificates: Certificate[];
  signer: Signer;
}

export type Reply = Token | { refusal: string };

export function readReply(bytes: Bytes): Reply {
  if (bytes.length > MOST_REPLY_BYTES) throw new Malformed("it is far larger than any timestamp");
  const whole = decode(bytes, SEQUENCE, "the timestamp");
  // A token cut from a PDF is padded with zeros.
  if (bytes.subarray(whole.raw.length).some((byte) => byte !== 0)) throw new Malformed("other bytes follow it");
  const outer = whole.fields;
  if (outer.rest[0]?.tag === OID) return readToken(outer);

  const status = outer.enter(SEQUENCE, "the reply's status");
  if (["00", "01"].includes(toHex(status.take(INTEGER, "the status code").content))) {
    return readToken(outer.enter(SEQUENCE, "the token"));
  }
  const said = status.optional(SEQUENCE)?.children[0]?.text;
  return { refusal: `the authority refused the request${said ? `, saying ${quoted(said)}` : ""}` };
}

function readToken(outer: Fields): Token {
  if (outer.take(OID, "the content type").oid !== SIGNED_DATA) throw new Malformed("it is not CMS signed data");
  const data = outer.enter(context(0), "the signed data").enter(SEQUENCE, "the signed data");
  data.take(INTEGER, "the CMS version");
  data.take(SET, "the list of hashes");
  const wrapper = data.enter(SEQUENCE, "the signed content");
  if (wrapper.take(OID, "the content's type").oid !== TST_INFO) throw new Malformed("what it signs is no timestamp");
  const content = wrapper.enter(context(0), "the TSTInfo").octets("the TSTInfo");

  // Nothing signs this set, and it may hold other kinds of certificate. Those are passed over.
  const certificates = (data.optional(context(0))?.children ?? []).flatMap(
    (element) => (element.tag === SEQUENCE && orNothing(() => readCertificate(element))) || [],
  );
  data.optional(context(1));
  const [signer, another] = data.enter(SET, "the signer").sequences("the signer");
  if (!signer || another) throw new Malformed("a timestamp has exactly one signer");
  const info = readInfo(decode(content, SEQUENCE, "the TSTInfo").fields);
  return { ...info, content, certificates, signer: readSigner(signer) };
}

function readInfo(fields: Fields): Info {
  if (fields.take(INTEGER, "the version").number !== 1) throw new Malformed("its version is not 1");
  const policy = fields.take(OID, "the policy").oid;
  const message = fields.enter(SEQUENCE, "the imprint");
  const hash = hashOf(takeAlgorithm(message, "the imprint's hash"));
  const imprint = toHex(message.octets("the imprint's digest"));
  const serial = toHex(fields.take(INTEGER, "the serial number").magnitude);
  const { time } = fields.take(GENERALIZED_TIME, "the time");
  // The accuracy, the ordering, the nonce and the authority's name.
  for (const tag of [SEQUENCE, BOOLEAN, INTEGER, context(0)]) fields.optional(tag);
  const hasCriticalExtension = readExtensions(fields.optional(context(1))?.fields).some(({ critical }) => critical);
  return { hash, imprint, time, policy, serial, hasCriticalExtension };
}

function readSignerId(fields: Fields): Signer["id"] {
  const keyId = fields.optional(KEY_ID_TAG);
  if (keyId) return { keyId: toHex(keyId.content) };
  const id = fields.enter(SEQUENCE, "the signer's name");
  return { issuerAndSerial: issuerAndSerial(id.take(SEQUENCE, "its issuer"), id.take(INTEGER, "its serial number")) };
}

function readSigner(fields: Fields): Signer {
  fields.take(INTEGER, "the signer's version");
  const id = readSignerId(fields);
  const hash = hashOf(takeAlgorithm(fields, "the signer's hash"));
  const attributes = fields.take(context(0), "the set of signed attributes");
  return {
    ...readAttributes(attributes.fields),
    id,
    hash,
    // RFC 5652 §5.4: they were signed with the tag of a SET. They are not sorted, as some authorities do not sort.
    signed: concat(Uint8Array.of(SET), attributes.raw.subarray(1)),
    scheme: schemeOf(takeAlgorithm(fields, "the signature algorithm"), hash),
    signature: fields.octets("the signature"),
  };
}

function readAttributes(set: Fields): Attributes {
  const read: Attributes = { certificateIds: [] };
  for (const attribute of set.sequences("a signed attribute")) {
    const name = attribute.take(OID, "an attribute's name").oid;
    const values = attribute.enter(SET, "an attribute's value");
    const impliedHash = CERTIFICATE_IDS[name];
    if (name === CONTENT_TYPE) read.contentType ??= values.take(OID, "the content type").oid;
    else if (name === MESSAGE_DIGEST) read.messageDigest ??= toHex(values.octets("the message digest"));
    else if (impliedHash) {
      // RFC 5035 §3: the first in the list is the signer's.
      const what = "the ESSCertID";
      const id = values.enter(SEQUENCE, what).enter(SEQUENCE, what).enter(SEQUENCE, what);
      const hash = id.rest[0]?.tag === SEQUENCE ? hashOf(takeAlgorithm(id, what)) : impliedHash;
      const digest = toHex(id.octets(what));
      if (hash) read.certificateIds.push({ hash, digest });
    } else continue;
    // A value is left over if the attribute has two, or if it came twice.
    if (values.rest.length > 0) throw new Malformed("a signed attribute is given twice");
  }
  return read;
}
