// The types of record that the format gives a meaning, and every type's name in words.
import { capital } from "../core/words";

export const KEYS_CHAIN = 0;
export const CHAIN_KINDS = ["activity", "aircraft", "person", "company"];

export const isKeyType = (type: string) =>
  ["key_added", "key_retired", "key_revoked", "history_restored"].includes(type);
export const namesChain = (type: string) => type === "chain_opened" || type === "chain_renamed";
export const isSystem = (type: string) => isKeyType(type) || namesChain(type);

/** The types that an operator imports. Another writer may use others. */
const LABELS = new Map([
  ["work_order", "Work order"],
  ["inspection", "Inspection"],
  ["ad_compliance", "AD compliance"],
  ["sb_compliance", "SB compliance"],
  ["discrepancy", "Discrepancy"],
  ["mel_deferral", "MEL deferral"],
  ["form_337", "Form 337"],
  ["part_install", "Part installation"],
  ["part_removal", "Part removal"],
  ["flight_log", "Flight log"],
  ["eapis_filing", "eAPIS filing"],
  ["weight_balance", "Weight and balance"],
  ["frat_assessment", "Flight risk assessment"],
  ["dispatch_release", "Dispatch release"],
  ["safety_report", "Safety report"],
  ["investigation", "Investigation"],
  ["corrective_action", "Corrective action"],
  ["training_record", "Training record"],
  ["currency_check", "Currency check"],
]);

export const label = (type: string) => LABELS.get(type) ?? capital(type.replaceAll("_", " "));

/** A long list says less than naming the few types that it leaves out. */
export function typesInWords(types: string[] | null): string {
  if (!types) return "All";
  const leftOut = [...LABELS.keys()].filter((type) => !types.includes(type));
  if (leftOut.length > 0 && leftOut.length <= 3) return `All standard types except: ${leftOut.map(label).join(", ")}`;
  return types.map(label).join(", ") || "None";
}
