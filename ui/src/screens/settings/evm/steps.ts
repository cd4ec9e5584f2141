import CircleDashed from "@lucide/svelte/icons/circle-dashed";
import type { ContractKind } from "../../../lib/bindings";
import { TONE_ICONS, type Status } from "../../../lib/status";

export function progress(done: boolean): Status {
  return done
    ? { word: "Done", tone: "good", icon: TONE_ICONS.good }
    : { word: "To do", tone: "quiet", icon: CircleDashed };
}

export const CONTRACTS: Record<ContractKind, [name: string, detail: string]> = {
  universal: ["UniversalAnchor", "Recommended. Batches, with public workspace and record-type tags."],
  record: ["RecordAnchor", "The earlier, simpler design."],
};
