// Decides what a token proves. The steps run in order, and the first that is not met decides.
import { type HashName, hexDigest } from "../core/hashes";
import { inWords, type Time } from "../core/time";
import { quoted } from "../core/words";
import type { Anchor, Fault } from "../report/report";
import { verify } from "./algorithms";
import type { Certificate } from "./certificate";
import { findPath } from "./path";
import { type Reply, type Token, TST_INFO } from "./token";

/** Each step, with what it shows when it passes. */
export const STEPS = {
  granted: "The file holds a token.",
  imprint: "The digest in it is that of the data.",
  token_signature: "The authority signed the digest and the time.",
  certificate: "The token names its certificate, whose only purpose is timestamping.",
  path: "Every certificate up to the root was valid at the token's time.",
  strength: "Nothing depends on SHA-1.",
};
export type Step = keyof typeof STEPS;

export interface Judgement {
  anchor: Anchor;
  /** The step that was not met, if any. */
  stoppedAt?: Step;
  /** When the signer's certificate ends, if it is trusted. */
  expires?: Time;
}

const UNCONFIRMED = "Unconfirmed authority";
const UNSUPPORTED = "its key type, key size or signature scheme is one that this page cannot check";

function factsOf(token: Token): [string, string][] {
  return [
    ["Time stated", inWords(token.time)],
    [`Digest (${token.hash ?? "unknown hash"})`, token.imprint],
    ["Serial number", token.serial],
    ["Policy", token.policy],
  ];
}

/** `extra` certificates may complete a path, and earn no trust. */
export async function judgeToken(
  reply: Reply,
  digestWith: (hash: HashName) => string | Promise<string>,
  extra: Certificate[],
  roots: Certificate[],
): Promise<Judgement> {
  const about = "refusal" in reply ? {} : { statedAt: reply.time, facts: factsOf(reply) };
  const base = { layer: "rfc3161" as const, witness: UNCONFIRMED, ...about };
  const unmet = (stoppedAt: Step, reason: string, more?: Partial<Anchor>): Judgement => ({
    stoppedAt,
    anchor: { ...base, reason, ...more },
  });
  const broken = (check: Step, cause: string, values?: Partial<Fault>) =>
    unmet(check, cause, { fault: { check, cause, ...values } });

  if ("refusal" in reply) return unmet("granted", reply.refusal);
  const { signer, hash, imprint, time } = reply;

  if (!hash) return unmet("imprint", "it stamps a digest made with a hash that this page does not know");
  const expected = await digestWith(hash);
  if (expected !== imprint) return broken("imprint", "the timestamp is for other bytes", { expected, found: imprint });

  // RFC 5652 §5.6.
  if (!signer.hash) return unmet("token_signature", UNSUPPORTED);
  if (signer.contentType !== TST_INFO || signer.messageDigest !== hexDigest(signer.hash, reply.content)) {
    return broken("token_signature", "the timestamp differs from what the authority signed");
  }
  const others = [...reply.certificates, ...extra];
  const { id, certificateIds } = signer;
  const candidates = [...others, ...roots].filter((it) =>
    "keyId" in id ? it.keyId === id.keyId : it.issuerAndSerial === id.issuerAndSerial,
  );
  const named = candidates.find(({ der }) => certificateIds.every((it) => hexDigest(it.hash, der) === it.digest));
  const certificate = named ?? candidates[0];
  if (!certificate) return unmet("token_signature", "the signer's certificate is not in the token or with it");
  const holds = await verify(certificate.key, signer.scheme, signer.signed, signer.signature);
  if (holds === undefined) return unmet("token_signature", UNSUPPORTED);
  if (!holds) return broken("token_signature", "the authority's signature does not hold");

  // Without a signed identifier, the certificate could be swapped for another around the same key.
  if (certificateIds.length === 0) return unmet("certificate", "it does not name its signer's certificate");
  if (!named) return broken("certificate", "the certificate is not the one that the authority named");
  if (named.unfit) return unmet("certificate", `the certificate ${quoted(named.name)} ${named.unfit}`);
  if (reply.hasCriticalExtension) return unmet("certificate", "it has a critical extension that is not known here");

  const path = await findPath(named, others, roots, time);
  if ("obstacle" in path) return unmet("path", path.obstacle);

  const known = {
    witness: path.authority,
    facts: [["Signed by", named.name], ...factsOf(reply)],
  } satisfies Partial<Anchor>;
  if (hash === "SHA-1") return unmet("strength", "it stamps a SHA-1 digest, which two files can share", known);
  if (path.usesSha1 || signer.hash === "SHA-1" || signer.scheme?.hash === "SHA-1") {
    return unmet("strength", "it is signed with SHA-1, which is too weak to prove a time alone", known);
  }
  const anchor = { ...base, ...known, provenAt: time, reason: `a valid token from ${path.authority}` };
  return { anchor, expires: named.notAfter };
}
