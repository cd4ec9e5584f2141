// Adds what the user trusts to an inspection, and gives the verdict.
import { idOf } from "../core/ed25519";
import { fingerprint } from "../core/words";
import type { Policy } from "../policy";
import type { Findings } from "../report/findings";
import type { Report } from "../report/report";
import type { Chain } from "./chains";
import type { Inspection } from "./inspect";
import type { Keys } from "./keys";
import type { Manifest } from "./manifest";
import { type Placed, stateTime, Timeline, warnOfDrift } from "./timeline";

export interface Identity {
  operator: string;
  fingerprint: string;
  standing: "confirmed" | "unconfirmed" | "different";
}

export interface BundleReport extends Report {
  identity?: Identity;
  manifest: Manifest;
  chains: Chain[];
  timeline: Timeline;
}

const LIMITS: Report["limits"] = [
  [
    "Who made it",
    "A workspace can be opened in any name, and a retired key can still sign another history from before it was " +
      "retired. Ask the operator for their fingerprint by another route, and enter it.",
  ],
  [
    "That it is as old as it says",
    "A timestamp sets the latest time at which a record can have been written, not the date written in it. " +
      "Whoever holds the key could write a new history and timestamp it today.",
  ],
  [
    "That there is nothing more",
    "Each chain is whole as the operator signed it at the proven time. Newer records, another chain or another " +
      "workspace would not show here.",
  ],
  [
    "That it is true",
    "A seal shows that a record has not changed since its import. It is not a signature under 14 CFR 43.9.",
  ],
];

export async function concludeBundle(inspection: Inspection, policy: Policy): Promise<BundleReport> {
  const { manifest, chains, keys } = inspection;
  const findings = inspection.findings.copy();

  const anchors: Placed[] = [];
  for (const { checkpoint, file, turn, judge } of inspection.anchors) {
    const anchor = await judge(policy);
    if (anchor.fault) findings.fail({ ...anchor.fault, check: anchor.layer, checkpoint, file }, turn);
    anchors.push({ ...anchor, checkpoint });
  }
  anchors.sort((a, b) => b.checkpoint - a.checkpoint);
  const timeline = new Timeline(anchors);

  const identity = identify(keys, policy.signers, findings);
  warnOfDrift(chains, timeline, findings);
  const proven = stateTime(anchors, manifest.checkpoint, policy.now, findings);
  const names = new Map(chains.map(({ number, name }) => [number, name]));
  const report = findings.conclude(proven, (chain) => names.get(chain));
  return { ...report, limits: LIMITS, anchors, identity, manifest, chains, timeline };
}

function identify({ first, unendorsed }: Keys, signers: string[], findings: Findings): Identity | undefined {
  if (!first) return undefined;
  for (const id of unendorsed.map(idOf).filter((id) => !signers.includes(id))) {
    const advice = "Confirm that fingerprint with the operator, and enter it too.";
    findings.lack("key", `The key ${fingerprint(id)} added itself, as happens after a key is lost. ${advice}`);
  }
  const id = idOf(first.key);
  const [shown, operator] = [fingerprint(id), first.operator];
  if (signers.includes(id)) {
    findings.pass("signer", `${shown} is one that you entered.`);
    return { operator, fingerprint: shown, standing: "confirmed" };
  }
  if (signers.length === 0) {
    findings.skip("signer", `${shown} is not confirmed. Ask the operator for theirs, and enter it.`);
    return { operator, fingerprint: shown, standing: "unconfirmed" };
  }
  findings.lack("signer", `The bundle's fingerprint, ${shown}, is not one that you entered.`);
  return { operator, fingerprint: shown, standing: "different" };
}
