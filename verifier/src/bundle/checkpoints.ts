// The `checkpoints/` folder: each note, its proof of consistency with the final one, its heads and its anchors.
import { type Bytes, utf8 } from "../core/bytes";
import { attempt, Malformed } from "../core/errors";
import { parseJson } from "../core/json";
import { merkle } from "../core/merkle";
import * as is from "../core/shape";
import type { Check } from "../report/checks";
import type { Findings } from "../report/findings";
import { readAnchors, type Unjudged } from "./anchors";
import type { Files } from "./files";
import type { Link } from "./line";
import { type Note, readNote } from "./note";

export interface Head extends Link {
  length: number;
}

export interface Checkpoint {
  note: Note;
  /** By chain. Null marks a head whose proof failed. Nothing if the file could not be read. */
  heads?: Map<number, Head | null>;
  anchors: Unjudged[];
}

const headsShape = is.list(
  is.object({ chain: is.chainNumber, length: is.whole, hash: is.hex(48), hash3: is.hex(32), path: is.proof }),
);

/** Those that can be read, smallest first. */
export async function readCheckpoints(finalSize: number, files: Files, findings: Findings): Promise<Checkpoint[]> {
  const folders = new Map<number, string[]>([[finalSize, []]]);
  for (const file of files.under("checkpoints/")) {
    const size = Number(/^checkpoints\/(0|[1-9]\d*)\//.exec(file)?.[1]);
    if (size <= finalSize) (folders.get(size) ?? folders.set(size, []).get(size))?.push(file);
    else findings.fail({ check: "checkpoint", file, cause: "it belongs to no checkpoint up to the final one" });
  }

  const checkpoints: Checkpoint[] = [];
  let final: Note | undefined;
  for (const [size, names] of [...folders].sort(([a], [b]) => b - a)) {
    const required = async <T>(name: string, check: Check, parse: (bytes: Bytes) => T) => {
      const file = `checkpoints/${size}/${name}`;
      const bytes = await files.read(file);
      const value = bytes ? attempt(() => parse(bytes)) : new Malformed("it is missing");
      if (!(value instanceof Malformed)) return value;
      findings.fail({ check, file, checkpoint: size, cause: value.message });
      return undefined;
    };

    const note = await required("checkpoint.txt", "checkpoint", (bytes) => {
      const read = readNote(bytes);
      if (read.log.size !== size) throw new Malformed(`it is for a log of size ${read.log.size}`);
      return read;
    });
    if (!note) continue;
    if (size === finalSize) final = note;
    else if (final) {
      const proof = await required("consistency.json", "consistency", (bytes) => is.proof(parseJson(bytes), "it"));
      if (proof && (note.heads.size > final.heads.size || !merkle.continues(note.log, final.log, proof))) {
        const cause = "the final checkpoint does not continue the history that this one signs";
        findings.fail({ check: "consistency", checkpoint: size, cause });
      }
    }
    const anchors = await readAnchors(note, names, files, findings);
    const given = await required("heads.json", "heads", (bytes) => headsShape(parseJson(bytes), "it"));
    checkpoints.push({ note, anchors, heads: given && proveHeads(given, note, findings) });
  }
  return checkpoints.reverse();
}

function proveHeads(given: ReturnType<typeof headsShape>, note: Note, findings: Findings) {
  const checkpoint = note.log.size;
  const place = { check: "heads", checkpoint, file: `checkpoints/${checkpoint}/heads.json` } as const;
  const heads = new Map<number, Head | null>();
  for (const { chain, length, hash, hash3, path } of given) {
    if (heads.has(chain)) findings.fail({ ...place, cause: `it gives chain ${chain} twice` });
    const leaf = merkle.leaf(utf8(`${chain} ${length} ${hash} ${hash3}`));
    heads.set(chain, merkle.includes(note.heads, chain, leaf, path) ? { length, hash, hash3 } : null);
  }
  // When every head fails, no one chain is to blame.
  const someHold = [...heads.values()].some(Boolean);
  for (const [chain, head] of heads) {
    const cause = `the end given for chain ${chain} is not the one that checkpoint ${checkpoint} signs`;
    if (!head) findings.fail({ ...place, chain: someHold ? chain : undefined, cause });
  }
  return heads;
}
