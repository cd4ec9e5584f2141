<script lang="ts">
  import Button from "../../components/Button.svelte";
  import type { AnchorsPage } from "../../lib/bindings";
  import { number } from "../../lib/format";
  import { lastOffset, PAGE } from "./flow.svelte";

  let { page, turn }: { page: AnchorsPage; turn: (offset: number) => void } = $props();

  const last = $derived(lastOffset(page.total));
  const targets = $derived({
    Newest: 0,
    Newer: Math.max(0, page.offset - PAGE),
    Older: Math.min(last, page.offset + PAGE),
    Oldest: last,
  });
</script>

<nav class="row" aria-label="Pages of checkpoints">
  <span class="grow soft small figures" role="status">
    {number(page.offset + 1)} to {number(page.offset + page.checkpoints.length)} of {number(page.total)}
  </span>
  {#each Object.entries(targets) as [label, offset] (label)}
    <Button disabled={offset === page.offset} data-testid="page-{label.toLowerCase()}" onclick={() => turn(offset)}>
      {label}
    </Button>
  {/each}
</nav>

<style>
  nav {
    padding: var(--s2) var(--s4);
    border-top: 1px solid var(--line);
  }
</style>
