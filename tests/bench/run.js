// Times whole processes, and prints the tables of docs/speed.md. It needs GNU time.
// Usage: node run.js FOLDER_WITH_THE_PROGRAMS [RECORDS...]
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { load } from "./api.js";

const [programs, ...given] = process.argv.slice(2);
const SIZES = given.length > 0 ? given.map(Number) : [10_000, 100_000, 200_000, 1_000_000];
const COMPARED = 200_000;
const program = (name) => path.resolve(programs, name);
const home = mkdtempSync(path.join(tmpdir(), "tailproof-bench-"));
const env = { PATH: process.env.PATH, HOME: home, TAILPROOF_OFFLINE: "1" };
let served = [];

function start(name) {
  const child = spawn(program(name), { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { input: child.stdin, stop: () => child.stdin.end(), line: async () => (await lines.next()).value };
}

function timed(name, ...words) {
  const [report, begun] = [path.join(home, "time.txt"), performance.now()];
  const out = execFileSync("time", ["-f", "%M %U %S", "-o", report, program(name), ...words], {
    env,
    cwd: home,
    encoding: "utf8",
  });
  const seconds = (performance.now() - begun) / 1000;
  const [kibibytes, user, system] = readFileSync(report, "utf8").split(" ").map(Number);
  return { seconds, busy: user + system, megabytes: (kibibytes * 1024) / 1e6, out };
}

/** Includes starting Chromium. */
function inBrowser(bundle, root) {
  const [judge, begun] = [path.join(import.meta.dirname, "../../verifier/tests/judge.js"), performance.now()];
  const input = JSON.stringify({ file: bundle, trust: [root] });
  const { verdict } = JSON.parse(execFileSync("node", [judge], { input }));
  if (verdict !== "verified") throw new Error(`the page found the bundle ${verdict}`);
  return `The browser verifier: ${((performance.now() - begun) / 1000).toFixed(0)} s`;
}

const median = (runs, work) =>
  Array.from({ length: runs }, (_, run) => work(run)).sort((a, b) => a.seconds - b.seconds)[runs >> 1];

/** About 400 bytes to a row, on 50 aircraft. The words come from a vocabulary of 20,000, and one row has a rare one. */
function writeRows(file, records) {
  const words = Array.from({ length: 20_000 }, () => randomBytes(4).toString("hex"));
  const two = (number) => String(number).padStart(2, "0");
  const row = (place) => {
    const work = Array.from({ length: 41 }, () => words[Math.floor(Math.random() * words.length)]).join(" ");
    return `N${100 + (place % 50)}TP,2025-${two(1 + (place % 12))}-${two(1 + (place % 28))},${place},${work}${place === 77 ? " magneto" : ""}\n`;
  };
  writeFileSync(file, "Tail,Date,Order,Work\n");
  for (let first = 0; first < records; first += 10_000) {
    appendFileSync(
      file,
      Array.from({ length: Math.min(10_000, records - first) }, (_, step) => row(first + step)).join(""),
    );
  }
}

async function measure(records, authority, root) {
  const folder = path.join(home, String(records));
  const tailproof = (...words) => timed("tailproof", ...words, "--workspace", folder, "--trust", root, "--json");
  const importing = (file) => tailproof("import", file, "--type", "work_order");
  writeRows(path.join(home, "rows.csv"), records);
  tailproof("init", "--operator", "Bench");
  const long = { Import: importing("rows.csv") };
  tailproof("anchor", "--tsa", authority);
  long.Verify = tailproof("verify");
  long.Export = tailproof("export", "--out", "all.zip");
  long["First search, which builds the index"] = tailproof("search", "--rebuild");
  if (records === COMPARED) {
    long["Import again, adding nothing"] = importing("rows.csv");
    long["Verify the bundle"] = tailproof("verify-bundle", "all.zip");
    console.log(inBrowser(path.join(home, "all.zip"), root));
    long["Back up, and verify that"] = tailproof("backup", "--out", `${folder}.zip`);
    long["Floor: import"] = timed("bench-floor", "import", "floor.db", String(records));
    long["Floor: verify"] = timed("bench-floor", "verify", "floor.db");
  }
  const quick = {
    Fleet: median(5, () => tailproof("status")),
    "A timeline page": median(5, () => tailproof("record", "list", "N125TP", "--limit", "100")),
    "A search for a rare word": median(5, () => tailproof("search", "magneto")),
    "One record, with its proof": median(5, () => tailproof("record", "show", "N125TP", "150")),
    "One checkpoint, with a timestamp": median(5, (run) => {
      tailproof("record", "add", "--type", "work_order", "--subject", "N125TP", "--field", `Work=${run}`);
      return tailproof("anchor", "--tsa", authority);
    }),
  };
  const found = JSON.parse(quick["A search for a rare word"].out).hits.length;
  if (JSON.parse(long.Import.out).added !== records || found !== 1) throw new Error("the work was not done");
  const sizes = [path.join(folder, "tailproof.db"), path.join(home, "all.zip")].map(
    (file) => statSync(file).size / 1e6,
  );
  if (records === Math.max(...SIZES)) served = await bridge(tailproof, folder, long);
  rmSync(folder, { recursive: true });
  return { long, quick, sizes };
}

/** Adds the mirror's work to `long`, and gives a line for each route of the API. */
async function bridge(tailproof, folder, long) {
  const server = start("test-postgres");
  try {
    env.TAILPROOF_MIRROR_PASSWORD = await server.line();
    tailproof("mirror", "install", await server.line());
    server.input.write("bench\n");
    const url = await server.line();
    long["Sync to an empty mirror"] = tailproof("sync", "--to", url);
    long["Sync again, sending nothing"] = tailproof("sync");
    long["Restore from the mirror"] = timed(
      "tailproof",
      "restore",
      "--from",
      url,
      "--workspace",
      `${folder}-again`,
      "--json",
    );
    rmSync(`${folder}-again`, { recursive: true });
    const serve = (...words) =>
      spawn(program("tailproof"), ["serve", "--listen", "0", "--rate", "1000000", ...words], { env });
    return [
      ...(await load("the workspace", serve("--workspace", folder))),
      ...(await load("the mirror", serve("--from", url))),
    ];
  } finally {
    server.stop();
  }
}

function table(results, part, cell) {
  const names = new Set(results.flatMap((result) => Object.keys(result[part])));
  const rows = [...names].map((name) => [
    name,
    ...results.map((result) => (result[part][name] ? cell(result[part][name]) : "")),
  ]);
  const head = ["Records", ...SIZES.map((size) => size.toLocaleString("en-US"))];
  console.log([head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join(""));
}

// The key is in a keyring, as it is by default. A key file would add the time and the memory of scrypt.
const [authority, keyring] = [start("test-authority"), start("test-keyring")];
try {
  const [url, root] = [await authority.line(), await authority.line()];
  env.DBUS_SESSION_BUS_ADDRESS = await keyring.line();
  const results = [];
  for (const records of SIZES) results.push(await measure(records, url, root));
  table(
    results,
    "long",
    ({ seconds, busy, megabytes }) => `${seconds.toFixed(1)} s (${busy.toFixed(0)}), ${megabytes.toFixed(0)} MB`,
  );
  table(results, "quick", ({ seconds }) => `${(seconds * 1000).toFixed(0)} ms`);
  console.log(
    `Database and bundle, in MB: ${results.map(({ sizes }) => sizes.map(Math.round).join(" and ")).join("; ")}`,
  );
  console.log(
    [
      "",
      "| Route | From | Answers a second | Median | 99th percentile |",
      "| --- ".repeat(5) + "|",
      ...served,
      "",
    ].join("\n"),
  );

  const compared = results[SIZES.indexOf(COMPARED)]?.long;
  const peer = compared && JSON.parse(execFileSync("node", [path.join(import.meta.dirname, "peer.js")]));
  for (const [ours, theirs] of compared
    ? [
        ["Import", "create"],
        ["Verify", "verify"],
      ]
    : []) {
    const [rate, floor] = [COMPARED / compared[ours].seconds, compared[`Floor: ${ours.toLowerCase()}`].seconds];
    const against = `${(rate / peer[theirs]).toFixed(1)} times the peer's ${peer[theirs].toFixed(0)}`;
    console.log(
      `${ours}: ${rate.toFixed(0)} a second, ${against}, in ${(compared[ours].seconds / floor).toFixed(2)} times the floor's time`,
    );
  }
} finally {
  authority.stop();
  keyring.stop();
  rmSync(home, { recursive: true });
}
