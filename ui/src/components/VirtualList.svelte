<script lang="ts" generics="Row">
  import { untrack, type Snippet } from "svelte";
  import type { Paged } from "../lib/paged.svelte";
  import { Viewport } from "../lib/viewport.svelte";

  type Props = {
    label: string;
    rows: Paged<Row>;
    total: number;
    rowHeight: number;
    open?: (row: Row, index: number) => void;
    heads: Snippet;
    children: Snippet<[Row]>;
  };
  let { label, rows, total, rowHeight, open, heads, children }: Props = $props();

  const id = $props.id();
  let scroller: HTMLElement;
  let active = $state(0);
  const viewport = new Viewport(() => ({ scroller, total, rowHeight }));

  $effect(() => {
    const [first, last] = [viewport.indexes[0], viewport.indexes.at(-1)];
    if (first !== undefined && last !== undefined) untrack(() => rows.show(first, last));
  });

  /** Brings a row to the middle of the list, and the keyboard's focus to it. */
  export function reveal(index: number) {
    active = index;
    viewport.scrollTo(index, "center");
    scroller.focus();
  }

  function choose(index: number) {
    active = index;
    const row = rows.row(index);
    if (row) open?.(row, index);
  }

  function onclick({ target }: MouseEvent) {
    const option = (target as Element).closest<HTMLElement>("[data-index]");
    if (option) choose(Number(option.dataset.index));
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key === "Enter") return choose(active);
    const page = Math.floor(scroller.clientHeight / rowHeight);
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: total, Home: -total }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    active = Math.max(0, Math.min(total - 1, active + move));
    viewport.scrollTo(active, "auto");
  }
</script>

<div class="columns column-heads" aria-hidden="true">{@render heads()}</div>
<div
  class="scroller"
  role="listbox"
  tabindex="0"
  aria-label={label}
  aria-activedescendant={viewport.indexes.includes(active) ? `${id}-${active}` : undefined}
  bind:this={scroller}
  {onclick}
  {onkeydown}
>
  <div class="extent" style:height="{total * rowHeight}px">
    {#each viewport.indexes as index (index)}
      {@const row = rows.row(index)}
      <div
        id="{id}-{index}"
        class={["option", { opens: open }]}
        role="option"
        aria-selected={index === active}
        aria-posinset={index + 1}
        aria-setsize={total}
        data-index={index}
        style:top="{index * rowHeight}px"
        style:height="{rowHeight}px"
      >
        {#if row}{@render children(row)}{:else}<span class="waiting" role="img" aria-label="Loading"></span>{/if}
      </div>
    {/each}
  </div>
</div>

<style>
  /* Both keep room for a scroll bar, so that the heads stay over their columns. */
  .column-heads,
  .scroller {
    overflow-y: scroll;
  }
  .column-heads::-webkit-scrollbar,
  .scroller::-webkit-scrollbar {
    width: 12px;
  }
  .scroller::-webkit-scrollbar-thumb {
    min-height: 32px;
    border: 3px solid var(--surface);
    border-radius: 6px;
    background: var(--line-input);
  }
  .column-heads {
    flex: none;
    border-bottom: 1px solid var(--line);
  }
  .scroller {
    flex: 1;
    min-height: 0;
    outline: none;
  }
  .extent {
    position: relative;
  }
  .option {
    position: absolute;
    width: 100%;
    border-bottom: 1px solid var(--line);
  }
  .opens {
    cursor: pointer;
  }
  .opens:hover {
    background: var(--hover);
  }
  .scroller:focus-visible [aria-selected="true"] {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .waiting {
    position: absolute;
    inset: 38% 40% 38% var(--s4);
    border-radius: var(--radius);
    background: var(--hover);
  }
</style>
