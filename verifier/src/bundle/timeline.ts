// What the anchors prove about when each record existed.
import { DAY, HOUR, inWords, parseTime, type Time } from "../core/time";
import { count, listed } from "../core/words";
import type { Findings } from "../report/findings";
import { type Anchor, describe, REVOCATION } from "../report/report";
import { isSystem } from "./catalog";
import type { Chain } from "./chains";
import type { Line } from "./line";

export type Placed = Anchor & { checkpoint: number };

export class Timeline {
  /** Sizes and times both rise, so the first step past an index has the earliest time that covers it. */
  readonly #steps: { size: number; time: Time }[] = [];

  constructor(anchors: Placed[]) {
    for (const { checkpoint: size, provenAt: time } of anchors.toSorted((a, b) => b.checkpoint - a.checkpoint)) {
      if (time !== undefined && time < (this.#steps.at(-1)?.time ?? Infinity)) this.#steps.push({ size, time });
    }
    this.#steps.reverse();
  }

  provenAt(index: number): Time | undefined {
    let [low, high] = [0, this.#steps.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#steps[middle]?.size ?? 0) > index) high = middle;
      else low = middle + 1;
    }
    return this.#steps[low]?.time;
  }

  /** Whether a record's proven time is far from its stated time of sealing. A block's time can be hours out. */
  drift({ index, entry }: Line): "late" | "early" | undefined {
    const proven = this.provenAt(index);
    if (proven === undefined || isSystem(entry.type)) return undefined;
    const delay = proven - parseTime(entry.recordedAt);
    return delay > 7 * DAY ? "late" : delay < -3 * HOUR ? "early" : undefined;
  }
}

export const DRIFTS = {
  late: "first timestamped over 7 days after the stated time of sealing. Only the later time is proven.",
  early: "timestamped before the stated time of sealing, so the operator's clock was wrong.",
};

export function warnOfDrift(chains: Chain[], timeline: Timeline, findings: Findings) {
  const drifts = chains.flatMap(({ lines }) => lines.flatMap((line) => (line && timeline.drift(line)) ?? []));
  for (const [drift, words] of Object.entries(DRIFTS)) {
    const records = drifts.filter((it) => it === drift).length;
    if (records > 0) findings.warn(`${count(records, "record")} ${records === 1 ? "was" : "were"} ${words}`);
  }
}

/** Gives each layer its row, and the sentence for the final checkpoint's trusted time if it has any. */
export function stateTime(anchors: Placed[], finalSize: number, now: Time, findings: Findings): string | undefined {
  const merit = ({ provenAt, checkpoint, statedAt }: Placed) =>
    4 * Number(provenAt !== undefined) + 2 * Number(checkpoint === finalSize) + Number(statedAt !== undefined);
  const ranked = anchors.toSorted((a, b) => merit(b) - merit(a) || b.checkpoint - a.checkpoint);
  const onFinal = ranked.filter(({ checkpoint }) => checkpoint === finalSize);
  const times = onFinal.flatMap(({ provenAt }) => provenAt ?? []).sort((a, b) => a - b);
  const [first, newest = now] = [times[0], times.at(-1)];

  for (const layer of ["rfc3161", "ots", "evm"] as const) {
    const best = ranked.find((anchor) => anchor.layer === layer);
    if (!best) continue;
    const reach = best.checkpoint === finalSize ? "" : ` It reaches only to checkpoint ${best.checkpoint}.`;
    const isTrusted = best.provenAt !== undefined;
    findings[isTrusted && first !== undefined ? "pass" : "skip"](layer, describe(best) + reach);
    if (isTrusted && layer === "rfc3161") findings.skip("revocation", REVOCATION);
  }

  if (first === undefined) {
    const nearest = onFinal.find(({ layer, statedAt }) => layer === "rfc3161" && statedAt) ?? onFinal[0];
    const why = nearest ? `: ${nearest.reason}` : "";
    findings.lack(nearest?.layer ?? "rfc3161", `The newest records have no trusted time${why}.`);
    return undefined;
  }
  if (now - newest > 30 * DAY) {
    const age = count(Math.floor((now - newest) / DAY), "day");
    findings.warn(`The newest timestamp is ${age} old. Records made since then would not show here.`);
  }
  const trusted = onFinal.filter(({ provenAt }) => provenAt !== undefined);
  const about = trusted.every(({ layer, provenAt }) => layer === "ots" || provenAt !== first) ? "about " : "";
  const witnesses = [...new Set(trusted.map(({ witness }) => witness))].sort();
  return `Unchanged since ${about}${inWords(first)}, witnessed by ${listed(witnesses)}.`;
}
