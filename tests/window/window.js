// The real window, driven through WebKitWebDriver. Native dialogs are driven with xdotool.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { remote } from "webdriverio";
import { program, TARGET } from "./desk.js";

const PATIENCE = Number(process.env.TAILPROOF_PATIENCE ?? 60) * 1000;
const PICTURES = path.join(TARGET, "screenshots");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Tries until `attempt` gives something true. */
export async function eventually(what, attempt) {
  let failure = "";
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await pause(100)) {
    try {
      const result = await attempt();
      if (result) return result;
    } catch (error) {
      failure = error.message;
    }
  }
  throw new Error(`Gave up waiting for ${what}. ${failure}`);
}

const xdotool = (...words) => execFileSync("xdotool", words, { encoding: "utf8", timeout: PATIENCE }).trim();

function dragSource() {
  const out = path.join(TARGET, "drag-source");
  const build = 'cc "$0" -o "$1" $(pkg-config --cflags --libs gtk+-3.0)';
  execFileSync("sh", ["-c", build, path.join(import.meta.dirname, "drag.c"), out]);
  return out;
}
let dragProgram;

/** `name[data-x=y] more` stands for `[data-testid=name][data-x=y] more`. */
const css = (target) => target.replace(/^[\w-]+/, "[data-testid=$&]");

