import type { ImportSummary } from "../../lib/bindings";

/** Why a previewed file cannot be sealed, or null if it can. */
export function obstacle(summary: ImportSummary, sample: boolean): string | null {
  if (sample) return "The sample fleet takes no imports. Create a workspace to seal your own records.";
  if (summary.mapping.dateOrderGuessed) return "Choose the date order above before sealing.";
  if (summary.added > 0) return null;
  if (summary.rejected.length > 0) return "No row can be sealed. Check the columns above, or correct the file.";
  return summary.rows > 0 ? "Every row is already sealed. There is nothing to add." : "The file has no rows.";
}
