// Holds the chains, once they are all read, to what the checkpoints say of them.
import { count, quoted } from "../core/words";
import type { Findings } from "../report/findings";
import type { Fault } from "../report/report";
import type { Chain } from "./chains";
import type { Checkpoint, Head } from "./checkpoints";
import type { Line } from "./line";
import type { Note } from "./note";

/** `length` records of the chain come under the checkpoint, and `last` is the newest. */
function headFault(head: Head, size: number, length: number, last: Line | undefined): Omit<Fault, "check"> | undefined {
  const signs = `checkpoint ${size} gives this chain ${count(head.length, "record")}`;
  const lengths = { expected: head.length, found: length };
  if (length < head.length) return { seq: length, aim: "gap", cause: `it is missing, as ${signs}`, ...lengths };
  if (length > head.length) return { seq: head.length, cause: `it is one too many, as ${signs}`, ...lengths };
  const differs = (["hash", "hash3"] as const).find((hash) => last?.[hash] !== head[hash]);
  if (!differs) return undefined;
  const cause = `it, or a record before it, is not what checkpoint ${size} signed`;
  return { seq: Math.max(length - 1, 0), aim: "or-earlier", cause, expected: head[differs], found: last?.[differs] };
}

/** `checkpoints` are smallest first. */
export function checkHeads({ number, lines }: Chain, checkpoints: Checkpoint[], finalSize: number, findings: Findings) {
  let [length, last]: [number, Line?] = [0];
  for (const { note, heads } of checkpoints) {
    const { size } = note.log;
    // No record may lie beyond the final checkpoint, but that is for the proofs of inclusion to say.
    while (length < lines.length && (lines[length]?.index ?? 0) < size) last = lines[length++] ?? last;
    if (!heads) continue;

    const fail = (fault?: Omit<Fault, "check">) =>
      fault && findings.fail({ ...fault, check: "heads", chain: number, checkpoint: size });
    const [head, wasOpen] = [heads.get(number), number < note.heads.size];
    if (head) fail(headFault(head, size, length, last));
    else if (head === null) continue;
    else if (!wasOpen && length > 0) fail({ seq: 0, cause: `checkpoint ${size} covers it, but not its chain` });
    else if (wasOpen || size === finalSize) fail({ cause: `checkpoint ${size} comes without this chain's head` });
  }
}

/** A bundle of every chain must account for every index. A chain that is already blamed says more than this would. */
export function checkLogIsFull(chains: Chain[], final: Note, findings: Findings) {
  const hasEveryChain = chains.length === final.heads.size && chains.every(({ number }, place) => number === place);
  const [expected, found] = [final.log.size, chains.reduce((sum, { lines }) => sum + lines.length, 0)];
  if (hasEveryChain && expected !== found && !findings.blamesAChain) {
    const cause = "it covers records that are in none of its chains";
    findings.fail({ check: "inclusion", checkpoint: expected, cause, expected, found });
  }
}

export function checkInclusion(chains: Chain[], findings: Findings) {
  // When no record at all leads to the root, it is the checkpoint that is from elsewhere.
  if (!chains.some(({ lines }) => lines.some((line) => line?.isInLog))) {
    return findings.fail({ check: "inclusion", cause: "no record leads to the final checkpoint's root" });
  }
  for (const { number, lines } of chains) {
    const seq = lines.findIndex((line) => line && !line.isInLog);
    const cause = "the log has another record in its place";
    if (seq >= 0) findings.fail({ check: "inclusion", chain: number, seq, cause });
  }
}

export function checkOpenings(chains: Chain[], findings: Findings) {
  const titles = new Set<string>();
  let before = -1;
  for (const { number, lines, name, kind } of chains) {
    const opened = lines[0]?.index;
    if (opened !== undefined && opened < before) {
      findings.fail({ check: "sequence", chain: number, seq: 0, cause: "it opens before a chain with a lower number" });
    }
    before = opened ?? -1;
    if (name === undefined) continue;
    const title = `${kind} ${name.toUpperCase()}`;
    if (titles.has(title)) findings.warn(`More than one chain is named ${quoted(name)}.`);
    titles.add(title);
  }
}
