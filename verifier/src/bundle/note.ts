// `checkpoint.txt`: a signed note that commits to the log and to where each chain ends.
import { type Bytes, concat, equal, fromBase64, fromHex, strictText, toHex, utf8 } from "../core/bytes";
import { isSigned } from "../core/ed25519";
import { Malformed } from "../core/errors";
import { digest } from "../core/hashes";
import type { Tree } from "../core/merkle";
import * as is from "../core/shape";

export interface Note {
  /** The whole file, which is what gets anchored. */
  bytes: Bytes;
  workspace: string;
  log: Tree;
  heads: Tree;
  signed: Bytes;
  /** Each is a key id of four bytes, then the signature. */
  signatures: Bytes[];
}

const LINES =
  /^tailproof\/v1\/([0-9a-f]{32})\n([1-9]\d*)\n(\S+)\nchains ([1-9]\d*) (\S+)\nprevious (\S+)\ntime (\S+)\n(?=\n)/;

const origin = (workspace: string) => `tailproof/v1/${workspace}`;
const hash = (base64 = "") => toHex(fromBase64(base64, 48));

export function readNote(bytes: Bytes): Note {
  const text = strictText(bytes);
  const [signed, workspace = "", size, root, chains, headsRoot, previous, time] = LINES.exec(text) ?? [];
  if (!signed || !text.endsWith("\n")) throw new Malformed("it is not six lines, a blank line and a signature");
  if (previous !== "none") hash(previous);
  is.time(time, "its time");

  const signatureLines = text.slice(signed.length + 1, -1).split("\n");
  const signatures = signatureLines.flatMap((line) => {
    const [, signer, signature] = /^— ([^ ]*) (.*)$/s.exec(line) ?? [];
    if (signature === undefined) throw new Malformed("a signature line is not a dash, a name and a signature");
    // Other parties may sign a note too.
    return signer === origin(workspace) ? [fromBase64(signature, 68)] : [];
  });
  return {
    bytes,
    workspace,
    log: { size: is.whole(Number(size), "its size"), root: hash(root) },
    heads: { size: is.chainNumber(Number(chains), "its number of chains"), root: hash(headsRoot) },
    signed: utf8(signed),
    signatures,
  };
}

export async function isNoteSignedBy(note: Note, key: string): Promise<boolean> {
  const id = digest("SHA-256", concat(utf8(`${origin(note.workspace)}\n\x01`), fromHex(key))).subarray(0, 4);
  const line = note.signatures.find((signature) => equal(signature.subarray(0, 4), id));
  return !!line && isSigned(key, note.signed, line.subarray(4));
}
