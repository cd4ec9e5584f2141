// Opens the built page in Chromium with no network, and works it as a user does.
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const ADDRESS = new URL("../verify.html", import.meta.url).href;
const VERDICTS = { Verified: "verified", Unproven: "unproven", Altered: "altered", "Not checked": "refused" };

/**
 * @typedef {object} Case
 * @property {string} file A bundle, its folder, a token or a proof.
 * @property {string[]} [trust]
 * @property {string[]} [signers]
 * @property {string[]} [headers]
 * @property {string} [data] For a token or a proof: the stamped file.
 * @property {string} [digest]
 * @property {string[]} [certs]
 */

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = folders.map((folder) => join(folder, "chromium")).find((path) => existsSync(path));
  if (!found) throw new Error("chromium is not on the PATH");
  return found;
}

export async function openPage() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
  });
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 } });
  const page = await context.newPage();
  /** @type {string[]} Requests, script errors and breaches of the page's policy. There should never be any. */
  const trouble = [];
  context.on("request", (request) => {
    if (request.url() !== ADDRESS && !/^(blob|data):/.test(request.url())) trouble.push(request.url());
  });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  await page.goto(ADDRESS);

  const type = (name, text) => page.fill(`textarea[name=${name}]`, text);
  const pick = (name, files) => page.setInputFiles(`input[name=${name}]`, files);
  const settled = () => page.waitForFunction(isSettled, undefined, { polling: 5, timeout: 600_000 });

  async function read() {
    await settled();
    const { word, summary, facts } = await page.evaluate(displayed);
    const number = (name, pattern) => (name in facts ? Number(pattern.exec(facts[name])[1]) : null);
    const check = /\((\w+)\)$/.exec(facts["Failed check"] ?? "")?.[1];
    const place = { check, chain: number("Chain", /\(chain (\d+)\)$/), seq: number("Record", /#(\d+)/) };
    if (!(word in VERDICTS)) throw new Error(`the page gives no verdict: ${summary}`);
    return { verdict: VERDICTS[word], firstBreak: check ? place : null, summary };
  }

  /** @param {Case} given */
  async function judge({ file, trust = [], signers = [], headers = [], data, digest, certs = [] }) {
    const typed = await page.evaluate(startOver);
    if (typed || signers.length > 0) await type("signers", signers.join("\n"));
    if (typed || headers.length > 0) await type("blocks", headers.join("\n"));
    if (trust.length > 0) await pick("roots", trust);
    await pick(statSync(file).isDirectory() ? "folder" : "evidence", file);
    if (data || digest) {
      await settled();
      if (await page.locator("textarea[name=digest]").count()) {
        if (certs.length > 0) await pick("certificates", certs);
        await (data ? pick("data", data) : type("digest", digest));
      }
    }
    return read();
  }

  return { page, trouble, judge, read, close: () => browser.close() };
}

// These run in the page.
/* global document */

const isSettled = () => document.querySelector("main[aria-busy=false] #verdict") !== null;

/** Presses the buttons that put away the last file and its roots. Says whether any text is left to clear. */
async function startOver() {
  for (let button; (button = document.querySelector(".chosen button:last-child, .chip button"));) {
    button.click();
    await new Promise((resolve) => setTimeout(resolve));
  }
  return [...document.querySelectorAll("textarea")].some(({ value }) => value !== "");
}

function displayed() {
  const rows = [...document.querySelectorAll("#first-break dt")];
  return {
    word: document.getElementById("verdict").innerText,
    summary: document.getElementById("summary").innerText,
    facts: Object.fromEntries(rows.map((name) => [name.innerText, name.nextElementSibling.innerText])),
  };
}
