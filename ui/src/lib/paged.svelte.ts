import type { Problem } from "./bindings";
import { Pager, type PagerOptions } from "./pager";
import { toProblem } from "./problem";

/** A Pager that the page can watch. */
export class Paged<Row> {
  problem = $state.raw<Problem | null>(null);
  #arrivals = $state(0);
  readonly #pager: Pager<Row>;

  constructor(fetch: PagerOptions<Row>["fetch"]) {
    this.#pager = new Pager({
      size: 100,
      fetch,
      settled: (error) => {
        if (error !== undefined) this.problem = toProblem(error);
        this.#arrivals += 1;
      },
    });
  }

  row(index: number): Row | undefined {
    void this.#arrivals;
    return this.#pager.row(index);
  }

  show(first: number, last: number): void {
    this.#pager.show(first, last);
  }

  refresh = (): void => {
    this.problem = null;
    this.#pager.refresh();
  };
}
