import { api } from "../../lib/api";
import type { ChainSummary, TimelineOrder, TimelineRow } from "../../lib/bindings";
import { Paged } from "../../lib/paged.svelte";

/** What each page says of the whole timeline. */
export type Head = { chain: ChainSummary; total: number; breakAt: number | null; inDoubt: boolean };

/** One chain in one order. */
export class Timeline {
  head = $state.raw<Head | null>(null);
  readonly chain: number;
  readonly order: TimelineOrder;
  readonly rows: Paged<TimelineRow>;

  /** `known` is the head from another order, which keeps the screen steady until the first page arrives. */
  constructor(chain: number, order: TimelineOrder, known: Head | null) {
    this.chain = chain;
    this.order = order;
    this.head = known && { ...known, breakAt: null };
    this.rows = new Paged(async (offset, limit) => {
      const { rows, ...page } = await api.timeline(chain, order, offset, limit);
      this.head = { ...page, inDoubt: rows.some(({ integrity }) => integrity === "in_doubt") };
      return rows;
    });
  }
}
