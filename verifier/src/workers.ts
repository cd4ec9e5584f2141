// Examines blocks of records on the other cores.
import type { Examiner } from "./bundle/blocks";
import { type Block, examine, type Examined } from "./bundle/line";
import { messageOf } from "./core/errors";

const MOST_WORKERS = 8;

type Job = { block: Block; resolve(examined: Examined[]): void; reject(error: Error): void };
type Answer = { examined: Examined[] } | { error: string };

export function serve() {
  self.onmessage = async ({ data }: MessageEvent<Block>) => {
    const answer: Answer = await examine(data).then(
      (examined) => ({ examined }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    self.postMessage(answer);
  };
}

export class Workers implements Examiner {
  readonly #most = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);
  readonly width = this.#most * 2;
  readonly #url: string;
  readonly #idle: Worker[] = [];
  readonly #waiting: Job[] = [];
  #busy = 0;

  constructor(source: string) {
    this.#url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  }

  examine(block: Block): Promise<Examined[]> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ block, resolve, reject });
      this.#next();
    });
  }

  #next() {
    const job = this.#busy < this.#most ? this.#waiting.shift() : undefined;
    if (!job) return;
    const worker = this.#idle.pop() ?? new Worker(this.#url);
    const settle = (answer: Answer) => {
      worker.onmessage = worker.onerror = worker.onmessageerror = null;
      this.#busy--;
      if ("examined" in answer) {
        this.#idle.push(worker);
        job.resolve(answer.examined);
      } else {
        worker.terminate();
        job.reject(new Error(answer.error));
      }
      this.#next();
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => settle(data);
    worker.onerror = worker.onmessageerror = () => settle({ error: "the browser stopped a background task" });
    this.#busy++;
    worker.postMessage(job.block, [job.block.bytes.buffer]);
  }
}
