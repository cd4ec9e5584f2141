// The committed bytecode, on anvil.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { ContractFactory, encodeBytes32String, id, Interface, JsonRpcProvider, ZeroHash } from "ethers";
import { compile, FOLDER, NAMES } from "./compile.js";

const compiled = Object.fromEntries(NAMES.map((name) => [name, compile(name)]));
const committed = (name) => readFileSync(path.join(FOLDER, `${name}.bin`), "utf8").trim();
const [A, B, C] = ["a", "b", "c"].map(id);
const [OURS, THEIRS] = ["0x" + "11".repeat(16), "0x" + "22".repeat(16)];
const [WORK, MIXED] = ["work_order", "mixed"].map(encodeBytes32String);
let anvil, node, owner, other;

before(async () => {
  const platform = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  const program = path.join(import.meta.dirname, `../node_modules/@foundry-rs/anvil-${platform}/bin/anvil`);
  anvil = spawn(program, ["--host", "127.0.0.1", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const address = await new Promise((found) => {
    createInterface(anvil.stdout).on("line", (line) => line.startsWith("Listening on ") && found(line.slice(13)));
  });
  node = new JsonRpcProvider(`http://${address}`, undefined, { cacheTimeout: -1, pollingInterval: 50 });
  [owner, other] = await node.listAccounts();
});

after(() => {
  node.destroy();
  anvil.kill();
});

async function deploy(name) {
  return (await new ContractFactory(compiled[name].abi, committed(name), owner).deploy()).waitForDeployment();
}

/** Mines a call a day after the last, and gives its events' arguments and its block's time. */
async function later(send) {
  await node.send("evm_increaseTime", [86_400]);
  const receipt = await (await send()).wait();
  return { events: receipt.logs.map((log) => [...log.args]), time: BigInt((await receipt.getBlock()).timestamp) };
}

const reverts = (contract, name, call) =>
  assert.rejects(call, (error) => contract.interface.parseError(error.data).name === name);

for (const name of NAMES) {
  test(`the bytecode of ${name} comes from its source`, () => {
    assert.ok(committed(name) === compiled[name].bytecode, "it is stale: run `make contracts`");
  });
}

test("RecordAnchor has the published interface, and no more", () => {
  const shapes = (abi) => new Interface(abi).fragments.map((fragment) => fragment.format("minimal")).sort();
  const published = [
    "function anchor(bytes32)",
    "function anchors(bytes32) view returns (bytes32, uint256, address)",
    "function getAnchor(bytes32) view returns ((bytes32, uint256, address))",
    "event Anchored(bytes32 indexed, address indexed, uint256)",
  ];
  assert.deepEqual(shapes(compiled.RecordAnchor.abi), shapes(published));
});

test("RecordAnchor is open to anyone, and keeps the first anchor", async () => {
  const contract = await deploy("RecordAnchor");
  const first = await later(() => contract.connect(other).anchor(A));
  assert.deepEqual(first.events, [[A, other.address, first.time]]);
  assert.deepEqual((await later(() => contract.anchor(A))).events, []);
  assert.deepEqual([...(await contract.getAnchor(A))], [A, first.time, other.address]);
  assert.equal((await contract.getAnchor(B)).timestamp, 0n);
});

test("UniversalAnchor has an event for each new root of a batch, and keeps the first anchor", async () => {
  const contract = await deploy("UniversalAnchor");
  const first = await later(() => contract.anchor(A, OURS, WORK));
  const batch = await later(() => contract.anchorBatch([B, A, C, B], THEIRS, [MIXED, MIXED, WORK, WORK]));
  assert.deepEqual(batch.events, [
    [B, owner.address, THEIRS, MIXED, batch.time],
    [C, owner.address, THEIRS, WORK, batch.time],
  ]);
  assert.deepEqual([...(await contract.getAnchor(A))], [A, first.time, owner.address, OURS, WORK]);
  assert.equal((await contract.getWorkspaceAnchor(A, OURS)).merkleRoot, A);
  assert.equal((await contract.getWorkspaceAnchor(A, THEIRS)).merkleRoot, ZeroHash);
  await reverts(contract, "LengthsDiffer", contract.anchorBatch([A, B], OURS, [WORK]));
});

test("only the owner authorises and pauses, and only the authorised anchor", async () => {
  const contract = await deploy("UniversalAnchor");
  const theirs = contract.connect(other);
  const anchors = [() => theirs.anchor(A, OURS, WORK), () => theirs.anchorBatch([B], OURS, [WORK])];
  for (const call of anchors) await reverts(contract, "NotAuthorised", call);
  for (const call of [() => theirs.setAuthorised(other, true), () => theirs.pause(), () => theirs.unpause()]) {
    await reverts(contract, "OwnableUnauthorizedAccount", call);
  }

  await later(() => contract.setAuthorised(other, true));
  await later(() => contract.pause());
  for (const call of anchors) await reverts(contract, "EnforcedPause", call);
  await later(() => contract.unpause());
  for (const call of anchors) assert.equal((await later(call)).events.length, 1);

  await later(() => contract.setAuthorised(other, false));
  await reverts(contract, "NotAuthorised", anchors[0]);
  assert.equal((await contract.getAnchor(A)).sender, other.address);
});
