import { readFileSync } from "node:fs";
import { ed25519 } from "@noble/curves/ed25519.js";
import { afterEach, describe, expect, test, vi } from "vitest";
import { render } from "../build.js";
import { fromBase64, fromHex, utf8 } from "../src/core/bytes";
import { isRecordSigned, isSigned, isSound } from "../src/core/ed25519";
import { Malformed } from "../src/core/errors";
import { canonical, parseJson } from "../src/core/json";
import { merkle } from "../src/core/merkle";
import { isDate, parseTime } from "../src/core/time";
import { readBlocks, readSigners } from "../src/policy";
import { newKey, Tree } from "./forge";
import { corpusJson, lacksCorpus } from "./support";

test("verify.html is what the sources build", async () => {
  const isFresh = readFileSync(new URL("../verify.html", import.meta.url), "utf8") === (await render());
  expect(isFresh, "run `npm run build` in verifier").toBe(true);
});

describe("JSON", () => {
  const { cases } = corpusJson("jcs/jcs.json", { cases: [] as { input: string; output: string }[] });

  test.skipIf(lacksCorpus)("is canonical as the RFC 8785 vectors say", () => {
    expect(cases).not.toHaveLength(0);
    for (const { input, output } of cases) expect(canonical(parseJson(utf8(input)))).toBe(output);
  });

  test.each([
    ["a repeated name", '{"a":1,"b":{"c":1,"c":1}}'],
    ["a name repeated in another spelling", '{"a":1,"\\u0061":2}'],
    ["a repeat after a backslash", '{"a":"\\\\","a":":"}'],
    ["half a surrogate pair", '["\\ud800"]'],
    ["half a pair in a name", '{"\\udc00":1}'],
    ["a number out of range", "1e999"],
    ["a byte order mark", "\ufeff{}"],
    ["deep nesting", "[".repeat(128) + "]".repeat(128)],
    ["too many values", `[${"[0],".repeat(250_000)}0]`],
  ])("refuses %s", (_, text) => expect(() => parseJson(utf8(text))).toThrow(Malformed));

  test("gives no name and no punctuation a meaning", () => {
    const text = '{"__proto__":{"a":"\\":{[,"},"constructor":1,"toJSON":"x"}';
    expect(canonical(parseJson(utf8(text)))).toBe(text);
  });
});

describe("trees", () => {
  const leaves = Array.from({ length: 18 }, (_, index) => `leaf ${index}`);
  const literal = new Tree(leaves);
  const tree = (size: number) => ({ size, root: literal.root(size).toString("hex") });
  const other = "0".repeat(96);
  const damaged = (path: string[]) =>
    path
      .flatMap((_, at) => [path.with(at, other), path.toSpliced(at, 1)])
      .concat([
        [...path, other],
        [other, ...path],
      ]);

  test("every proof in every small tree holds, and none that is damaged", () => {
    for (let size = 1; size <= leaves.length; size++) {
      leaves.slice(0, size).forEach((data, index) => {
        const [leaf, path, proof] = [
          merkle.leaf(utf8(data)),
          literal.path(index, size),
          literal.consistency(index + 1, size),
        ];
        const includes = (given: string[], place = index) => merkle.includes(tree(size), place, leaf, given);
        const continues = (given: string[], old = tree(index + 1)) => merkle.continues(old, tree(size), given);
        expect([includes(path), continues(proof)]).toEqual([true, true]);
        expect([includes(path, index + 1), continues(proof, { size: index + 1, root: other })]).toEqual([false, false]);
        expect(damaged(path).filter((it) => includes(it))).toEqual([]);
        expect(damaged(proof).filter((it) => continues(it))).toEqual([]);
      });
    }
  });
});

describe.each(["WebCrypto", "script"])("Ed25519 in %s", (where) => {
  afterEach(() => void vi.restoreAllMocks());

  test("takes only what the key signed, in one spelling", async () => {
    if (where === "script") vi.spyOn(crypto.subtle, "importKey").mockRejectedValue(new Error("unsupported"));
    const key = newKey();
    const signature = new Uint8Array(key.sign("this"));
    const s = BigInt(`0x${Buffer.from(signature.slice(32).reverse()).toString("hex")}`) + ed25519.Point.Fn.ORDER;
    const unreduced = Uint8Array.from([
      ...signature.subarray(0, 32),
      ...fromHex(s.toString(16).padStart(64, "0")).reverse(),
    ]);
    expect(await isSigned(key.hex, utf8("this"), signature)).toBe(true);
    expect(await isSigned(key.hex, utf8("that"), signature)).toBe(false);
    expect(await isSigned(key.hex, utf8("this"), unreduced)).toBe(false);
  });
});

test("keys of small order, and second spellings, are refused", async () => {
  const identity = "01".padEnd(64, "0");
  // Under the identity, R = B and S = 1 would sign anything.
  expect(await isSigned(identity, utf8("anything"), fromHex(ed25519.Point.BASE.toHex() + identity))).toBe(false);
  expect([identity, "03".padEnd(64, "0"), `f0${"ff".repeat(30)}7f`].map(isSound)).toEqual([false, true, false]);
});

test("dates, times and base64 are read strictly", () => {
  expect(["2024-02-29", "2026-02", "2026-02-29", "2026-2-3", "2026-13"].filter(isDate)).toEqual([
    "2024-02-29",
    "2026-02",
  ]);
  expect(parseTime("2026-07-01T08:15:00.123Z")).toBe(Date.UTC(2026, 6, 1, 8, 15, 0, 123));
  for (const text of ["2026-02-30T00:00:00Z", "2026-07-01T24:00:00Z", "2026-07-01T08:15:00+01:00"]) {
    expect(parseTime(text)).toBeNaN();
  }
  for (const text of ["QQ", "QR==", "Q Q=", "QUE="]) expect(() => fromBase64(text, 1)).toThrow(Malformed);
});

test("what the user enters is understood or refused, and never passed over", () => {
  const key = newKey();
  expect(readSigners(`${key.hex}\n\n ${key.id.toUpperCase().replace(/..../g, "$& ")}`)).toEqual([key.id, key.id]);
  expect(() => readSigners(`${key.id}\n13eb 42c0`)).toThrow(Malformed);
  for (const text of ["0".repeat(160), "7:00", `7:${"0".repeat(64)}\n7:${"1".repeat(64)}`]) {
    expect(() => readBlocks(text)).toThrow(Malformed);
  }
});

test("a record's signature may have a point of mixed order, but not one of small order", async () => {
  const key = "ea4a6c63e29c520abef5507b132ec5f9954776aebebe7b92421eea691446d22c";
  const mixed = fromBase64("0EJLcB1gJV3l33BQcQWczSK4NJu0E4IC671l6eCtIRsJdaNYsJ5KvA3e/WwDLfUxpBnupyp0I6TKw3KwqoJ4AA==");
  const small = fromBase64("xxdqcD1N2E+6PAt2DRBnDyogU/osOczGTsf9d5KsA3rRBUFmkzKudkE50wCzaPOlreADbQyY+he4r3Wb3sgPCw==");
  const answers = [
    isRecordSigned(key, utf8("m"), mixed),
    isRecordSigned(key, utf8("n"), mixed),
    isSigned(key, utf8("m"), mixed),
    isRecordSigned(key, utf8("m"), small),
  ];
  expect(await Promise.all(answers)).toEqual([true, false, false, false]);
});
