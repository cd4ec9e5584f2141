<script lang="ts">
  import type { Review } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import type { TimelineView } from "./timeline.svelte";

  let { review, view }: { review: Review; view: TimelineView } = $props();

  const filter = $derived(view.current.filter);
  const said = $derived(`Reviewed to #${review.seq} by ${review.reviewer}, ${time(review.at)}. ${review.note}`);
</script>

<span class="soft small clip" title={said} data-testid="reviewed">{said}</span>
{#if review.since > 0}
  <label class="choice small">
    <input
      type="checkbox"
      data-testid="since-review"
      bind:checked={
        () => filter.after !== null, (on) => view.change({ filter: { ...filter, after: on ? review.seq : null } })
      }
    />
    Only the {number(review.since)} since
  </label>
{/if}

<style>
  label {
    flex: none;
  }
</style>
