import type { ChainSummary, RecordType } from "./bindings";

/** Record types under their domains, both in the order given. */
export function byDomain(types: RecordType[]): { domain: string; types: RecordType[] }[] {
  const domains = [...new Set(types.map((type) => type.domain))];
  return domains.map((domain) => ({ domain, types: types.filter((type) => type.domain === domain) }));
}

const fold = (text: string) =>
  text
    .normalize("NFD")
    .replace(/[\p{M}\s-]/gu, "")
    .toLowerCase();

/** The chains whose name or detail holds the text, whatever its case, accents, spaces and hyphens. */
export function matching(chains: ChainSummary[], text: string): ChainSummary[] {
  const wanted = fold(text);
  return chains.filter(({ name, detail }) => fold(name).includes(wanted) || fold(detail ?? "").includes(wanted));
}
