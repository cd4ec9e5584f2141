// Compiles the contracts. Run by itself, it writes their bytecode beside their source.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import solc from "solc";

export const FOLDER = path.resolve(import.meta.dirname, "../../src-tauri/crates/anchor/contracts");
export const NAMES = ["RecordAnchor", "UniversalAnchor"];

/** Gives a contract's ABI and bytecode. A warning counts as an error. */
export function compile(name) {
  const file = `${name}.sol`;
  const input = {
    language: "Solidity",
    sources: { [file]: { content: readFileSync(path.join(FOLDER, file), "utf8") } },
    settings: {
      optimizer: { enabled: true, runs: 200 },
      // Paris has no opcode that any EVM chain lacks.
      evmVersion: "paris",
      // Without the metadata's hash, a change to a comment leaves the bytecode as it is.
      metadata: { appendCBOR: false },
      outputSelection: { "*": { "*": ["abi", "evm.bytecode.object"] } },
    },
  };
  const imports = (library) => ({ contents: readFileSync(createRequire(import.meta.url).resolve(library), "utf8") });
  const output = JSON.parse(solc.compile(JSON.stringify(input), { import: imports }));
  if (output.errors) throw new Error(output.errors.map((error) => error.formattedMessage).join("\n"));
  const { abi, evm } = output.contracts[file][name];
  return { abi, bytecode: evm.bytecode.object };
}

if (process.argv[1] === import.meta.filename) {
  for (const name of NAMES) writeFileSync(path.join(FOLDER, `${name}.bin`), `${compile(name).bytecode}\n`);
}
