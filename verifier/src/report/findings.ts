// Gathers what the checks find. The verdict is drawn here and nowhere else.
import { shorten } from "../core/words";
import { type Check, CHECKS } from "./checks";
import type { Break, Fault, Report } from "./report";

const MOST_LOOSE_FAULTS = 20;
const MOST_NOTES = 50;

type Named = (chain: number) => string | undefined;

/** Of two faults in one chain, whether the newer one points closer to where the trouble starts. */
function isCloser(fault: Fault, known: Fault): boolean {
  const vagueness = ({ seq, aim }: Fault) => (seq === undefined ? 2 : aim === "or-earlier" ? 1 : 0);
  const position = ({ seq = 0, aim }: Fault) => (aim === "gap" ? seq - 0.5 : seq);
  return (vagueness(fault) - vagueness(known) || position(fault) - position(known)) < 0;
}

function worded(fault: Fault, named: Named): Break {
  const { chain, seq, file, checkpoint, cause } = fault;
  const chainName = chain === undefined ? undefined : shorten(named(chain) ?? `Chain ${chain}`, 80);
  const loose = file ? shorten(file, 200) : checkpoint === undefined ? "The log" : `Checkpoint ${checkpoint}`;
  const place = chainName === undefined ? loose : seq === undefined ? chainName : `${chainName}, record #${seq}`;
  return { ...fault, chainName, message: `${place}: ${cause}.` };
}

export class Findings {
  #state = {
    turn: 0,
    passed: new Map<Check, string>(),
    notMade: new Map<Check, string>(),
    failed: new Map<Check, Fault>(),
    byChain: new Map<number, Fault>(),
    loose: [] as { turn: number; fault: Fault }[],
    lacking: [] as string[],
    warnings: new Set<string>(),
  };

  copy(): Findings {
    const copy = new Findings();
    copy.#state = structuredClone(this.#state);
    return copy;
  }

  /** Holds a place in the order of faults, for a check that is made later. */
  takeTurn(): number {
    return this.#state.turn++;
  }

  /** What the row says, unless something else is found under this check. */
  pass(check: Check, detail: string) {
    this.#state.passed.set(check, detail);
  }

  /** A check that could not be made, and that the verdict can do without. */
  skip(check: Check, detail: string) {
    if (!this.#state.notMade.has(check)) this.#state.notMade.set(check, detail);
  }

  /** A check that could not be made, which leaves the evidence unproven. */
  lack(check: Check, detail: string) {
    this.skip(check, detail);
    if (this.#state.lacking.length < MOST_NOTES) this.#state.lacking.push(detail);
  }

  warn(warning: string) {
    this.#state.warnings.add(warning);
  }

  fail(fault: Fault, turn = this.takeTurn()) {
    const { failed, byChain, loose } = this.#state;
    if (!failed.has(fault.check)) failed.set(fault.check, fault);
    if (fault.chain === undefined) {
      loose.push({ turn, fault });
      loose.sort((a, b) => a.turn - b.turn).splice(MOST_LOOSE_FAULTS);
      return;
    }
    const known = byChain.get(fault.chain);
    if (!known || isCloser(fault, known)) byChain.set(fault.chain, fault);
  }

  get blamesAChain(): boolean {
    return this.#state.byChain.size > 0;
  }

  /** `proven` is the sentence that states the trusted time. Without one, nothing is called verified. */
  conclude(proven: string | undefined, named: Named = () => undefined): Omit<Report, "limits" | "anchors"> {
    const { passed, notMade, failed, byChain, loose, lacking, warnings } = this.#state;
    const breaks = [...[...byChain].sort(([a], [b]) => a - b).map(([, fault]) => fault), ...loose.map((it) => it.fault)]
      .sort((a, b) => Number(a.seq === undefined) - Number(b.seq === undefined))
      .map((fault) => worded(fault, named));

    const checks = (Object.keys(CHECKS) as Check[]).flatMap((check): Report["checks"] => {
      const [fault, obstacle, detail] = [failed.get(check), notMade.get(check), passed.get(check)];
      if (fault) return [{ check, outcome: "failed", detail: worded(fault, named).message }];
      if (obstacle) return [{ check, outcome: "not_made", detail: obstacle }];
      return detail ? [{ check, outcome: "passed", detail }] : [];
    });

    const rest = { breaks, checks, warnings: [...new Set([...lacking.slice(breaks[0] ? 0 : 1), ...warnings])] };
    if (breaks[0]) return { verdict: "altered", summary: breaks[0].message, ...rest };
    if (proven && lacking.length === 0) return { verdict: "verified", summary: proven, ...rest };
    return { verdict: "unproven", summary: `No alteration was found. ${lacking[0] ?? "No time is proven."}`, ...rest };
  }
}
