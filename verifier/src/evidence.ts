// The way in. Opening does the work that depends only on the file; judging adds what the user trusts, and is quick.
import { MOST_PROOF_BYTES, type Proof, readProof, startsAsProof } from "./bitcoin/proof";
import { type BundleReport, concludeBundle } from "./bundle/conclude";
import { openFolder, openZip } from "./bundle/container";
import { inspectBundle, type Inspection, type Work } from "./bundle/inspect";
import { lossyText, readStart } from "./core/bytes";
import { orRefuse, Refusal } from "./core/errors";
import { type Policy, readBlocks, readCertificateFiles, readSigners } from "./policy";
import type { Report } from "./report/report";
import { MOST_REPLY_BYTES, readReply, type Reply } from "./rfc3161/token";
import { checkProof, checkToken } from "./stamp";

/** A file, or the files of a folder. */
export type Chosen = { name: string } & ({ file: Blob } | { folder: File[] });

export type Evidence =
  | { kind: "bundle"; inspection: Inspection }
  | { kind: "token"; name: string; reply: Reply }
  | { kind: "proof"; name: string; proof: Proof };

/** The page's fields, as the user left them. */
export interface Inputs {
  signers: string;
  roots: File[];
  blocks: string;
  data: File[];
  digest: string;
  certificates: File[];
}

export const NO_INPUTS: Inputs = { signers: "", roots: [], blocks: "", data: [], digest: "", certificates: [] };

/** The fields of trust that bear on each kind of evidence. The page shows these, and the rest count for nothing. */
export const BEARS_ON: Record<Evidence["kind"], (keyof Inputs)[]> = {
  bundle: ["signers", "roots", "blocks"],
  token: ["roots"],
  proof: ["blocks"],
};

export async function open(chosen: Chosen, work: Work): Promise<Evidence> {
  if ("folder" in chosen) return { kind: "bundle", inspection: await inspectBundle(openFolder(chosen.folder), work) };
  const { name, file } = chosen;
  const bytes = await readStart(file, Math.max(MOST_PROOF_BYTES, MOST_REPLY_BYTES)).catch(() => {
    throw new Refusal("It cannot be read as a file.", "If it is a folder, use “Choose an unpacked folder”.");
  });
  if (/\.zip$/i.test(name) || lossyText(bytes.subarray(0, 2)) === "PK") {
    return { kind: "bundle", inspection: await inspectBundle(await openZip(file), work) };
  }
  const remedy = "Choose a bundle's ZIP, or a .tsr, .tst or .ots file as it was issued.";
  if (/\.ots$/i.test(name) || startsAsProof(bytes)) {
    const proof = orRefuse(() => readProof(bytes), "This is not an OpenTimestamps proof", remedy);
    return { kind: "proof", name, proof };
  }
  const reply = orRefuse(() => readReply(bytes), "This is not a bundle, and not an RFC 3161 timestamp", remedy);
  return { kind: "token", name, reply };
}

/** Gives nothing while a lone timestamp waits for the data that it stamps. */
export async function judge(
  evidence: Evidence,
  inputs: Inputs,
  now: number,
): Promise<Report | BundleReport | undefined> {
  const remedy = "Correct it, or clear the field.";
  const given = <Name extends keyof Inputs>(name: Name) =>
    (BEARS_ON[evidence.kind].includes(name) ? inputs : NO_INPUTS)[name];
  const policy: Policy = {
    signers: orRefuse(() => readSigners(given("signers")), "The fingerprint cannot be read", remedy),
    blocks: orRefuse(() => readBlocks(given("blocks")), "The Bitcoin blocks cannot be read", remedy),
    roots: await readCertificateFiles(given("roots")),
    now,
  };
  if (evidence.kind === "bundle") return concludeBundle(evidence.inspection, policy);

  const [file, digest] = [inputs.data[0], inputs.digest.trim()];
  if (file && digest) throw new Refusal("Both a stamped file and a digest are given.", "Remove one of them.");
  const stamped = file ?? digest;
  if (!stamped) return undefined;
  if (evidence.kind === "proof") return checkProof(evidence.name, evidence.proof, stamped, policy);
  return checkToken(evidence.name, evidence.reply, stamped, await readCertificateFiles(inputs.certificates), policy);
}
