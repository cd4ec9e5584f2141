import type { ImportOptions, ImportSummary, RecordType } from "../../lib/bindings";

export type Suggestion = { id: string; text: string; action: string; change: Partial<ImportOptions> };

/** Changes to the options that the file suggests, each for the user to accept with one press. */
export function suggestions(
  { advice, mapping, nearMisses, added, place }: ImportSummary,
  types: RecordType[],
): Suggestion[] {
  const { suggestedType: type, suggestedSubject: subject, drift } = advice;
  const all: Suggestion[] = [];
  if (type) {
    const label = types.find(({ name }) => name === type)?.label ?? "Fleet list";
    all.push({
      id: "type",
      text: `By its names, the type may be: ${label}.`,
      action: "Use this type",
      change: { type },
    });
  }
  if (subject) {
    const text = `No column names the aircraft, but the file's title or name mentions ${subject}.`;
    all.push({ id: "subject", text, action: `Put every row on ${subject}`, change: { subject, subjectColumn: null } });
  }
  if (drift.length > 0 && added > 0) {
    const text = `These columns have come or gone since the last import, so old rows may look new: ${drift.join(", ")}.`;
    all.push({
      id: "drift",
      text,
      action: "Mark them changeable",
      change: { changeable: [...mapping.changeable, ...drift] },
    });
  }
  for (const { written, known, row } of nearMisses) {
    const text = `${written}, first on ${place} ${row}, has no chain and is close to ${known}.`;
    all.push({
      id: "same",
      text,
      action: `File it under ${known}`,
      change: { sameAs: { ...mapping.sameAs, [written]: known } },
    });
  }
  for (const [written, meant] of Object.entries(mapping.sameAs)) {
    const sameAs = Object.fromEntries(Object.entries(mapping.sameAs).filter(([other]) => other !== written));
    all.push({
      id: "apart",
      text: `${written} is taken as a slip for ${meant}.`,
      action: "Keep them apart",
      change: { sameAs },
    });
  }
  return all;
}