export class Window {
  static async open(desk, { env = {}, small = true, flags = ["--tsa", desk.authority, "--trust", desk.root] } = {}) {
    const port = await freePort();
    const options = { env: { ...desk.env, ...env, TAURI_WEBVIEW_AUTOMATION: "true" }, stdio: "ignore", detached: true };
    const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], options);
    const exited = once(driver, "exit");
    const window = new Window();
    window.env = desk.env;
    let stopping;
    window.close = () => (stopping ??= (process.kill(-driver.pid, "SIGKILL"), exited));
    desk.later(window.close);

    await eventually("WebKitWebDriver", () => fetch(`http://127.0.0.1:${port}/status`));
    const capabilities = {
      "wdio:enforceWebDriverClassic": true,
      "webkitgtk:browserOptions": { binary: program("tailproof-app"), args: flags },
    };
    window.browser = await remote({ hostname: "127.0.0.1", port, capabilities, logLevel: "silent" });
    if (small) await eventually("the window to take its smallest size", () => window.size(1100, 700));
    return window;
  }

  async #with(target, use) {
    try {
      return await eventually(target, async () => {
        const [element] = await this.browser.$$(css(target));
        return element && use(element);
      });
    } catch (error) {
      await this.picture(`failure-${target.split(/[[ ]/)[0]}`);
      throw error;
    }
  }

  /** Waits for an element, and gives its text. */
  async see(target, text = "") {
    const [found] = await this.#with(target, async (element) => {
      const content = (await element.getProperty("textContent")).replace(/\s+/g, " ");
      return content.includes(text) && [content];
    });
    return found;
  }

  gone(target) {
    return eventually(`${target} to go`, async () => (await this.all(target, "data-testid")).length === 0);
  }

  click(target) {
    return this.#with(target, async (element) => (await element.isEnabled()) && (await element.click(), true));
  }

  type(target, text) {
    return this.#with(target, async (element) => (await element.setValue(text), true));
  }

  /** The values of one attribute, for every element that matches now. */
  all(target, attribute) {
    return this.browser.$$(css(target)).map((element) => element.getAttribute(attribute));
  }

  /** Waits until the elements that match have just these values of an attribute. */
  lists(target, attribute, expected) {
    return eventually(target, async () => (assert.deepEqual(await this.all(target, attribute), expected), true));
  }

  /** Clicks a button that opens a native dialog, and answers it with a path. */
  async choose(target, title, file) {
    await this.click(target);
    await this.answer(title, file);
  }

  async answer(title, file) {
    const search = () => xdotool("search", "--onlyvisible", "--name", title).split("\n")[0];
    const dialog = await eventually(title, search);
    // A dialog takes keys only some time after it appears, so the answer is repeated until the dialog goes.
    await eventually(`${title} to close`, async () => {
      try {
        xdotool("windowfocus", "--sync", dialog, "sleep", "0.5", "key", "ctrl+l", "ctrl+a", "type", file);
        xdotool("sleep", "0.5", "key", "Return", "sleep", "1");
        return !search();
      } catch {
        return true;
      }
    });
  }

  /** Drags files from another program's window, with the mouse, and lets go of them over this one. */
  async drop(...files) {
    const uris = files.map((file) => pathToFileURL(file).href);
    const source = spawn((dragProgram ??= dragSource()), uris, { env: this.env, stdio: "ignore" });
    const ended = once(source, "exit");
    try {
      await eventually("the drag source", () => xdotool("search", "--onlyvisible", "--name", "Drag source"));
      xdotool("mousemove", "1350", "850", "sleep", "0.2", "mousedown", "1");
      let step = 0;
      await eventually("the window to notice the drag", async () => {
        xdotool("mousemove", ...(step++ < 2 ? [1340 - step * 20, 840] : [700 + (step % 2) * 9, 500]).map(String));
        return (await this.all("drop-hint", "data-testid")).length > 0;
      });
      xdotool("mouseup", "1");
      await this.gone("drop-hint");
    } finally {
      xdotool("mouseup", "1");
      source.kill();
      await ended;
    }
  }

  get #id() {
    return xdotool("search", "--onlyvisible", "--name", "^Tailproof$").split("\n")[0];
  }

  /** Real key presses, which pass the native menus as a user's do. */
  press(...keys) {
    xdotool("windowfocus", "--sync", this.#id, "key", "--delay", "40", ...keys);
  }

  /** Types some text, and then presses these keys. */
  write(text, ...keys) {
    xdotool("windowfocus", "--sync", this.#id, "type", text);
    if (keys.length > 0) this.press(...keys);
  }

  /** Presses Tab until an element has the focus. */
  async tabTo(target) {
    await this.see(target);
    const hasFocus = (selector) => globalThis.document.activeElement.matches(selector);
    await eventually(
      `the focus on ${target}`,
      async () => (await this.browser.execute(hasFocus, css(target))) || this.press("Tab"),
    );
  }

  size(...wanted) {
    if (wanted.length > 0) xdotool("windowsize", "--sync", this.#id, ...wanted.map(String));
    return /(\d+)x(\d+)/.exec(xdotool("getwindowgeometry", this.#id)).slice(1).map(Number);
  }

  /** In each theme: requires that axe finds nothing serious and that nothing spills sideways, and saves a picture. */
  async inspect(name, target = null) {
    if (target)
      await this.browser.execute(
        (selector) => globalThis.document.querySelector(selector).scrollIntoView(),
        css(target),
      );
    if (await this.browser.execute("return !window.axe")) await this.browser.execute(axe.source);
    for (const theme of ["dark", "light"]) {
      await this.browser.execute(`document.documentElement.dataset.theme = "${theme}"`);
      await this.picture(`${name}-${theme}`);
      const faults = await this.browser
        .execute(`return axe.run({ resultTypes: ["violations"] }).then(({ violations }) => violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => id + ": " + nodes[0].html + nodes[0].failureSummary))`);
      assert.deepEqual(faults, [], `${name}, ${theme}`);
    }
    const spills = "return [...document.querySelectorAll('main')].some((main) => main.scrollWidth > main.clientWidth)";
    assert.equal(await this.browser.execute(spills), false, name);
  }

  /** Saves a screenshot under the build folder, for a person to look at. */
  async picture(name) {
    mkdirSync(PICTURES, { recursive: true });
    await pause(150);
    await this.browser.saveScreenshot(path.join(PICTURES, `${name}.png`));
  }
}
