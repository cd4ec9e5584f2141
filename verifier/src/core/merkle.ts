// RFC 6962 proofs, followed from the root down as §2.1 defines them. Hashes are hex. Sizes can pass 2^32, so
// nothing here uses bit operators.
import { concat, fromHex } from "./bytes";
import { hexDigest } from "./hashes";

export interface Tree {
  size: number;
  root: string;
}

/** The largest power of two under `size`. */
function split(size: number): number {
  let half = 1;
  while (half * 2 < size) half *= 2;
  return half;
}

class Merkle {
  /** The node last made at each depth. Neighbouring records share most of their paths. */
  readonly #recent: { left: string; right: string; node: string }[] = [];

  leaf(data: Uint8Array): string {
    return hexDigest("SHA-384", concat(Uint8Array.of(0), data));
  }

  #node(left: string, right: string, depth: number): string {
    const recent = this.#recent[depth];
    if (recent?.left === left && recent.right === right) return recent.node;
    const node = hexDigest("SHA-384", fromHex(`01${left}${right}`));
    this.#recent[depth] = { left, right, node };
    return node;
  }

  includes(tree: Tree, index: number, leaf: string, path: string[]): boolean {
    const rootOf = (place: number, size: number, depth: number): string | undefined => {
      if (size === 1) return depth === path.length ? leaf : undefined;
      const [half, sibling] = [split(size), path.at(-1 - depth)];
      if (sibling === undefined) return undefined;
      const below = place < half ? rootOf(place, half, depth + 1) : rootOf(place - half, size - half, depth + 1);
      if (below === undefined) return undefined;
      return place < half ? this.#node(below, sibling, depth) : this.#node(sibling, below, depth);
    };
    return index < tree.size && rootOf(index, tree.size, 0) === tree.root;
  }

  /** Whether `later` only adds leaves to `earlier`. */
  continues(earlier: Tree, later: Tree, proof: string[]): boolean {
    // Gives the roots of a subtree as it was and as it is. A proof leaves out the old root, which the reader has.
    const rootsOf = (was: number, size: number, depth: number): [string, string] | undefined => {
      if (was === size && was === earlier.size) {
        return depth === proof.length ? [earlier.root, earlier.root] : undefined;
      }
      const [half, given] = [split(size), proof.at(-1 - depth)];
      if (given === undefined) return undefined;
      if (was === size) return depth + 1 === proof.length ? [given, given] : undefined;
      if (was <= half) {
        const left = rootsOf(was, half, depth + 1);
        return left && [left[0], this.#node(left[1], given, depth)];
      }
      const right = rootsOf(was - half, size - half, depth + 1);
      return right && [this.#node(given, right[0], depth), this.#node(given, right[1], depth)];
    };
    const roots = earlier.size > 0 && earlier.size <= later.size ? rootsOf(earlier.size, later.size, 0) : undefined;
    return roots?.[0] === earlier.root && roots[1] === later.root;
  }
}

export const merkle = new Merkle();
