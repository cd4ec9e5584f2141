import { type Bytes, concat, fromBase64, lossyText, utf8 } from "../core/bytes";
import { isSigned } from "../core/ed25519";
import { attempt, Malformed, orNothing, Refusal } from "../core/errors";
import { parseJson } from "../core/json";
import * as is from "../core/shape";
import { refuse } from "./container";

export const MANIFEST = "manifest.json";
export const SIGNATURE = "manifest.sig";

const sha384 = is.hex(48);
const shape = is.object({
  workspace: is.hex(16),
  exportedAt: is.time,
  key: is.hex(32),
  // Sizes have 64 bits. No note can be read for one that a double cannot hold, so it fails there.
  checkpoint: is.upTo(2 ** 64),
  scope: is.object({
    chains: is.list(is.chainNumber),
    types: is.optional(is.list(is.text)),
    from: is.optional(is.date),
    to: is.optional(is.date),
  }),
  files: (value, name) =>
    new Map(Object.entries(is.anyObject(value, name)).map(([path, it]) => [path, sha384(it, "a file's digest")])),
});

export type Manifest = ReturnType<typeof shape>;
export type Scope = Manifest["scope"];

export function readManifest(bytes: Bytes): Manifest {
  const manifest = attempt(() => {
    const value = is.anyObject(parseJson(bytes), "it");
    if (value.format !== "tailproof-bundle") throw new Malformed("it is not that of a Tailproof bundle");
    const version = is.whole(value.v, "the format version");
    if (version === 0) throw new Malformed("there is no format 0");
    if (version === 1) return shape(value, "it");
    throw new Refusal(`This bundle is in format ${version}, and this page reads format 1.`, "Get a newer verify.html.");
  });
  if (manifest instanceof Malformed) throw refuse(`${MANIFEST} cannot be read, as ${manifest.message}`);
  return manifest;
}

export async function isManifestSigned(manifest: Manifest, bytes: Bytes, signatureFile: Bytes): Promise<boolean> {
  const signature = orNothing(() => fromBase64(lossyText(signatureFile).trim(), 64));
  return !!signature && isSigned(manifest.key, concat(utf8("tailproof/v1/manifest\n"), bytes), signature);
}
