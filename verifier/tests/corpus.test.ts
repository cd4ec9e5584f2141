// Real evidence gets its right answer from the built page.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { inWords } from "../src/core/time";
import { openPage } from "./page.js";
import { corpus, corpusJson, lacksCorpus } from "./support";

type Listed = { file: string | null; expected: string } & Partial<Record<string, string>>;

const tokens = corpusJson<Listed[]>("rfc3161/cases.json", []);
const proofs = corpusJson<Listed[]>("ots/cases.json", []);
const bundles = corpusJson<Listed[]>("bundle/cases.json", []);
const blocks = corpusJson<Record<string, { header_hex: string; time: number }>>("ots/headers.json", {});

const inside = (folder: string) => (name?: string | null) => (name ? [join(corpus, folder, name)] : []);
const another = (digest = "") => (digest.startsWith("0") ? "1" : "0") + digest.slice(1);

describe.skipIf(lacksCorpus)("the corpus", () => {
  let judge: Awaited<ReturnType<typeof openPage>>["judge"];
  beforeAll(async () => {
    const opened = await openPage();
    judge = opened.judge;
    return async () => {
      await opened.close();
      expect(opened.trouble).toEqual([]);
    };
  });

  test("has cases", () => expect([tokens, proofs, bundles].map(({ length }) => length)).not.toContain(0));

  test.each(tokens)("$file is $expected", async ({ file, root, untrusted, digest, expected, tsa, gen_time }) => {
    const paths = inside("rfc3161");
    const given = { file: paths(file).join(), digest: digest ?? "00", certs: paths(untrusted), trust: paths(root) };
    const counts = expected === "valid" && tsa !== "Apple";
    const { verdict, summary } = await judge(given);
    expect(verdict).toBe(counts ? "verified" : expected === "invalid" ? "altered" : "unproven");
    if (tsa === "Apple") expect(summary).toContain("SHA-1");
    if (!counts) return;

    expect(summary).toContain(inWords(Date.parse(gen_time ?? "")));
    expect((await judge({ ...given, digest: another(digest) })).firstBreak?.check).toBe("imprint");
    const isPinned = /root-g4|usertrust/.test(root ?? "");
    expect((await judge({ ...given, trust: [] })).verdict).toBe(isPinned ? "verified" : "unproven");
  });

  test.each(proofs)("$ots is $expected", async ({ ots, file, digest, expected, earliest_height }) => {
    const paths = inside("ots");
    const headers = Object.entries(blocks).map(([height, { header_hex }]) => `${height}:${header_hex}`);
    const given = { file: paths(ots).join(), data: paths(file)[0], digest: digest ?? "00", headers };
    const { verdict, summary } = await judge(given);
    expect(verdict).toBe(digest ? ({ confirmed: "verified", invalid: "altered" }[expected] ?? "unproven") : "refused");
    if (expected !== "confirmed") return;

    expect(summary).toContain(inWords((blocks[earliest_height ?? ""]?.time ?? NaN) * 1000));
    expect((await judge({ ...given, headers: [] })).verdict).toBe("unproven");
    expect((await judge({ ...given, data: undefined, digest: another(digest) })).verdict).toBe("altered");
  });

  test.each(bundles)("$file under $trust is $expected", async ({ file, trust, expected }) => {
    const paths = inside("bundle");
    const answer = await judge({ file: paths(file).join(), trust: paths(trust) });
    expect(answer).toMatchObject({ verdict: expected, firstBreak: null });
  });
});
