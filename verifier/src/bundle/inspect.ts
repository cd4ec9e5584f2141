// Reads a bundle once, and makes every check that does not depend on what the user trusts.
import { idOf } from "../core/ed25519";
import { count } from "../core/words";
import { Findings } from "../report/findings";
import type { Unjudged } from "./anchors";
import { Blocks, type Examiner } from "./blocks";
import { KEYS_CHAIN } from "./catalog";
import { type Chain, Chains } from "./chains";
import { type Checkpoint, readCheckpoints } from "./checkpoints";
import { checkHeads, checkInclusion, checkLogIsFull, checkOpenings } from "./completeness";
import type { Container } from "./container";
import { checkAttachments, checkScope, withheldIn } from "./disclosure";
import { Files, type Progress } from "./files";
import type { Keys } from "./keys";
import { MANIFEST, type Manifest } from "./manifest";
import { isNoteSignedBy } from "./note";

const RECORDS = "records.jsonl";

export interface Work {
  examiner: Examiner;
  progress: Progress;
}

export interface Inspection {
  manifest: Manifest;
  chains: Chain[];
  keys: Keys;
  anchors: Unjudged[];
  findings: Findings;
}

export async function inspectBundle(container: Container, { examiner, progress }: Work): Promise<Inspection> {
  const findings = new Findings();
  const files = new Files(container, findings, progress);
  const manifest = await files.manifest();
  const checkpoints = await readCheckpoints(manifest.checkpoint, files, findings);
  const final = checkpoints.find(({ note }) => note.log.size === manifest.checkpoint);

  const reader = new Chains(final?.heads, findings);
  for (const number of [KEYS_CHAIN, ...manifest.scope.chains]) reader.chain(number);
  const blocks = new Blocks(examiner, final?.note.log, (line) => reader.take(line));
  const read = await files.stream(RECORDS, (piece) => blocks.push(piece));
  if (!read) findings.fail({ check: "files", file: RECORDS, cause: "it is missing" });
  await blocks.end();
  const { all: chains, keys } = reader;

  checkScope(chains, manifest.scope, findings);
  for (const chain of chains) checkHeads(chain, checkpoints, manifest.checkpoint, findings);
  for (const checkpoint of checkpoints) await checkSigner(checkpoint, reader, findings);
  if (final) checkLogIsFull(chains, final.note, findings);
  if (!keys.maySign(manifest.key, manifest.checkpoint)) {
    findings.fail({ check: "manifest", file: MANIFEST, cause: "its key was not in use at the final checkpoint" });
  }
  await checkAttachments(chains, files, findings);
  await files.finish();
  if (final) checkInclusion(chains, findings);
  checkOpenings(chains, findings);
  checkIdentity(keys, manifest, findings);

  stateRecordChecks(chains, reader.unreadable, findings);
  stateCheckpointChecks(checkpoints.length, !!final, findings);
  return { manifest, chains, keys, findings, anchors: checkpoints.flatMap(({ anchors }) => anchors) };
}

async function checkSigner({ note }: Checkpoint, { workspace = note.workspace, keys }: Chains, findings: Findings) {
  const place = { check: "checkpoint", checkpoint: note.log.size } as const;
  if (workspace !== note.workspace) {
    return findings.fail({
      ...place,
      cause: "it is from another workspace",
      expected: workspace,
      found: note.workspace,
    });
  }
  for (const key of keys.signersOf(note.log.size)) if (await isNoteSignedBy(note, key)) return;
  findings.fail({ ...place, cause: "no key that was then in use signed it as it stands" });
}

function checkIdentity({ first }: Keys, { workspace }: Manifest, findings: Findings) {
  if (!first) {
    findings.fail({ check: "key", chain: KEYS_CHAIN, seq: 0, cause: "the record that adds the first key is missing" });
  } else if (idOf(first.key) !== workspace) {
    const cause = "its records are not from the workspace that the manifest names";
    findings.fail({ check: "key", cause, expected: workspace, found: idOf(first.key) });
  }
}

function stateRecordChecks(chains: Chain[], unreadable: number, findings: Findings) {
  const total = chains.reduce((sum, { lines }) => sum + lines.length, 0);
  const disclosed = chains.reduce((sum, chain) => sum - withheldIn(chain), total);
  const details = [
    ["entry", `${count(total, "record")} in format 1.`],
    ["sequence", `${count(chains.length, "chain")}, each counted from 0 without a gap.`],
    ["body", `Both digests worked out again for ${count(disclosed, "disclosed record")}.`],
    ["hash", `Worked out again for ${count(total, "record")}.`],
    ["hash3", `Worked out again for ${count(total, "record")}.`],
    ["signature", `${count(total, "Ed25519 signature")} checked.`],
    ["key", "Every record's key was in use at its place in the log."],
    ["inclusion", "Every record leads to the root that the final checkpoint signs."],
  ] as const;
  for (const [check, detail] of details) findings.pass(check, detail);
  if (total > 0 && unreadable === 0) return;
  const obstacle = total > 0 ? `${count(unreadable, "record")} could not be read.` : "There are no records to check.";
  for (const check of [...details.map(([check]) => check), "scope" as const]) findings.skip(check, obstacle);
}

function stateCheckpointChecks(readable: number, hasFinal: boolean, findings: Findings) {
  const earlier = count(readable - 1, "earlier checkpoint");
  findings.pass("checkpoint", `${count(readable, "checkpoint")} checked.`);
  findings.pass("heads", `Every chain's length and last record match ${count(readable, "checkpoint")}.`);
  findings.pass("consistency", readable > 1 ? `The log continues ${earlier}.` : "There is only one checkpoint.");
  if (hasFinal) return;
  for (const check of ["inclusion", "heads", "consistency"] as const) {
    findings.skip(check, "The final checkpoint could not be read.");
  }
}
