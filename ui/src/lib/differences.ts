import { diffWordsWithSpace } from "diff";

export type Run = { text: string; differs: boolean };

/** Beyond this many edits two texts have little in common, and marking each word would not help. */
const MOST_EDITS = 200;

/** Both texts in runs, with the words that only one of them has marked. */
export function differences(before: string, after: string): { before: Run[]; after: Run[] } {
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MOST_EDITS }) ?? [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ];
  const without = (other: "added" | "removed") =>
    parts
      .filter((part) => !part[other] && part.value !== "")
      .map(({ value, added, removed }) => ({ text: value, differs: added || removed }));
  return { before: without("added"), after: without("removed") };
}
