// The peer's own rates, in memory, with its start-up left out. Prints {create, verify}, in events a second.
import { randomBytes, randomUUID } from "node:crypto";

// The package's entry point loads stores that are not installed.
const load = (name) => import(`./node_modules/@vorionsys/proof-plane/dist/events/${name}.js`);
const [{ createEventEmitter }, { createInMemoryEventStore }, { verifyChainWithDetails }, signatures] =
  await Promise.all(["event-emitter", "memory-store", "hash-chain", "event-signatures"].map(load));

const EVENTS = 5000;
const { publicKey, privateKey, keyId, owner } = await signatures.generateSigningKeyPair("bench");
const signingService = signatures.createSigningService({
  serviceId: owner,
  privateKey,
  keyId,
  trustedKeys: [{ publicKey, keyId, owner }],
});
const emitter = createEventEmitter({
  store: createInMemoryEventStore(),
  signedBy: owner,
  enableSignatures: true,
  signingService,
});

async function rate(work) {
  const start = performance.now();
  await work();
  return (EVENTS * 1000) / (performance.now() - start);
}

const events = [];
const create = await rate(async () => {
  while (events.length < EVENTS) {
    const payload = { type: "intent_received", work: randomBytes(185).toString("hex") };
    const request = {
      eventType: payload.type,
      correlationId: randomUUID(),
      agentId: `N${100 + (events.length % 50)}TP`,
      payload,
    };
    events.push((await emitter.emit(request)).event);
  }
});
const verify = await rate(async () => {
  const [chain, signed] = [
    await verifyChainWithDetails(events),
    await signatures.verifyEventSignatures(events, signingService),
  ];
  if (!chain.valid || signed.validCount !== EVENTS) throw new Error("the peer's events do not verify");
});
console.log(JSON.stringify({ create, verify }));
