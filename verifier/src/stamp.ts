// A lone RFC 3161 token or OpenTimestamps proof, checked against a file or a digest.
import { judgeProof } from "./bitcoin/judge";
import type { Proof } from "./bitcoin/proof";
import { eachPiece, toHex } from "./core/bytes";
import { Refusal } from "./core/errors";
import { digestLength, type HashName, startDigest } from "./core/hashes";
import { inWords } from "./core/time";
import type { Policy } from "./policy";
import { Findings } from "./report/findings";
import { type Anchor, describe, type Report, REVOCATION } from "./report/report";
import type { Certificate } from "./rfc3161/certificate";
import { judgeToken, type Step, STEPS } from "./rfc3161/judge";
import type { Reply } from "./rfc3161/token";

/** What was stamped: the file itself, or its digest as the user typed it. */
export type Stamped = Blob | string;

const LIMITS: Report["limits"] = [
  ["Anything but a latest time", "The bytes existed by then. When they were written, and by whom, is not shown."],
  ["That they are true", "A timestamp is given for any digest, without a look at what it stands for."],
];

/** A file is hashed once, however often the user changes what they trust. */
const digests = new WeakMap<Blob, { hash: HashName; digest: Promise<string> }>();

async function hashFile(file: Blob, hash: HashName): Promise<string> {
  const hasher = startDigest(hash);
  await eachPiece(file, (piece) => void hasher.update(piece));
  return toHex(hasher.digest());
}

async function digestOf(stamped: Stamped, hash: HashName): Promise<string> {
  if (typeof stamped !== "string") {
    const known = digests.get(stamped);
    const digest = known?.hash === hash ? known.digest : hashFile(stamped, hash);
    digests.set(stamped, { hash, digest });
    return digest;
  }
  // A digest made with another hash says nothing either way, so it must not read as an alteration.
  const [digits, length] = [stamped.replace(/\s/g, "").toLowerCase(), digestLength(hash) * 2];
  if (digits.length === length && /^[0-9a-f]*$/.test(digits)) return digits;
  throw new Refusal(
    `This stamps a ${hash} digest, which is ${length} hex digits. The digest that you entered is not.`,
    "Enter a digest made with that hash, or choose the stamped file itself.",
  );
}

function reportOn(anchor: Anchor, findings: Findings): Report {
  const { provenAt, layer, witness } = anchor;
  const about = layer === "ots" ? "about " : "";
  const proven =
    provenAt === undefined ? undefined : `Existed by ${about}${inWords(provenAt)}, witnessed by ${witness}.`;
  return { ...findings.conclude(proven), limits: LIMITS, anchors: [anchor] };
}

export async function checkToken(
  file: string,
  reply: Reply,
  stamped: Stamped,
  extra: Certificate[],
  policy: Policy,
): Promise<Report> {
  const { anchor, stoppedAt, expires } = await judgeToken(
    reply,
    (hash) => digestOf(stamped, hash),
    extra,
    policy.roots,
  );
  const findings = new Findings();
  let stopped = false;
  for (const step of Object.keys(STEPS) as Step[]) {
    if (stopped) findings.skip(step, "It depends on an earlier check.");
    else if (step !== stoppedAt) findings.pass(step, STEPS[step]);
    else if (anchor.fault) findings.fail({ ...anchor.fault, file });
    else findings.lack(step, describe(anchor));
    stopped ||= step === stoppedAt;
  }
  findings.skip("revocation", REVOCATION);
  if (expires !== undefined && expires < policy.now) {
    findings.warn(`The authority's certificate ended on ${inWords(expires)}. That does not affect the proven time.`);
  }
  return reportOn(anchor, findings);
}

export async function checkProof(file: string, proof: Proof, stamped: Stamped, policy: Policy): Promise<Report> {
  const anchor = judgeProof(proof, await digestOf(stamped, proof.hash), new Map(), policy.blocks);
  const findings = new Findings();
  if (anchor.fault) findings.fail({ ...anchor.fault, file });
  else if (anchor.provenAt === undefined) findings.lack("ots", describe(anchor));
  else findings.pass("ots", describe(anchor));
  if (proof.hash === "SHA-1") {
    const weakness = "It stamps a SHA-1 digest, which two files can share. It can date the digest, but not a file.";
    if (typeof stamped === "string") findings.warn(weakness);
    else findings.lack("strength", weakness);
  }
  return reportOn(anchor, findings);
}
