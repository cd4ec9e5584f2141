import { untrack } from "svelte";
import { api } from "../../lib/api";
import { app } from "../../lib/app.svelte";
import type { ChainSummary, TimelineFilter, TimelineOrder, TimelineRow } from "../../lib/bindings";
import { isDay } from "../../lib/format";
import { Paged } from "../../lib/paged.svelte";

export const NO_FILTER: TimelineFilter = { type: "", from: "", to: "", state: null, text: "", after: null };

export const isNarrowed = (filter: TimelineFilter): boolean =>
  Object.values(filter).some((value) => value !== "" && value !== null);

export const isUsableDate = (text: string): boolean => /^(19|2[01])/.test(text) && (isDay(text) || isDay(`${text}-01`));

/** What each page says of the whole timeline. */
export type Head = { chain: ChainSummary; total: number; breakAt: number | null; inDoubt: boolean };

/** One chain in one order, through one filter. */
export class Timeline {
  head = $state.raw<Head | null>(null);
  readonly chain: number;
  readonly order: TimelineOrder;
  readonly filter: TimelineFilter;
  readonly rows: Paged<TimelineRow>;

  /** `known` is the head of the view before, which keeps the screen steady until the first page arrives. */
  constructor(chain: number, order: TimelineOrder, filter: TimelineFilter, known: Head | null) {
    this.chain = chain;
    this.order = order;
    this.filter = filter;
    this.head = known && { ...known, breakAt: null };
    this.rows = new Paged(async (offset, limit) => {
      const { rows, ...page } = await api.timeline(chain, order, filter, offset, limit);
      this.head = { ...page, inDoubt: rows.some(({ integrity }) => integrity === "in_doubt") };
      return rows;
    });
  }
}

/** The timeline on screen. It follows the workspace for as long as the component that makes it lives. */
export class TimelineView {
  current: Timeline;

  constructor(chain: number, order: TimelineOrder, filter: TimelineFilter) {
    this.current = $state.raw(new Timeline(chain, order, filter, null));
    $effect(() => {
      void app.revision;
      const { rows } = this.current;
      untrack(rows.refresh);
    });
  }

  change({ order = this.current.order, filter = this.current.filter }: Partial<Pick<Timeline, "order" | "filter">>) {
    this.current = new Timeline(this.current.chain, order, filter, this.current.head);
  }
}
