// Loads the verification API over connections that are kept open, each asking again as soon as it has its answer.
import { once } from "node:events";
import { Agent, get } from "node:http";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";

const CONNECTIONS = 4;
const SECONDS = 10;
const any = (count) => Math.floor(Math.random() * count);

/** Gives a table's row for each route, and stops the server. */
export async function load(source, server) {
  const agent = new Agent({ keepAlive: true });
  try {
    const [said] = await once(createInterface(server.stdout), "line");
    const base = /http:\S+\//.exec(said)[0];
    async function ask(route) {
      const [reply] = await once(get(base + route, { agent }), "response");
      if (reply.statusCode !== 200) throw new Error(`${route} gave ${reply.statusCode}`);
      return buffer(reply);
    }
    const [{ size }] = JSON.parse(await ask("anchors")).anchors;
    const page = (limit) => `anchor/${size}?from=${any(size - limit)}&limit=${limit}`;
    const hashes = [];
    while (hashes.length < 20_000) hashes.push(...JSON.parse(await ask(page(10))).records.hashes);

    const routes = {
      "`record`": () => `record?hash=${hashes[any(hashes.length)]}`,
      "`anchor`, 1,000 hashes": () => page(1000),
      "`anchors`": () => "anchors",
    };
    const rows = [];
    for (const [name, route] of Object.entries(routes)) {
      const [times, end] = [[], performance.now() + SECONDS * 1000];
      async function client() {
        for (let begun; (begun = performance.now()) < end; times.push(performance.now() - begun)) await ask(route());
      }
      await Promise.all(Array.from({ length: CONNECTIONS }, client));
      times.sort((a, b) => a - b);
      const [median, slow] = [0.5, 0.99].map((share) => times[Math.floor(times.length * share)].toFixed(1));
      rows.push(`| ${name} | ${source} | ${Math.round(times.length / SECONDS)} | ${median} ms | ${slow} ms |`);
    }
    return rows;
  } finally {
    agent.destroy();
    server.kill();
  }
}
