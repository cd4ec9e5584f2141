import { bytesToHex, concatBytes, hexToBytes } from "@noble/hashes/utils.js";
import { Malformed } from "./errors";

export type Bytes = Uint8Array<ArrayBuffer>;

export const toHex: (bytes: Uint8Array) => string = bytesToHex;
export const fromHex = hexToBytes as (hex: string) => Bytes;
export const concat = concatBytes as (...parts: Uint8Array[]) => Bytes;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export const utf8 = (text: string) => encoder.encode(text);
export const lossyText = (bytes: Uint8Array) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

export function strictText(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    throw new Malformed("it is not UTF-8");
  }
}

export const equal = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, at) => byte === b[at]);

export const toBase64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** Takes only the one spelling: padded, with no spaces and no stray bits. */
export function fromBase64(text: string, length?: number): Bytes {
  const binary = text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text) ? atob(text) : undefined;
  if (binary === undefined || btoa(binary) !== text || binary.length !== (length ?? binary.length)) {
    throw new Malformed(length ? `expected ${length} bytes in base64` : "expected base64");
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** One byte more than `most` is read, so that the parser can tell that the file is too long. */
export const readStart = async (file: Blob, most: number) =>
  new Uint8Array(await file.slice(0, most + 1).arrayBuffer());

/** Gives a file to `take` in pieces, waiting for it after each. */
export async function eachPiece(file: Blob, take: (piece: Bytes) => void | Promise<void>) {
  const step = 1 << 20;
  for (let at = 0; at < file.size; at += step) {
    await take(new Uint8Array(await file.slice(at, at + step).arrayBuffer()));
  }
}
