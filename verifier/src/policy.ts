// What the person verifying brings from outside the evidence. Nothing else is trusted but the pinned roots.
import { type Header, readHeader } from "./bitcoin/header";
import { fromHex, readStart } from "./core/bytes";
import { idOf } from "./core/ed25519";
import { Malformed, orRefuse } from "./core/errors";
import type { Time } from "./core/time";
import { quoted } from "./core/words";
import { type Certificate, readCertificates } from "./rfc3161/certificate";

/** A block that the user says is on Bitcoin's main chain. */
export interface Vouched {
  hash: string;
  height?: number;
  header?: Header;
}

export interface Policy {
  roots: Certificate[];
  /** Fingerprints, as 32 hex digits. */
  signers: string[];
  blocks: Vouched[];
  now: Time;
}

const items = (text: string) => text.split(/[\n,;]/).flatMap((item) => item.trim() || []);

/** One fingerprint or public key to a line, in any case and spacing. */
export function readSigners(text: string): string[] {
  return items(text).map((item) => {
    const digits = item.replace(/[\s:-]/g, "").toLowerCase();
    if (/^[0-9a-f]{32}$/.test(digits)) return digits;
    if (/^[0-9a-f]{64}$/.test(digits)) return idOf(digits);
    throw new Malformed(`${quoted(item)} is not 32 hex digits, or a public key of 64`);
  });
}

/** One `HASH`, `HEIGHT:HASH` or `HEIGHT:HEADER` to a line. */
export function readBlocks(text: string): Vouched[] {
  const hashes = new Map<number, string>();
  return items(text).map((item) => {
    const [, digits, hex = ""] = /^(?:(\d{1,15})\s*:\s*)?([0-9a-f]{64}|[0-9a-f]{160})$/.exec(item.toLowerCase()) ?? [];
    if (digits === undefined) {
      if (hex.length === 64) return { hash: hex };
      throw new Malformed(`${quoted(item)} is not a block hash, HEIGHT:HASH or HEIGHT:HEADER`);
    }
    const header = hex.length === 160 ? readHeader(fromHex(hex)) : undefined;
    const [height, hash] = [Number(digits), header?.hash ?? hex];
    if ((hashes.get(height) ?? hash) !== hash) throw new Malformed(`two blocks are given for height ${height}`);
    hashes.set(height, hash);
    return { hash, height, header };
  });
}

export async function readCertificateFiles(files: File[]): Promise<Certificate[]> {
  const read = async (file: File) => {
    const bytes = await readStart(file, 16 << 20);
    const remedy = "Remove it, and add a certificate in PEM or DER form.";
    return orRefuse(() => readCertificates(bytes), `${quoted(file.name)} cannot be used`, remedy);
  };
  return (await Promise.all(files.map(read))).flat();
}
