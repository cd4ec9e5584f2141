import type { AnchorRun, LayerResult, State } from "./bindings";
import { LAYERS, type Tone } from "./status";

const ACCEPTED: State[] = ["anchored", "confirmed", "verified"];

const accepted = ({ succeeded, endpoints }: LayerResult) =>
  succeeded || endpoints.some(({ state }) => ACCEPTED.includes(state));
const refused = ({ endpoints }: LayerResult) => endpoints.every(({ state }) => state === "failed");

/** A run in a few words. A layer that has accepted the digest and is waiting for a block is not in trouble. */
export function judge({ layers, anchoredAt }: AnchorRun): { tone: Tone; heading: string; trouble: boolean } {
  const asked = LAYERS.map((layer) => layers[layer]).filter(({ setUp, endpoints }) => setUp && endpoints.length > 0);
  const stuck = asked.filter((layer) => !accepted(layer));
  if (stuck.length > 0) {
    return {
      tone: stuck.some(refused) ? "alarm" : "caution",
      heading: anchoredAt ? "Timestamp received, but not from every layer" : "No trusted timestamp was received",
      trouble: true,
    };
  }
  if (anchoredAt) return { tone: "good", heading: "Timestamp received", trouble: false };
  if (asked.length > 0) return { tone: "info", heading: "Sent, with no trusted time yet", trouble: false };
  return { tone: "quiet", heading: "Nothing was sent", trouble: false };
}
