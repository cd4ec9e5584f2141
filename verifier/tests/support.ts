import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import type { BundleReport } from "../src/bundle/conclude";
import { examine } from "../src/bundle/line";
import { Refusal } from "../src/core/errors";
import { type Inputs, judge, NO_INPUTS, open } from "../src/evidence";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

/** Real evidence, which is kept outside the repository. */
export const corpus = resolve(repository, process.env.TAILPROOF_CORPUS ?? "../shared/corpus");
export const lacksCorpus = !existsSync(corpus);

export function corpusJson<T>(path: string, otherwise: T): T {
  if (!lacksCorpus) return JSON.parse(readFileSync(join(corpus, path), "utf8")) as T;
  if (process.env.CI === "true") throw new Error(`There is no corpus at ${corpus}. Set TAILPROOF_CORPUS.`);
  process.stderr.write(`SKIPPED: ${path}, as there is no corpus at ${corpus}\n`);
  return otherwise;
}

/** A folder that lasts as long as the test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tailproof-verifier-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, contents: string | Uint8Array) => {
    writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
  return { folder, write };
}

/** Checks evidence as the page does, but in this process. */
export async function check(name: string, bytes: Uint8Array, inputs: Partial<Inputs> = {}) {
  const work = { examiner: { width: 2, examine }, progress: () => undefined };
  try {
    const evidence = await open({ name, file: new Blob([new Uint8Array(bytes)]) }, work);
    return (await judge(evidence, { ...NO_INPUTS, ...inputs }, Date.UTC(2026, 6, 2))) as BundleReport;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** "verified", "unproven: scope", "altered: hash 2 #3" or "refused". The check named is the one that decided. */
export function gist(answer: Awaited<ReturnType<typeof check>>): string {
  if (answer instanceof Refusal) return "refused";
  const [first] = answer.breaks;
  if (first)
    return `altered: ${[first.check, first.chain, first.seq === undefined ? undefined : `#${first.seq}`].join(" ").trim()}`;
  const lacking = answer.checks.find(({ outcome }) => outcome === "not_made");
  return answer.verdict === "verified" ? "verified" : `unproven: ${lacking?.check}`;
}
