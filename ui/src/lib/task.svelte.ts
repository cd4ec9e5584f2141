import type { Problem } from "./bindings";
import { toProblem } from "./problem";

/** Something the user asked for. Cancelling it is not a problem. */
export class Task<T = unknown> {
  result = $state.raw<T | null>(null);
  problem = $state.raw<Problem | null>(null);
  busy = $state(false);

  /** Does nothing while an earlier run is under way, so a double click cannot act twice. */
  async run(work: () => Promise<T | null>): Promise<void> {
    if (this.busy) return;
    this.clear();
    this.busy = true;
    try {
      this.result = await work();
    } catch (error) {
      const problem = toProblem(error);
      if (problem.code !== "cancelled") this.problem = problem;
    } finally {
      this.busy = false;
    }
  }

  clear = (): void => {
    this.result = this.problem = null;
  };
}
