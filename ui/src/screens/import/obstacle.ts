import type { ImportSummary } from "../../lib/bindings";

export const FLEET_LIST = "fleet_list";

/** What one added row is called. */
export const noun = ({ documents, mapping }: ImportSummary): string =>
  mapping.type === FLEET_LIST ? "aircraft record" : documents ? "document" : "record";

/** Why this cannot be sealed yet, or null if it can. */
export function obstacle(summary: ImportSummary, sample: boolean): string | null {
  const { mapping, added, advice, rejected } = summary;
  if (sample) return "The sample fleet is discarded when it closes. Create a workspace to seal your own records.";
  if (!mapping.type && !mapping.typeColumn) return "Choose the record type above before sealing.";
  if (mapping.dateOrderGuessed) return "Choose the date order above before sealing.";
  if (added > 0 || advice.isNewMapping) return null;
  if (rejected.length > 0 && summary.duplicates === 0)
    return "No row can be sealed. Check the columns above, or mend the file.";
  return "All that can be sealed is sealed already. There is nothing to add.";
}
