import type { Picked } from "./bindings";

type Taker = (files: Picked[]) => boolean;
const takers: Taker[] = [];

/** Offers dropped files to `take` until the returned function is called. It says whether it took them. */
export function claimDrops(take: Taker): () => void {
  takers.push(take);
  return () => void takers.splice(takers.indexOf(take), 1);
}

/** The newest claim is asked first. */
export const offerDrop = (files: Picked[]): boolean => [...takers].reverse().some((take) => take(files));
