export type PagerOptions<Row> = {
  size: number;
  fetch: (offset: number, limit: number) => Promise<Row[]>;
  /** Called when a page has arrived, or with the reason why it has not. */
  settled: (error?: unknown) => void;
};

const PAGES_KEPT = 12;
const MOST_AT_ONCE = 2;

/** A cache of the pages of a long list. It fetches what is in view and forgets what is far from it. */
export class Pager<Row> {
  readonly #options: PagerOptions<Row>;
  readonly #pages = new Map<number, Row[]>();
  /** Pages asked for since the last refresh. A failed one stays here, so that it is not asked for in a loop. */
  readonly #asked = new Set<number>();
  readonly #loading = new Set<number>();
  #first = 0;
  #last = 0;

  constructor(options: PagerOptions<Row>) {
    this.#options = options;
  }

  row(index: number): Row | undefined {
    return this.#pages.get(this.#pageOf(index))?.[index % this.#options.size];
  }

  /** Says which rows are in view, both ends included. */
  show(first: number, last: number): void {
    this.#first = this.#pageOf(first);
    this.#last = this.#pageOf(last);
    this.#fill();
  }

  /** Fetches the pages in view again. Their old rows stay until then; the other pages are dropped. */
  refresh(): void {
    this.#asked.clear();
    this.#forgetBeyond(0);
    this.#fill();
  }

  #pageOf(index: number): number {
    return Math.floor(index / this.#options.size);
  }

  // Few fetches run at once, so that dragging the scroll bar does not queue every page that it passes.
  #fill(): void {
    for (let page = this.#first; page <= this.#last && this.#loading.size < MOST_AT_ONCE; page++) {
      if (!this.#asked.has(page) && !this.#loading.has(page)) void this.#load(page);
    }
  }

  async #load(page: number): Promise<void> {
    const { size, fetch, settled } = this.#options;
    this.#asked.add(page);
    this.#loading.add(page);
    try {
      const rows = await fetch(page * size, size);
      // A refresh in the meantime has made this answer out of date.
      if (this.#asked.has(page)) this.#pages.set(page, rows);
      this.#forgetBeyond(PAGES_KEPT / 2);
      settled();
    } catch (error) {
      this.#pages.delete(page);
      settled(error);
    }
    this.#loading.delete(page);
    this.#fill();
  }

  #forgetBeyond(margin: number): void {
    for (const page of [...this.#pages.keys(), ...this.#asked]) {
      if (page >= this.#first - margin && page <= this.#last + margin) continue;
      this.#pages.delete(page);
      this.#asked.delete(page);
    }
  }
}
