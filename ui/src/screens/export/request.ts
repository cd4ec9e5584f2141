import type { ExportRequest } from "../../lib/bindings";
import { isDay } from "../../lib/format";

export const SAFETY_REPORT = "safety_report";

export type Form = {
  chainScope: "aircraft" | "chosen";
  chains: number[];
  typeScope: "all" | "chosen";
  /** Never holds safety reports: `safetyReports` alone decides about those. */
  types: string[];
  safetyReports: boolean;
  originals: boolean;
  from: string;
  to: string;
};

export function blankForm(): Form {
  return {
    chainScope: "aircraft",
    chains: [],
    typeScope: "all",
    types: [],
    safetyReports: false,
    originals: false,
    from: "",
    to: "",
  };
}

export function dateFaults(form: Form): { from: string | null; to: string | null } {
  const [from, to] = [form.from.trim(), form.to.trim()];
  const fault = (day: string) => (day === "" || isDay(day) ? null : "Use YYYY-MM-DD.");
  const reversed = isDay(from) && isDay(to) && to < from;
  return { from: fault(from), to: reversed ? "Before the start." : fault(to) };
}

/**
 * The request, or a sentence on what the form still lacks. An empty list in a request means "all", so an empty
 * choice must never be sent: it would disclose the most when the user has ticked the least.
 */
export function toRequest(form: Form): ExportRequest | string {
  const chains = form.chainScope === "chosen" ? [...form.chains] : [];
  const types = form.typeScope === "chosen" ? [...form.types, ...(form.safetyReports ? [SAFETY_REPORT] : [])] : [];
  if (form.chainScope === "chosen" && chains.length === 0) return "Choose at least one chain.";
  if (form.typeScope === "chosen" && types.length === 0) return "Choose at least one record type.";
  if (Object.values(dateFaults(form)).some(Boolean)) return "Correct the dates, or leave them empty.";
  return {
    chains,
    types,
    safetyReports: form.safetyReports,
    originals: form.originals,
    from: form.from.trim() || null,
    to: form.to.trim() || null,
  };
}

/** The list with the item added, or taken out if it was there. */
export function toggled<T>(list: T[], item: T): T[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
