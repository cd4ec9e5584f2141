// Whether the bundle shows all that its scope promises: bodies, and their attachments.
import { count, quoted } from "../core/words";
import type { Findings } from "../report/findings";
import { isSystem } from "./catalog";
import type { Chain } from "./chains";
import type { Files } from "./files";
import type { Entry } from "./line";
import type { Scope } from "./manifest";

// A month stands for all of its days. These only have to sort as its first and last day would.
const earliest = (date: string) => `${date}-01`.slice(0, 10);
const latest = (date: string) => `${date}-31`.slice(0, 10);

function isSelected({ type, date }: Entry, { types, from, to }: Scope): boolean {
  const overlaps = !date || ((!from || latest(date) >= earliest(from)) && (!to || earliest(date) <= latest(to)));
  return isSystem(type) || (overlaps && (types?.includes(type) ?? true));
}

/** A record and its corrections are in scope together. Otherwise a bundle could show one and hide its withdrawal. */
function withheldInScope({ lines }: Chain, scope: Scope): number[] {
  const originals: number[] = [];
  const wanted = new Set<number | undefined>();
  lines.forEach((line, seq) => {
    originals.push(originals[line?.entry.supersedes ?? seq] ?? seq);
    if (line && isSelected(line.entry, scope)) wanted.add(originals[seq]);
  });
  return lines.flatMap((line, seq) => (line?.isWithheld && wanted.has(originals[seq]) ? seq : []));
}

export const withheldIn = ({ lines }: Chain) => lines.filter((line) => line?.isWithheld).length;

export function checkScope(chains: Chain[], scope: Scope, findings: Findings) {
  const hidden = chains.flatMap((chain) => withheldInScope(chain, scope).map((seq) => ({ chain: chain.number, seq })));
  if (hidden[0]) {
    const first = `#${hidden[0].seq} of chain ${hidden[0].chain}`;
    findings.lack(
      "scope",
      `The bundle withholds ${count(hidden.length, "record")} in its scope, starting at ${first}.`,
    );
  }
  const outside = chains.reduce((sum, chain) => sum + withheldIn(chain), 0);
  findings.pass("scope", `Nothing in scope is withheld. Withheld outside it: ${count(outside, "record")}.`);
}

export async function checkAttachments(chains: Chain[], files: Files, findings: Findings) {
  const folders = new Map<string, { file: string; sha384: string; size: number }[]>();
  for (const file of files.under("attachments/")) {
    const [folder = "", read] = [file.split("/")[1], await files.stream(file)];
    if (read) (folders.get(folder) ?? folders.set(folder, []).get(folder))?.push({ file, ...read });
  }
  const unclaimed = new Map(folders);
  let claimed = 0;
  for (const { number: chain, lines } of chains) {
    lines.forEach((line, seq) => {
      for (const { name, sha384, size } of line?.body?.attachments ?? []) {
        claimed++;
        unclaimed.delete(sha384);
        const copies = folders.get(sha384);
        const wrong = copies?.find((copy) => copy.sha384 !== sha384 || copy.size !== size);
        if (!copies) {
          findings.lack("attachments", `The bundle lacks ${quoted(name)}, attached to #${seq} of chain ${chain}.`);
        } else if (wrong) {
          const cause = `its attachment ${quoted(name)} is not the file that was sealed`;
          const [expected, found] = wrong.sha384 === sha384 ? [size, wrong.size] : [sha384, wrong.sha384];
          findings.fail({ check: "attachments", chain, seq, file: wrong.file, cause, expected, found });
        }
      }
    });
  }
  const [stray] = [...unclaimed.values()].flat();
  if (stray) findings.warn(`Nothing vouches for files such as ${quoted(stray.file)}: no disclosed record names them.`);
  if (claimed > 0) findings.pass("attachments", `${count(claimed, "attachment")} hashed.`);
}
