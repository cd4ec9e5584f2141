import { inWords, type Time } from "../core/time";
import type { Check } from "./checks";

export type Verdict = "verified" | "unproven" | "altered";
export type Outcome = "passed" | "failed" | "not_made";
export type Layer = "rfc3161" | "ots" | "evm";

export interface Fault {
  check: Check;
  /** A clause. The report puts the place in front of it. */
  cause: string;
  chain?: number;
  seq?: number;
  checkpoint?: number;
  file?: string;
  expected?: string | number;
  found?: string | number;
  /** `gap`: a record is absent just ahead of the one now at `seq`. `or-earlier`: the evidence cannot say which. */
  aim?: "gap" | "or-earlier";
}

export interface Break extends Fault {
  chainName?: string;
  message: string;
}

/** What one piece of outside evidence shows. */
export interface Anchor {
  layer: Layer;
  witness: string;
  /** Why it does or does not give trusted time, as a clause. */
  reason: string;
  /** Set only if it is trusted time. */
  provenAt?: Time;
  /** The time that it states, trusted or not. */
  statedAt?: Time;
  fault?: Fault;
  checkpoint?: number;
  facts?: [string, string][];
}

export interface Report {
  verdict: Verdict;
  summary: string;
  /** The first break of each chain, then those that no record is to blame for. */
  breaks: Break[];
  checks: { check: Check; outcome: Outcome; detail: string }[];
  warnings: string[];
  limits: [string, string][];
  anchors: Anchor[];
}

export const brokenAnchor = (layer: Layer, witness: string, fault: Omit<Fault, "check">): Anchor => ({
  layer,
  witness,
  reason: fault.cause,
  fault: { ...fault, check: layer },
});

export function describe({ layer, provenAt, reason }: Anchor): string {
  if (provenAt === undefined) return `No trusted time: ${reason}.`;
  return `By ${layer === "ots" ? "about " : ""}${inWords(provenAt)}: ${reason}.`;
}

export const REVOCATION =
  "This page has no network, so it cannot learn whether the authority's certificate was revoked. " +
  "A compromised key would void all of its timestamps.";
