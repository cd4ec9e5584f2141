// Cuts `records.jsonl` into blocks of whole lines as it streams by, has several examined at once, and hands on the
// results in the file's order.
import { type Bytes, concat } from "../core/bytes";
import type { Tree } from "../core/merkle";
import { refuse } from "./container";
import { MOST_WHOLE_BYTES } from "./files";
import type { Block, Examined } from "./line";

const BLOCK_BYTES = 1 << 20;
const BLOCK_LINES = 1024;

export interface Examiner {
  /** How many blocks to keep under way. */
  width: number;
  examine(block: Block): Promise<Examined[]>;
}

export class Blocks {
  readonly #underWay: Promise<Examined[]>[] = [];
  #pieces: Bytes[] = [];
  #bytes = 0;
  #lineBytes = 0;
  #firstLine = 1;
  #lines = 0;

  constructor(
    private readonly examiner: Examiner,
    private readonly log: Tree | undefined,
    private readonly take: (examined: Examined) => void,
  ) {}

  async push(piece: Bytes) {
    let kept = 0;
    for (let start = 0; start < piece.length;) {
      const newline = piece.indexOf(0x0a, start);
      const end = newline < 0 ? piece.length : newline + 1;
      this.#lineBytes += end - start;
      this.#bytes += end - start;
      start = end;
      if (this.#lineBytes >= MOST_WHOLE_BYTES) throw refuse("a line of records.jsonl is over the limit of 64 MiB");
      if (newline < 0) break;
      this.#lineBytes = 0;
      if (++this.#lines < BLOCK_LINES && this.#bytes < BLOCK_BYTES) continue;
      this.#pieces.push(piece.subarray(kept, end));
      kept = end;
      await this.#send(this.examiner.width);
    }
    this.#pieces.push(piece.subarray(kept));
  }

  end(): Promise<void> {
    return this.#send(0);
  }

  async #send(mostUnderWay: number) {
    const result = this.examiner.examine({ bytes: concat(...this.#pieces), firstLine: this.#firstLine, log: this.log });
    // A failure is met below, when its turn comes.
    result.catch(() => undefined);
    this.#underWay.push(result);
    this.#firstLine += this.#lines;
    [this.#pieces, this.#bytes, this.#lines] = [[], 0, 0];
    while (this.#underWay.length > mostUnderWay) (await this.#underWay.shift())?.forEach(this.take);
  }
}
