// Looks for certificates that lead from a signer to a trusted root, as of the token's own time.
import { inWords, type Time } from "../core/time";
import { quoted } from "../core/words";
import { verify } from "./algorithms";
import type { Certificate } from "./certificate";

/** By the SHA-256 of the root's `SubjectPublicKeyInfo`. */
const PINNED: Record<string, string> = {
  "59df317bfa9f4f0ab7ca514d7772296aa2c765b87664d08b96e57399e364729c": "DigiCert",
  a4db8668c6796ebf476ddc5ace453a9260dbd4dbb09f51ecec9a839003824795: "Sectigo",
  eb4993efa9b089e593418aa893f8e93a7374d810e52fcbe01e7f1d7e92a6d024: "Apple",
};

const MOST_SIGNATURES = 100;
const MOST_CERTIFICATES = 8;

/** `authority` comes from the trusted root, since the other names are the sender's to choose. */
export type Path = { authority: string; usesSha1: boolean } | { obstacle: string };

export async function findPath(
  signer: Certificate,
  others: Certificate[],
  roots: Certificate[],
  time: Time,
): Promise<Path> {
  const isAdded = ({ id }: Certificate) => roots.some((root) => root.id === id);
  const second = Math.floor(time / 1000) * 1000;
  const outOfDate = ({ name, notBefore, notAfter }: Certificate) =>
    second < notBefore || second > notAfter
      ? `the certificate ${quoted(name)} was not valid on ${inWords(time)}`
      : undefined;

  const cannotIssue = (issuer: Certificate, authoritiesBelow: number) => {
    // Anyone can wrap a pinned key in a certificate, so only the key counts.
    if (PINNED[issuer.keyDigest]) return undefined;
    const mayIssue = isAdded(issuer) || authoritiesBelow <= (issuer.depth ?? -1);
    return mayIssue ? outOfDate(issuer) : `the certificate ${quoted(issuer.name)} may not issue the one below it`;
  };

  const lapsed = outOfDate(signer);
  if (lapsed) return { obstacle: lapsed };

  const pool = [...new Map([...roots, ...others].map((certificate) => [certificate.id, certificate])).values()];
  let obstacle = `${quoted(signer.name)} does not lead to a root that you trust`;
  let budget = MOST_SIGNATURES;

  const climb = async (top: Certificate, below: Certificate[], allowSha1: boolean): Promise<string | undefined> => {
    const authority = PINNED[top.keyDigest] ?? (isAdded(top) ? top.name : undefined);
    if (authority !== undefined) return authority;
    const path = [...below, top];
    if (path.length === MOST_CERTIFICATES || (top.scheme?.hash === "SHA-1" && !allowSha1)) return undefined;
    for (const issuer of pool.filter((it) => it.subject === top.issuer && !path.some(({ id }) => id === it.id))) {
      if (budget-- <= 0) break;
      if (!(await verify(issuer.key, top.scheme, top.signed, top.signature))) continue;
      const reason = cannotIssue(issuer, below.length);
      obstacle = reason ?? obstacle;
      const reached = reason ? undefined : await climb(issuer, path, allowSha1);
      if (reached !== undefined) return reached;
    }
    return undefined;
  };

  // A weak cross-certificate must not spoil a token that also has a sound path.
  for (const usesSha1 of [false, true]) {
    const authority = await climb(signer, [], usesSha1);
    if (authority !== undefined) return { authority, usesSha1 };
  }
  return { obstacle };
}
