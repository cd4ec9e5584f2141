<script lang="ts">
  import Inbox from "@lucide/svelte/icons/inbox";
  import SearchX from "@lucide/svelte/icons/search-x";
  import Empty from "../../components/Empty.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import VirtualList from "../../components/VirtualList.svelte";
  import type { TimelineRow } from "../../lib/bindings";
  import { count } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import Filters from "./Filters.svelte";
  import MonthStrip from "./MonthStrip.svelte";
  import Reviewed from "./Reviewed.svelte";
  import Row from "./Row.svelte";
  import { isNarrowed, type Head, type TimelineView } from "./timeline.svelte";

  let { view, head }: { view: TimelineView; head: Head } = $props();

  const timeline = $derived(view.current);
  const { order, filter } = $derived(timeline);
  const total = $derived(head.total);
  let list = $state<{ reveal: (index: number) => void }>();
  const sealed = $derived(order === "sealed");

  export const reveal = (offset: number) => list?.reveal(offset);

  function open({ seq }: TimelineRow, offset: number) {
    nav.go({ screen: "record", chain: timeline.chain, seq, place: { order, filter, offset } });
  }
</script>

<section class="card list-card" data-testid="timeline" data-order={order} data-total={total}>
  <header class="row">
    <Segmented
      name="order"
      label="Order"
      options={[
        ["date", "By event date"],
        ["sealed", "By sealing order"],
      ]}
      bind:value={() => order, (order) => view.change({ order })}
    />
    <span class="grow soft small order" role="status">
      {isNarrowed(filter) ? `${count(total, "record")} found` : "Newest first"}
    </span>
    {#if head.chain.review}<Reviewed review={head.chain.review} {view} />{/if}
  </header>
  <Filters {filter} wordsOnly={false} change={(filter) => view.change({ filter })} />
  {#if total === 0 && isNarrowed(filter)}
    <Empty icon={SearchX} heading="Nothing matches" detail="Take away a filter, or clear them all." />
  {:else if total === 0}
    <Empty icon={Inbox} heading="Nothing in this chain" detail="Records appear here once they are imported." />
  {:else}
    {#key timeline}
      {#if !sealed}<MonthStrip {timeline} {reveal} />{/if}
      <VirtualList label="Records" rows={timeline.rows} {total} rowHeight={52} {open} bind:this={list}>
        {#snippet heads()}
          <span>No.</span><span>Event date</span><span>Record</span>
          <span>{sealed ? "Checkpoint" : "Proven to exist by"}</span><span>State</span>
        {/snippet}
        {#snippet children(row)}<Row {row} {sealed} />{/snippet}
      </VirtualList>
    {/key}
  {/if}
</section>

<style>
  section {
    --columns: 60px 88px 1fr 172px 112px;
  }
  .order {
    min-width: max-content;
  }
  header {
    padding: var(--s2) var(--s4);
    border-bottom: 1px solid var(--line);
  }
</style>
