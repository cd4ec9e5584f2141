// Writes verify.html: the script, styles, font and licence notices in one file. The same sources give the same bytes.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const script = fileURLToPath(import.meta.url);
const here = dirname(script);
const read = (...path) => readFileSync(join(here, ...path), "utf8").replaceAll("\r\n", "\n");

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome123", "firefox120", "safari17.5"],
    legalComments: "none",
    loader: { ".woff2": "dataurl", ".svg": "dataurl" },
    define: { "import.meta.url": "undefined" },
    metafile: true,
    write: false,
  });
  const text = outputFiles[0].text.trim();
  if (/<\/(script|style)|<!--/i.test(text)) throw new Error(`${entry} would end its own element`);
  const inputs = Object.keys(Object.values(metafile.outputs)[0].inputs);
  return { text, packages: inputs.flatMap((path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []) };
}

function notice(name) {
  const file = readdirSync(join(here, "node_modules", name)).find((file) => /^licen[cs]e/i.test(file));
  if (!file) throw new Error(`${name} has no licence file`);
  const { version } = JSON.parse(read("node_modules", name, "package.json"));
  return `${name} ${version}\n\n${read("node_modules", name, file).trim().replace(/ +/g, " ")}`;
}

const allow = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export async function render() {
  const [code, style] = await Promise.all([bundle("src/main.tsx"), bundle("src/styles/index.css")]);
  const notices = [...new Set([...code.packages, ...style.packages])].sort().map(notice);
  const parts = {
    policy: [
      "default-src 'none'",
      `script-src ${allow(code.text)}`,
      `style-src ${allow(style.text)}`,
      "worker-src blob:",
      "font-src data:",
      "img-src data:",
      "base-uri 'none'",
      "form-action 'none'",
    ].join("; "),
    style: `<style>${style.text}</style>`,
    script: `<script>${code.text}</script>`,
    notices: notices.join("\n\n\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  };
  return read("src/page.html").replace(/(?:<!-- )?\{\{(\w+)\}\}(?: -->)?/g, (_, name) => parts[name]);
}

if (process.argv[1] === script) writeFileSync(join(here, "verify.html"), await render());
