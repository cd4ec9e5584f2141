// The rules for one record, given the record before it. Each function gives its first fault.
import { parseTime } from "../core/time";
import type { Fault } from "../report/report";
import { CHAIN_KINDS, isKeyType, KEYS_CHAIN, namesChain } from "./catalog";
import { type Line, type Link, textField } from "./line";

type Values = [expected: string | number, found: string | number] | [];

const fault =
  (check: Fault["check"]) =>
  (cause: string, ...[expected, found]: Values): Fault => ({ check, cause, expected, found });

export function orderFault(chain: number, seq: number, before: Line | undefined, line: Line): Fault | undefined {
  const [{ entry, index }, wrong] = [line, fault("sequence")];
  if (entry.seq !== seq) return wrong("it is missing, or another record has taken its place", seq, entry.seq);
  if (entry.chain !== chain) return wrong("it names another chain", chain, entry.chain);
  if (!before) return undefined;
  if (index <= before.index) return wrong("it is not later in the log than the record before it");
  const [sealed, sealedBefore] = [entry.recordedAt, before.entry.recordedAt];
  const goesBack = sealed !== sealedBefore && parseTime(sealed) < parseTime(sealedBefore);
  return goesBack ? wrong("its time of sealing is earlier than that of the record before it") : undefined;
}

export function sealFaults(line: Line, computed: Link): (Fault | false | undefined)[] {
  const cause = "hash does not follow from its entry and the record before";
  return [
    line.hash !== computed.hash && fault("hash")(`its SHA-384 ${cause}`, computed.hash, line.hash),
    line.hash3 !== computed.hash3 && fault("hash3")(`its SHA3-256 ${cause}`, computed.hash3, line.hash3),
    line.bodyFault,
    !line.isSigned && fault("signature")("the key that it names did not sign it"),
  ];
}

export function formFault(chain: number, workspace: string, { entry, body }: Line): Fault | undefined {
  const [opens, wrong] = [entry.type === "chain_opened", fault("entry")];
  if (entry.v !== 1) return wrong("it is not in format 1", 1, entry.v);
  if (entry.workspace !== workspace) return wrong("it is from another workspace", workspace, entry.workspace);
  if ((entry.supersedes ?? -1) >= entry.seq) return wrong("it corrects a record that does not come before it");
  if (isKeyType(entry.type) !== (chain === KEYS_CHAIN)) return wrong("its type does not belong in this chain");
  if (chain !== KEYS_CHAIN && opens !== (entry.seq === 0))
    return wrong("a chain opens at its first record, and only there");
  if (!body || !namesChain(entry.type)) return undefined;
  if (opens && !CHAIN_KINDS.includes(textField(body, "kind") ?? "")) return wrong("it opens a chain of no known kind");
  return textField(body, "name") === undefined ? wrong("it gives the chain no name") : undefined;
}
