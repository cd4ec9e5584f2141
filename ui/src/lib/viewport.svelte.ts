import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from "@tanstack/virtual-core";
import { untrack } from "svelte";

type Layout = { scroller: HTMLElement; total: number; rowHeight: number };

/** Which rows of a long list are in view. Create it while a component starts, and it lives as long as that does. */
export class Viewport {
  indexes = $state.raw<number[]>([]);

  readonly #virtualizer = new Virtualizer<HTMLElement, HTMLElement>({
    count: 0,
    overscan: 8,
    getScrollElement: () => null,
    estimateSize: () => 0,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: () => this.#read(),
  });

  constructor(layout: () => Layout) {
    const virtualizer = this.#virtualizer;
    $effect(() => virtualizer._didMount());
    $effect(() => {
      const { scroller, total, rowHeight } = layout();
      untrack(() => {
        virtualizer.setOptions({
          ...virtualizer.options,
          count: total,
          getScrollElement: () => scroller,
          estimateSize: () => rowHeight,
        });
        virtualizer._willUpdate();
        this.#read();
      });
    });
  }

  scrollTo(index: number, align: "center" | "auto"): void {
    this.#virtualizer.scrollToIndex(index, { align });
  }

  #read(): void {
    this.indexes = this.#virtualizer.getVirtualItems().map((item) => item.index);
  }
}
