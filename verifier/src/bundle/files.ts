// A bundle's files. Each is held to the manifest as it is read, so the bytes that are hashed are the bytes that are used.
import { type Bytes, toHex } from "../core/bytes";
import { startDigest } from "../core/hashes";
import { inWords, parseTime } from "../core/time";
import { count, quoted } from "../core/words";
import type { Findings } from "../report/findings";
import { type Container, refuse, type Sink } from "./container";
import { isManifestSigned, MANIFEST, type Manifest, readManifest, SIGNATURE } from "./manifest";

export const MOST_WHOLE_BYTES = 64 << 20;

/** Told of each piece that is read. It may hold up the reading, or throw to end it. */
export type Progress = (done: number, total: number) => void | Promise<void>;

/** What desktops and office programs leave in a folder. */
const isLitter = (path: string) =>
  /(^|\/)(__MACOSX(\/|$)|(\._|~\$|\.~lock)[^/]*$)/.test(path) ||
  /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/i.test(path);

/** Takes off the folder that the bundle was packed inside, if there is one. */
function unwrap(container: Container): Container {
  const names = [...container.keys()].filter((name) => !isLitter(name));
  const [manifest] = names.filter((name) => `/${name}`.endsWith(`/${MANIFEST}`)).sort((a, b) => a.length - b.length);
  if (manifest === undefined) throw refuse(`it has no ${MANIFEST}`);
  const folder = manifest.slice(0, -MANIFEST.length);
  const outside = names.find((name) => !name.startsWith(folder));
  if (outside) throw refuse(`beside the bundle in ${quoted(folder)} are other files, such as ${quoted(outside)}`);
  const inside = [...container].filter(([name]) => name.startsWith(folder));
  return new Map(inside.map(([name, stored]) => [name.slice(folder.length), stored]));
}

export class Files {
  readonly #present: Container;
  readonly #total: number;
  readonly #hashed = new Set<string>();
  #listed = new Map<string, string>();
  #done = 0;

  constructor(
    container: Container,
    private readonly findings: Findings,
    private readonly progress: Progress,
  ) {
    this.#present = unwrap(container);
    this.#total = [...this.#present.values()].reduce((sum, { size }) => sum + size, 0);
  }

  /** Comes first, as it gives the list that the other files are held to. */
  async manifest(): Promise<Manifest> {
    const bytes = (await this.read(MANIFEST)) ?? new Uint8Array();
    const manifest = readManifest(bytes);
    const signature = await this.read(SIGNATURE);
    if (!signature) {
      this.findings.fail({ check: "manifest", file: SIGNATURE, cause: "it is missing" });
    } else if (await isManifestSigned(manifest, bytes, signature)) {
      this.findings.pass("manifest", `It gives its time of export as ${inWords(parseTime(manifest.exportedAt))}.`);
    } else {
      this.findings.fail({ check: "manifest", file: MANIFEST, cause: "its signature does not hold" });
    }
    this.#listed = manifest.files;
    // These two are read before there is a list. If they are on it, they are read again.
    this.#hashed.clear();
    return manifest;
  }

  /** The files under a folder that are both listed and present, in order. */
  under(folder: string): string[] {
    return [...this.#listed.keys()].filter((name) => name.startsWith(folder) && this.#present.has(name)).sort();
  }

  /** Gives nothing if the file is absent. */
  async stream(file: string, take?: Sink): Promise<{ sha384: string; size: number } | undefined> {
    const stored = this.#present.get(file);
    if (!stored) return undefined;
    const hasher = startDigest("SHA-384");
    let size = 0;
    await stored.read(async (piece) => {
      hasher.update(piece);
      size += piece.length;
      await take?.(piece);
      await this.progress((this.#done += piece.length), this.#total);
    });
    const [expected, found] = [this.#listed.get(file), toHex(hasher.digest())];
    if (expected !== undefined && expected !== found) {
      this.findings.fail({ check: "files", file, expected, found, cause: "it differs from the manifest's digest" });
    }
    this.#hashed.add(file);
    return { sha384: found, size };
  }

  async read(file: string): Promise<Bytes | undefined> {
    const size = this.#present.get(file)?.size ?? 0;
    if (size > MOST_WHOLE_BYTES) throw refuse(`${quoted(file)} is over the limit of 64 MiB`);
    const bytes = new Uint8Array(size);
    let length = 0;
    const read = await this.stream(file, (piece) => {
      bytes.set(piece, length);
      length += piece.length;
    });
    return read && bytes.subarray(0, length);
  }

  /** Hashes the files that nothing else has read, and checks that the list and the container agree. */
  async finish() {
    const fail = (file: string, cause: string) => this.findings.fail({ check: "files", file, cause });
    for (const file of [...this.#listed.keys()].sort()) {
      if (!this.#hashed.has(file) && !(await this.stream(file))) fail(file, "it is in the manifest, but missing");
    }
    for (const file of [...this.#present.keys()].sort()) {
      const belongs = this.#listed.has(file) || file === MANIFEST || file === SIGNATURE || isLitter(file);
      if (!belongs) fail(file, "it is not in the manifest, so it was added later");
    }
    this.findings.pass("files", `${count(this.#listed.size, "file")} hashed. There are no others.`);
  }
}
