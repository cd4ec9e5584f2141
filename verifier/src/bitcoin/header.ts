// A Bitcoin block header. By itself it shows only that work was spent on it.
import { type Bytes, toHex } from "../core/bytes";
import { Malformed } from "../core/errors";
import { digest } from "../core/hashes";
import type { Time } from "../core/time";

export interface Header {
  /** As explorers show it. */
  hash: string;
  /** In the header's own byte order, which is a proof's too. */
  root: string;
  time: Time;
  /** It meets its own target, which a forger may set as low as they like. */
  isMined: boolean;
  /** Forging it would take 2^76 hashes, about as many as a real block. */
  isCostly: boolean;
}

export function readHeader(bytes: Bytes): Header {
  if (bytes.length !== 80) throw new Malformed(`a block header has 80 bytes, and this has ${bytes.length}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const hash = toHex(digest("SHA-256", digest("SHA-256", bytes)).reverse());
  // The target is a signed 24-bit number times a power of 256.
  const [mantissa, exponent] = [view.getUint32(72, true) & 0xffffff, view.getUint8(75)];
  const target = mantissa > 0x7fffff ? 0n : BigInt(mantissa) << BigInt(8 * (exponent - 3));
  const isMined = BigInt(`0x${hash}`) <= target && target < 1n << 256n;
  return {
    hash,
    root: toHex(bytes.subarray(36, 68)),
    time: view.getUint32(68, true) * 1000,
    isMined,
    isCostly: isMined && target < 1n << 180n,
  };
}
