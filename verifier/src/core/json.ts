// JSON with one meaning. `JSON.parse` does the reading; this refuses what it would settle silently.
import canonicalize from "canonicalize";
import { strictText } from "./bytes";
import { Malformed } from "./errors";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [name: string]: Json };

const MOST_VALUES = 500_000;
const MOST_DEPTH = 127;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** RFC 8785. */
export const canonical = (value: unknown) => canonicalize(value) as string;

export function parseJson(bytes: Uint8Array): Json {
  const text = strictText(bytes);
  const written = membersWritten(text);
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch {
    throw new Malformed("it is not JSON");
  }
  // Parsing keeps one member for each name, so a repeated name leaves fewer than were written.
  if (membersKept(value, { values: 0 }) !== written) throw new Malformed("it repeats a member name");
  return value;
}

/** Counts the colons outside strings, and bounds the text before any memory is spent on it. */
function membersWritten(text: string): number {
  let [members, commas, depth] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') at = endOfString(text, at);
    else if (mark === ":") members++;
    else if (mark === "," && ++commas >= MOST_VALUES) throw new Malformed("it holds too many values");
    else if (mark === "]" || mark === "}") depth--;
    else if ((mark === "[" || mark === "{") && ++depth > MOST_DEPTH) throw new Malformed("it is nested too deeply");
  }
  return members;
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let slashes = 0;
    while (text[quote - 1 - slashes] === "\\") slashes++;
    if (slashes % 2 === 0) return quote;
  }
  return text.length;
}

function membersKept(value: Json, seen: { values: number }): number {
  if (++seen.values > MOST_VALUES) throw new Malformed("it holds too many values");
  if (typeof value === "number" && !Number.isFinite(value)) throw new Malformed("a number is out of range");
  if (typeof value === "string") requireWhole(value);
  if (typeof value !== "object" || value === null) return 0;
  const names = Array.isArray(value) ? [] : Object.keys(value);
  names.forEach(requireWhole);
  return Object.values(value).reduce<number>((sum, item) => sum + membersKept(item, seen), names.length);
}

function requireWhole(text: string) {
  if (!text.isWellFormed()) throw new Malformed("a string holds half of a surrogate pair");
}
