// A user's desk: a private home folder, a timestamp authority and a keyring, and the two programs.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";

export const TARGET = path.resolve(import.meta.dirname, "../..", process.env.CARGO_TARGET_DIR ?? "target");
const INSTALLED = process.env.TAILPROOF_INSTALLED;
export const program = (name) =>
  path.join((name.startsWith("tailproof") && INSTALLED) || path.join(TARGET, "debug"), name);

export const testFile = (name) => path.resolve(import.meta.dirname, "../files", name);

export const WORK_ORDERS = `Order,Tail,Date,Description,Mechanic
WO-1,457AZ,01/05/2026,Replaced left main tire,J. Müller
WO-2,N457AZ,02/03/2026,"<img src=x onerror=""document.title='run'""> Changed oil",A. Reyes
WO-3,N202TP,02/04/2026,Adjusted idle mixture,A. Reyes
WO-4,n457az,01/09/2026,Serviced nose strut,J. Müller
`;

export class Desk {
  #cleanups = [];

  /** Everything is stopped and removed when the test ends. */
  static async open(test, { keyring }) {
    const desk = new Desk();
    desk.home = mkdtempSync(path.join(tmpdir(), "tailproof-window-"));
    desk.later(() => rmSync(desk.home, { recursive: true, force: true, maxRetries: 5 }));
    test.after(async () => {
      for (const cleanup of desk.#cleanups.reverse()) await cleanup();
    });

    const { line } = desk.#start("test-authority");
    [desk.authority, desk.root] = [await line(), await line()];
    const bus = keyring ? await desk.#start("test-keyring").line() : `unix:path=${desk.path("no-bus")}`;
    const { PATH, DISPLAY, XAUTHORITY } = process.env;
    desk.env = { PATH, DISPLAY, XAUTHORITY, LANG: "C.UTF-8", HOME: desk.home, XDG_RUNTIME_DIR: desk.home };
    Object.assign(desk.env, { TMPDIR: desk.home, DBUS_SESSION_BUS_ADDRESS: bus, TAILPROOF_OFFLINE: "1" });
    desk.database = desk.path(".local/share/tailproof/workspace/tailproof.db");
    return desk;
  }

  #start(name, words = []) {
    const child = spawn(program(name), words, { stdio: ["pipe", "pipe", "inherit"] });
    const exited = once(child, "exit");
    this.later(() => (child.stdin.end(), exited));
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    return { input: child.stdin, line: async () => (await lines.next()).value };
  }

  /** Starts services for every layer. Gives their addresses by name, and a way to fund a wallet. */
  async layers() {
    const { input, line } = this.#start("test-services", ["4"]);
    const services = { fund: (address) => (input.write(`${address}\n`), line()) };
    for (let setting; (setting = await line());) services[setting.split("=")[0]] = setting.split("=")[1];
    return services;
  }

  /** Starts PostgreSQL with a mirror in it. Gives its password, and a way to add a role and get its address. */
  async mirror() {
    const { input, line } = this.#start("test-postgres");
    const [password, owner] = [await line(), await line()];
    const withPassword = (address) => address.replace("@", `:${encodeURIComponent(password)}@`);
    this.tailproof("mirror", "install", withPassword(owner));
    return { password, withPassword, role: (name) => (input.write(`${name}\n`), line()) };
  }

  /** From now on, the clock of both programs is this many seconds ahead. */
  shiftClock(seconds) {
    const source = path.resolve(import.meta.dirname, "../services/mishaps.c");
    execFileSync("cc", ["-shared", "-fPIC", source, "-o", this.path("mishaps.so")]);
    Object.assign(this.env, { LD_PRELOAD: this.path("mishaps.so"), CLOCK_SHIFT: String(seconds) });
  }

  later(cleanup) {
    this.#cleanups.push(cleanup);
  }

  path(name) {
    return path.join(this.home, name);
  }

  write(name, contents) {
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), contents);
    return this.path(name);
  }

  /** Runs the command line on the same workspace as the window. */
  tailproof(...words) {
    const options = { env: this.env, cwd: this.home, encoding: "utf8" };
    const ran = spawnSync(program("tailproof"), [...words, "--json", "--trust", this.root], options);
    return { code: ran.status, ...JSON.parse(ran.stdout) };
  }

  /** Gives the output of some SQL, run behind the product's back. */
  sql(statements) {
    const ran = spawnSync("sqlite3", ["-cmd", ".timeout 30000", this.database, statements], { encoding: "utf8" });
    if (ran.status !== 0) throw new Error(ran.stderr);
    return ran.stdout.trim();
  }
}
