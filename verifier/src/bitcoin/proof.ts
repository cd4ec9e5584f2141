// Reads an OpenTimestamps proof, working out each message on the way and keeping only what is attested.
import { type Bytes, concat, equal, fromHex, lossyText, toHex, utf8 } from "../core/bytes";
import { Malformed } from "../core/errors";
import { digest, digestLength, type HashName } from "../core/hashes";

export const MOST_PROOF_BYTES = 128 << 10;
const MOST_MESSAGE_BYTES = 4096;
const MOST_STEPS = 255;

const MAGIC = concat(utf8("\0OpenTimestamps\0\0Proof\0"), fromHex("bf89e2e884e89294"));
const [ATTESTATION, APPEND, PREPEND, REVERSE, HEXLIFY, FORK] = [0x00, 0xf0, 0xf1, 0xf2, 0xf3, 0xff];
const FILE_HASHES: Record<number, HashName> = { 0x02: "SHA-1", 0x03: "RIPEMD-160", 0x08: "SHA-256" };
const HASHES: Record<number, HashName> = { ...FILE_HASHES, 0x67: "Keccak-256" };
const [BITCOIN, PENDING] = ["0588960d73d71901", "83dfe30d2ef90c8e"];

export interface Proof {
  hash: HashName;
  digest: string;
  /** The Merkle root that it claims for each block, lowest block first. */
  blocks: { height: number; root: string }[];
  isPending: boolean;
}

class Reader {
  #at = 0;

  constructor(private readonly bytes: Bytes) {}

  take(length: number): Bytes {
    if (this.#at + length > this.bytes.length) throw new Malformed("it is cut short");
    return this.bytes.subarray(this.#at, (this.#at += length));
  }

  byte(): number {
    return this.take(1)[0] ?? 0;
  }

  /** LEB128. */
  number(): number {
    for (let place = 0, number = 0; place < 9; place++) {
      const byte = this.byte();
      number += (byte & 0x7f) * 128 ** place;
      if (byte < 0x80) return number;
    }
    throw new Malformed("a number is too large");
  }

  counted(fewest: number, most: number): Bytes {
    const length = this.number();
    if (length < fewest || length > most) throw new Malformed(`a length is outside ${fewest} to ${most}`);
    return this.take(length);
  }

  end() {
    if (this.#at < this.bytes.length) throw new Malformed("it has bytes left over");
  }
}

export const startsAsProof = (bytes: Bytes) => equal(bytes.subarray(0, MAGIC.length), MAGIC);

export function readProof(bytes: Bytes): Proof {
  if (!startsAsProof(bytes)) throw new Malformed("it does not start as a proof does");
  if (bytes.length > MOST_PROOF_BYTES) throw new Malformed("it is far larger than any proof");
  const reader = new Reader(bytes.subarray(MAGIC.length));
  if (reader.number() !== 1) throw new Malformed("its version is not 1");
  const hash = FILE_HASHES[reader.byte()];
  if (!hash) throw new Malformed("it names no known hash for the file");
  const start = reader.take(digestLength(hash));
  const proof: Proof = { hash, digest: toHex(start), blocks: [], isPending: false };
  follow(reader, start, 0, proof);
  reader.end();
  proof.blocks.sort((a, b) => a.height - b.height || Number(a.root > b.root) - Number(a.root < b.root));
  return proof;
}

function follow(reader: Reader, message: Bytes, steps: number, proof: Proof) {
  if (message.length > MOST_MESSAGE_BYTES || steps > MOST_STEPS) throw new Malformed("it passes the format's limits");
  for (let more = true; more;) {
    const first = reader.byte();
    more = first === FORK;
    const tag = more ? reader.byte() : first;
    if (tag === ATTESTATION) attest(reader, message, proof);
    else follow(reader, operate(reader, tag, message), steps + 1, proof);
  }
}

function operate(reader: Reader, tag: number, message: Bytes): Bytes {
  const hash = HASHES[tag];
  if (hash) return digest(hash, message);
  if (tag === APPEND) return concat(message, reader.counted(1, MOST_MESSAGE_BYTES));
  if (tag === PREPEND) return concat(reader.counted(1, MOST_MESSAGE_BYTES), message);
  if (tag === REVERSE) return message.toReversed();
  if (tag === HEXLIFY) return utf8(toHex(message));
  throw new Malformed("it has an unknown operation");
}

function attest(reader: Reader, message: Bytes, proof: Proof) {
  const kind = toHex(reader.take(8));
  const payload = new Reader(reader.counted(0, 8192));
  if (kind === BITCOIN) {
    proof.blocks.push({ height: payload.number(), root: toHex(message) });
  } else if (kind === PENDING) {
    if (!/^[\w./:-]*$/.test(lossyText(payload.counted(0, 1000)))) throw new Malformed("a calendar's address is bad");
    proof.isPending = true;
  } else return;
  payload.end();
}
