import { SvelteSet } from "svelte/reactivity";
import { reanchor, upgradeNow } from "../../lib/anchoring";
import { perWorkspace } from "../../lib/app.svelte";
import type { AnchorFilter, AnchorRun, AnchorsPage, Selection } from "../../lib/bindings";
import { Task } from "../../lib/task.svelte";

export const PAGE = 20;
export const UNFILTERED: AnchorFilter = { layer: null, chain: null, onlyTrouble: false };

export const lastOffset = (total: number) => Math.max(0, Math.ceil(total / PAGE) - 1) * PAGE;

export class AnchorsFlow {
  filter = $state.raw(UNFILTERED);
  offset = $state(0);
  /** Kept from page to page. */
  readonly selected = new SvelteSet<number>();
  /** The button whose re-anchoring is under way: an anchor's id, or one of the two for many. */
  running = $state<number | "selected" | "all" | null>(null);
  readonly anchoring = new Task<AnchorRun>();
  readonly upgrading = new Task<boolean>();

  /** The selection goes too, so that nothing that the filter hides is paid for unseen. */
  narrow(changes: Partial<AnchorFilter>): void {
    this.filter = { ...this.filter, ...changes };
    this.offset = 0;
    this.selected.clear();
  }

  /** Follows the background, which may have repaired a selected anchor or emptied the last page. */
  follow({ total, checkpoints }: AnchorsPage): void {
    this.offset = Math.min(this.offset, lastOffset(total));
    for (const { id, canReanchor } of checkpoints.flatMap(({ anchors }) => anchors)) {
      if (!canReanchor) this.selected.delete(id);
    }
  }

  upgrade = () => this.upgrading.run(upgradeNow);

  reanchorOne = (id: number) => this.#reanchor(id, { ids: [id], layer: null, chain: null });

  reanchorAll = () => this.#reanchor("all", { ids: [], layer: this.filter.layer, chain: this.filter.chain });

  // An empty list would mean all of them.
  reanchorSelected = () =>
    this.selected.size > 0 && this.#reanchor("selected", { ids: [...this.selected], layer: null, chain: null });

  #reanchor(button: AnchorsFlow["running"], selection: Selection): Promise<void> {
    return this.anchoring.run(async () => {
      this.running = button;
      const run = await reanchor(selection).finally(() => (this.running = null));
      if (run) for (const id of selection.ids) this.selected.delete(id);
      return run;
    });
  }
}

export const anchorsFlow = perWorkspace(() => new AnchorsFlow());
