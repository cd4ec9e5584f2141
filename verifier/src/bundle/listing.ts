// The records of a bundle, for showing.
import type { Json, JsonObject } from "../core/json";
import { shorten } from "../core/words";
import type { Break } from "../report/report";
import { isSystem, KEYS_CHAIN, label } from "./catalog";
import type { Chain } from "./chains";
import type { Line } from "./line";

export interface Row {
  chain: Chain;
  seq: number;
  line: Line;
  /** The later records that correct or withdraw this one. */
  replacedBy?: Row[];
}

export type Integrity = "intact" | "break" | "after-break" | "in-doubt";

export const chainName = ({ name, number }: Chain) => name ?? `Chain ${number}`;

export function rowsOf(chains: Chain[]): Row[] {
  return chains.flatMap((chain) => {
    const rows = chain.lines.map((line, seq): Row | undefined => line && { chain, seq, line });
    for (const row of rows) {
      const replaced = rows[row?.line.entry.supersedes ?? -1];
      if (row && replaced) (replaced.replacedBy ??= []).push(row);
    }
    return rows.filter((row) => row !== undefined);
  });
}

/** A record is in doubt if it rests on something altered: the keys, a file, or an unknown part of its chain. */
export function integrityOf({ chain, seq }: Row, breaks: Break[]): Integrity {
  const own = breaks.find((found) => found.chain === chain.number);
  if (own?.seq !== undefined && seq >= own.seq) return seq === own.seq ? "break" : "after-break";
  const isVague = own && (own.seq === undefined || own.aim === "or-earlier");
  const isShared = (found: Break) => found !== own && (found.chain === undefined || found.chain === KEYS_CHAIN);
  return isVague || breaks.some(isShared) ? "in-doubt" : "intact";
}

export function cells(json: string): [string, string][] {
  const text = (value: Json) => (typeof value === "string" ? value : value === null ? "" : JSON.stringify(value));
  return Object.entries(JSON.parse(json) as JsonObject).map(([name, value]) => [name, text(value)]);
}

/** One line to know a record by: its wordiest field if it has prose, or else its first few. */
export function summaryOf(fields: string): string {
  const filled = cells(fields).filter(([, text]) => text.trim() !== "");
  const [prose] = filled
    .filter(([, text]) => text.split(/\s+/, 3).length > 2)
    .sort((a, b) => b[1].length - a[1].length);
  const firstFew = filled.slice(0, 6).map(([name, text]) => `${name}: ${text}`);
  return shorten(prose?.[1] ?? firstFew.join(" · "), 200);
}

export interface Filter {
  text: string;
  chain?: number;
  withSystem: boolean;
}

/** Every word must be somewhere in the record, in any case. */
export function matcher({ text, chain, withSystem }: Filter): (row: Row) => boolean {
  const pattern = (word: string) => new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");
  const words = text.split(/\s+/).filter(Boolean);
  const tests = words.map((word) => ({ plain: pattern(word), inJson: pattern(JSON.stringify(word).slice(1, -1)) }));
  return (row) => {
    const { entry, body, isWithheld } = row.line;
    if ((chain ?? row.chain.number) !== row.chain.number || (!withSystem && isSystem(entry.type))) return false;
    return tests.every(({ plain, inJson }) => {
      if (body && (inJson.test(body.fields) || body.attachments.some(({ name }) => plain.test(name)))) return true;
      const marks = `#${row.seq} ${entry.date ?? ""} ${isWithheld ? "withheld" : ""}`;
      return plain.test(`${chainName(row.chain)} ${label(entry.type)} ${marks}`);
    });
  };
}
