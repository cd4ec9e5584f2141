// Files each line under its chain, and checks it against the record before. After a fault it carries on from the
// hashes as stated, so that one break does not hide the state of the rest.
import { idOf } from "../core/ed25519";
import type { Findings } from "../report/findings";
import { CHAIN_KINDS, KEYS_CHAIN, namesChain } from "./catalog";
import type { Head } from "./checkpoints";
import { refuse } from "./container";
import { Keys } from "./keys";
import { type Examined, type Line, linkAfter, textField } from "./line";
import { formFault, orderFault, sealFaults } from "./rules";

const MOST_UNREADABLE_LINES = 100_000;

export interface Chain {
  number: number;
  name?: string;
  kind?: string;
  /** In the file's order. An unreadable line still takes up a place. */
  lines: (Line | undefined)[];
  /** The newest that could be read. */
  last?: Line;
  nextSeq: number;
}

export class Chains {
  readonly keys: Keys;
  /** As the key of the first record gives it. */
  workspace?: string;
  unreadable = 0;
  readonly #chains = new Map<number, Chain>();
  /** The length of each chain at the final checkpoint, in order of chain. */
  readonly #ends: [number, number][];
  #current = KEYS_CHAIN;
  #above?: Line;

  constructor(
    finalHeads: Map<number, Head | null> | undefined,
    private readonly findings: Findings,
  ) {
    this.keys = new Keys(findings);
    this.#ends = [...(finalHeads ?? [])].map(([chain, head]) => [chain, head?.length ?? 0]);
    this.#ends.sort(([a], [b]) => a - b);
  }

  get all(): Chain[] {
    return [...this.#chains.values()].sort((a, b) => a.number - b.number);
  }

  /** Makes the chain, empty, if no line has been filed under it. */
  chain(number: number): Chain {
    const start = number === KEYS_CHAIN ? { name: "Keys", kind: "keys" } : {};
    const chain = this.#chains.get(number) ?? { number, lines: [], nextSeq: 0, ...start };
    this.#chains.set(number, chain);
    return chain;
  }

  take(examined: Examined) {
    if (typeof examined === "string") this.#takeUnreadable(examined);
    else this.#takeLine(examined);
  }

  /** The chain that the next line should be in: the first, from the current one on, that is short of its head. */
  #due(): number {
    const isShort = ([chain, length]: [number, number]) =>
      chain >= this.#current && (this.#chains.get(chain)?.lines.length ?? 0) < length;
    return this.#ends.find(isShort)?.[0] ?? this.#current;
  }

  #takeUnreadable(cause: string) {
    if (++this.unreadable > MOST_UNREADABLE_LINES) throw refuse("records.jsonl is mostly not records");
    const chain = this.chain(this.#due());
    this.findings.fail({ check: "entry", chain: chain.number, seq: chain.lines.length, cause });
    chain.lines.push(undefined);
    chain.nextSeq++;
    [this.#current, this.#above] = [chain.number, undefined];
  }

  #linkIn(number: number, line: Line) {
    const before = this.#chains.get(number)?.last;
    return line.followsAbove && before && before === this.#above ? line : linkAfter(before, line.entry);
  }

  /** A record whose own hash fails may have had its `chain` edited. If it fits where it stands, it is blamed there. */
  #place(line: Line) {
    const link = this.#linkIn(line.entry.chain, line);
    const due = link.hash === line.hash ? undefined : this.#due();
    const fits = due !== undefined && (this.#chains.get(due)?.nextSeq ?? 0) === line.entry.seq;
    return fits ? { number: due, link: this.#linkIn(due, line) } : { number: line.entry.chain, link };
  }

  #takeLine(line: Line) {
    const { number, link } = this.#place(line);
    const [chain, { entry, body }] = [this.chain(number), line];
    this.workspace ??= idOf(entry.key);
    const keyRule = this.keys.follow(number, line);
    const faults = [
      orderFault(number, chain.nextSeq, chain.last, line),
      ...sealFaults(line, link),
      formFault(number, this.workspace, line),
      keyRule !== undefined && { check: "key" as const, cause: keyRule, found: entry.key },
    ];
    for (const fault of faults) if (fault) this.findings.fail({ ...fault, chain: number, seq: chain.lines.length });

    if (namesChain(entry.type)) chain.name = textField(body, "name") ?? chain.name;
    if (entry.type === "chain_opened") chain.kind = CHAIN_KINDS.find((kind) => kind === textField(body, "kind"));
    chain.lines.push(line);
    [chain.last, chain.nextSeq] = [line, entry.seq + 1];
    [this.#current, this.#above] = [number, line];
  }
}
