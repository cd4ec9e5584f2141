// The two forms that a bundle arrives in: a ZIP, or the folder that one unpacks to.
import { BlobReader, configure, type Entry, type FileEntry, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import { type Bytes, eachPiece, lossyText } from "../core/bytes";
import { messageOf, Refusal } from "../core/errors";
import { quoted } from "../core/words";

export type Sink = (piece: Bytes) => void | Promise<void>;

export interface Stored {
  size: number;
  read(take: Sink): Promise<void>;
}

/** By path, with `/` between the parts. */
export type Container = Map<string, Stored>;

const MOST_FILES = 250_000;
const MOST_SWELLING = 200;
const ALWAYS_ALLOWED_BYTES = 256 << 20;

configure({ useWebWorkers: false, chunkSize: 1 << 19 });

export const refuse = (cause: string) =>
  new Refusal(
    `This bundle cannot be checked: ${cause}.`,
    "Choose the bundle as it was exported, or the folder that it unpacks to. If it is damaged, ask for another copy.",
  );

function add(container: Container, name: string, stored: Stored) {
  // With two files under one name, this page could read one and a person the other.
  if (container.has(name)) throw refuse(`it holds two files named ${quoted(name)}`);
  if (container.set(name, stored).size > MOST_FILES) throw refuse("it holds far more files than any bundle");
}

/**
 * Many programs cut a name at a NUL, and some ignore the extra field that respells one in Unicode. Either way, what
 * passes here as litter could be unpacked over a file that was checked.
 */
function hasAnotherName({ filename, rawFilename }: Entry): boolean {
  const isAscii = rawFilename.every((byte) => byte < 0x80);
  return rawFilename.includes(0) || filename.includes("\0") || (isAscii && lossyText(rawFilename) !== filename);
}

export async function openZip(file: Blob): Promise<Container> {
  const reader = new ZipReader(new BlobReader(file), { filenameValidation: "tolerant" });
  const [container, folders]: [Container, Set<string>] = [new Map(), new Set()];
  let unpacked = 0;
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      // Some Windows tools write backslashes, and some Unix ones a leading dot.
      const name = entry.filename.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
      if (name.startsWith("/") || name.split("/").includes("..")) {
        throw refuse(`the name ${quoted(name)} leads out of its folder`);
      }
      if (hasAnotherName(entry)) throw refuse(`other programs would unpack ${quoted(name)} under another name`);
      unpacked += entry.uncompressedSize;
      if (unpacked > Math.max(ALWAYS_ALLOWED_BYTES, file.size * MOST_SWELLING)) {
        throw refuse("it unpacks to far more than any bundle of its size");
      }
      // The name decides what is a folder. An attribute that said so could hide a file from the checks.
      if (name !== "" && !name.endsWith("/")) add(container, name, zipped(name, entry as FileEntry));
      else if (folders.has(entry.filename)) throw refuse(`it holds two folders named ${quoted(name)}`);
      else folders.add(entry.filename);
    }
  } catch (error) {
    throw error instanceof Refusal ? error : refuse(`it is not a ZIP file, or is cut short (${messageOf(error)})`);
  }
  return container;
}

function zipped(name: string, entry: FileEntry): Stored {
  const size = entry.uncompressedSize;
  const read = async (take: Sink) => {
    let length = 0;
    // What stopped the reader on this side, as against damage to the ZIP.
    let stopped = undefined as { cause: unknown } | undefined;
    const write = async (piece: Bytes) => {
      try {
        // The limit on swelling went by the stated sizes, so each file is held to its own.
        if ((length += piece.length) > size) throw refuse(`${quoted(name)} is larger than the ZIP states`);
        await take(piece);
      } catch (cause) {
        stopped = { cause };
        throw cause;
      }
    };
    try {
      await entry.getData(new WritableStream({ write }), { checkCrc32: true, checkLocalFilename: true });
    } catch (error) {
      if (!stopped) throw refuse(`${quoted(name)} cannot be unpacked (${messageOf(error)})`);
    }
    if (stopped) throw stopped.cause;
  };
  return { size, read };
}

export function openFolder(files: File[]): Container {
  const container: Container = new Map();
  for (const file of files) {
    const name = file.webkitRelativePath.split("/").slice(1).join("/");
    add(container, name, { size: file.size, read: (take) => eachPiece(file, take) });
  }
  return container;
}
