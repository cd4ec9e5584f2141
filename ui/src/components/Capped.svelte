<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import { number } from "../lib/format";

  let { items, step, children }: { items: T[]; step: number; children: Snippet<[T[]]> } = $props();

  // Each press shows several times as many, so that the end of a long list is a few presses away.
  let presses = $state(0);
  const limit = $derived(step * 4 ** presses);
</script>

{@render children(items.slice(0, limit))}
{#if items.length > limit}
  <p class="row small">
    <span class="soft">Showing {number(limit)} of {number(items.length)}</span>
    <button type="button" class="link" data-testid="show-more" onclick={() => presses++}>Show more</button>
  </p>
{/if}

<style>
  p {
    padding: var(--s2) var(--s4);
    border-top: 1px solid var(--line);
  }
</style>
