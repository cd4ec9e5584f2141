import type { Problem } from "./bindings";
import { toProblem } from "./problem";

/** Something read from Rust. The last value stays on screen while the next one loads. */
export class Query<T> {
  value = $state.raw<T | null>(null);
  problem = $state.raw<Problem | null>(null);
  loading = $state(false);
  #fetch: (() => Promise<T>) | null = null;
  #stale = false;
  #running: Promise<void> | null = null;

  /** One fetch runs at a time. Those asked for meanwhile collapse into the newest, and only its answer is kept. */
  load(fetch: () => Promise<T>): Promise<void> {
    this.#fetch = fetch;
    return this.reload();
  }

  reload = (): Promise<void> => {
    this.#stale = true;
    this.loading = true;
    return (this.#running ??= this.#drain());
  };

  /** Forgets the value, and any answer still on its way. */
  clear(): void {
    this.#fetch = null;
    this.#stale = true;
    this.value = this.problem = null;
  }

  async #drain(): Promise<void> {
    while (this.#stale) {
      this.#stale = false;
      const [result] = await Promise.allSettled([this.#fetch?.() ?? null]);
      if (this.#stale) continue;
      if (result.status === "fulfilled") this.value = result.value;
      this.problem = result.status === "rejected" ? toProblem(result.reason) : null;
    }
    this.#running = null;
    this.loading = false;
  }
}
