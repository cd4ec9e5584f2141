import type { ChainSummary, RecordType } from "./bindings";

/** Record types under their domains, both in the order given. */
export function byDomain(types: RecordType[]): { domain: string; types: RecordType[] }[] {
  const domains = [...new Set(types.map((type) => type.domain))];
  return domains.map((domain) => ({ domain, types: types.filter((type) => type.domain === domain) }));
}

/** The kinds of chain that hold the operator's records, in the order that they are listed. */
export const SUBJECT_KINDS = ["aircraft", "person", "company"] as const;

/** Puts N9 before N10. */
export const byName = new Intl.Collator("en", { numeric: true }).compare;

const fold = (text: string) =>
  text
    .normalize("NFD")
    .replace(/[\p{M}\s-]/gu, "")
    .toLowerCase();

/** The chains whose name or detail holds the text, whatever its case, accents, spaces and hyphens. */
export function matching(chains: ChainSummary[], text: string): ChainSummary[] {
  const wanted = fold(text);
  return chains.filter(({ name, detail, serial, former }) =>
    [name, detail, serial, former].some((text) => fold(text ?? "").includes(wanted)),
  );
}
