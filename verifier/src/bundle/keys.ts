// Which key may sign which part of the log, as chain 0 tells it.
import { idOf, isSound } from "../core/ed25519";
import { inWords, parseTime } from "../core/time";
import { fingerprint } from "../core/words";
import type { Findings } from "../report/findings";
import { KEYS_CHAIN } from "./catalog";
import { type Line, textField } from "./line";

export class Keys {
  /** The workspace's identity, and the operator that it names. */
  first?: { key: string; operator: string };
  /** Later keys that signed their own addition. */
  readonly unendorsed: string[] = [];
  /** The index that added each key, and the one that ended it. */
  readonly #terms = new Map<string, { from: number; to: number }>();
  #highestJudged = -1;

  constructor(private readonly findings: Findings) {}

  maySign(key: string, index: number): boolean {
    const term = this.#terms.get(key);
    return !!term && term.from < index && index <= term.to;
  }

  signersOf(index: number): string[] {
    return [...this.#terms.keys()].filter((key) => this.maySign(key, index));
  }

  /** Applies a record of chain 0, and gives the rule that any record breaks. */
  follow(chain: number, line: Line): string | undefined {
    const { index, entry } = line;
    const [wasKnown, isEntitled] = [this.#terms.has(entry.key), this.maySign(entry.key, index)];
    if (chain === KEYS_CHAIN) {
      // Records are judged as they stream by, so a retirement that came late would let its key pass.
      if (entry.type !== "key_added" && this.#highestJudged > index) {
        return "it is listed after records that come later in the log";
      }
      const broken = this.#apply(line);
      if (broken) return broken;
      if (!wasKnown && this.#terms.has(entry.key)) return undefined;
    } else {
      this.#highestJudged = Math.max(this.#highestJudged, index);
    }
    if (isEntitled) return undefined;
    return wasKnown ? "its key was not in use at that point in the log" : "its key was never added to this workspace";
  }

  #apply(line: Line): string | undefined {
    const { entry, body, index } = line;
    if (!body) return "it is about keys, so its contents may not be withheld";
    const when = inWords(parseTime(entry.recordedAt));
    if (entry.type === "history_restored") {
      this.findings.warn(`On ${when} the operator carried on from an older copy. Some records may have been lost.`);
      return undefined;
    }
    const key = textField(body, "key") ?? "";
    if (!/^[0-9a-f]{64}$/.test(key)) return "it names no valid key";
    if (entry.type === "key_added") return this.#add(key, line);

    const term = this.#terms.get(key);
    if (!term) return "it ends a key that was never added";
    if (entry.type === "key_retired") {
      const active = [...this.#terms.values()].filter(({ to }) => to === Infinity);
      if (active.length === 1 && active[0] === term) return "it retires the last key in use";
    } else {
      this.findings.warn(`The key ${fingerprint(idOf(key))} was revoked on ${when}.`);
    }
    if (term.to === Infinity) term.to = index;
    return undefined;
  }

  #add(key: string, { entry, body, index }: Line): string | undefined {
    if (this.#terms.has(key)) return "it adds a key that was added before";
    if (!isSound(key)) return "it adds a key of small order, or one that is not in canonical form";
    this.#terms.set(key, { from: index, to: Infinity });
    if (this.first) {
      if (key === entry.key) this.unendorsed.push(key);
      return undefined;
    }
    this.first = { key, operator: textField(body, "operator") ?? "" };
    return index === 0 && key === entry.key ? undefined : "the first key must open the log and sign its own record";
  }
}
