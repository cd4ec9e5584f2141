// A view of asn1js's tree that keeps each element's bytes, since signatures cover the bytes as they were sent.
import { type AsnType, BaseStringBlock, fromBER, ObjectIdentifier } from "asn1js";
import { type Bytes, concat, lossyText } from "../core/bytes";
import { Malformed } from "../core/errors";
import { parseTime, type Time } from "../core/time";

export const BOOLEAN = 0x01;
export const INTEGER = 0x02;
export const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const OID = 0x06;
export const UTC_TIME = 0x17;
export const GENERALIZED_TIME = 0x18;
export const SEQUENCE = 0x30;
export const SET = 0x31;
const CONSTRUCTED = 0x20;
export const context = (number: number) => 0xa0 + number;

export class Element {
  /** With its tag and length. */
  readonly raw: Bytes;
  readonly content: Bytes;
  readonly tag: number;

  constructor(private readonly block: AsnType) {
    const { idBlock, lenBlock, valueBeforeDecodeView } = block;
    this.raw = valueBeforeDecodeView as Bytes;
    this.content = this.raw.subarray(
      idBlock.blockLength + lenBlock.blockLength,
      lenBlock.isIndefiniteForm ? -2 : undefined,
    );
    this.tag = this.raw[0] ?? 0;
  }

  get children(): Element[] {
    const { value } = this.block.valueBlock as { value?: unknown };
    const children = this.tag & CONSTRUCTED && Array.isArray(value) ? value.map((it: AsnType) => new Element(it)) : [];
    // What is read from inside an element must be exactly the bytes that a signature on it covers.
    if (children.reduce((sum, child) => sum + child.raw.length, 0) !== this.content.length) {
      throw new Malformed("an element's parts do not fill it");
    }
    return children;
  }

  get fields(): Fields {
    return new Fields(this.children);
  }

  get oid(): string {
    if (!(this.block instanceof ObjectIdentifier)) throw new Malformed("expected an object identifier");
    return this.block.getValue();
  }

  get text(): string | undefined {
    return this.block instanceof BaseStringBlock ? this.block.getValue() : undefined;
  }

  get isTrue(): boolean {
    return this.content.some((byte) => byte !== 0);
  }

  /** An INTEGER without leading zeros, so that it compares by value. */
  get magnitude(): Bytes {
    const start = this.content.findIndex((byte) => byte !== 0);
    return this.content.subarray(start < 0 ? this.content.length : start);
  }

  /** A count, such as a version or a length. */
  get number(): number {
    const [first] = this.content;
    if (this.tag !== INTEGER || first === undefined || first > 0x7f) throw new Malformed("expected a count");
    return this.content.reduce((sum, byte) => sum * 256 + byte, 0);
  }

  /** A BIT STRING without its count of unused bits. */
  get bits(): Bytes {
    return this.content.subarray(1);
  }

  get time(): Time {
    const written = lossyText(this.content);
    const century = this.tag === UTC_TIME ? (written < "50" ? "20" : "19") : "";
    const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d(?:\.\d+)?)Z$/.exec(century + written)?.slice(1) ?? [];
    const time = parseTime(`${parts.slice(0, 3).join("-")}T${parts.slice(3).join(":")}Z`);
    if (Number.isNaN(time) || ![UTC_TIME, GENERALIZED_TIME].includes(this.tag)) throw new Malformed("expected a time");
    return time;
  }
}

/** The fields of a structure, taken in order. */
export class Fields {
  constructor(readonly rest: Element[]) {}

  optional(tag: number): Element | undefined {
    return this.rest[0]?.tag === tag ? this.rest.shift() : undefined;
  }

  take(tag: number, what: string): Element {
    const element = this.optional(tag);
    if (!element) throw new Malformed(`${what} is missing, or of the wrong type`);
    return element;
  }

  enter(tag: number, what: string): Fields {
    return this.take(tag, what).fields;
  }

  /** BER may send an OCTET STRING in pieces. */
  octets(what: string): Bytes {
    const pieces = this.optional(OCTET_STRING | CONSTRUCTED)?.children ?? [this.take(OCTET_STRING, what)];
    if (pieces.some((piece) => piece.tag !== OCTET_STRING)) throw new Malformed(`${what} is not a run of bytes`);
    return concat(...pieces.map((piece) => piece.content));
  }

  /** Each remaining field, all of which must be a SEQUENCE. */
  sequences(what: string): Fields[] {
    return this.rest.map((element) => new Fields([element]).enter(SEQUENCE, what));
  }
}

/** Reads the first element of `bytes`, which must have this tag. */
export function decode(bytes: Bytes, tag: number, what: string): Element {
  let decoded;
  try {
    decoded = fromBER(bytes, { parseEmbedded: false, maxDepth: 64, maxNodes: 50_000 });
  } catch {
    decoded = undefined;
  }
  if (!decoded || decoded.offset < 0) throw new Malformed(`${what} is cut short, or is not ASN.1`);
  return new Fields([new Element(decoded.result)]).take(tag, what);
}
