<script lang="ts">
  import Inbox from "@lucide/svelte/icons/inbox";
  import Empty from "../../components/Empty.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import VirtualList from "../../components/VirtualList.svelte";
  import type { TimelineOrder, TimelineRow } from "../../lib/bindings";
  import { nav } from "../../lib/nav.svelte";
  import Row from "./Row.svelte";
  import type { Timeline } from "./timeline.svelte";

  type Props = { timeline: Timeline; total: number; reorder: (order: TimelineOrder) => void };
  let { timeline, total, reorder }: Props = $props();

  let list = $state<{ reveal: (index: number) => void }>();
  const sealed = $derived(timeline.order === "sealed");

  export const reveal = (offset: number) => list?.reveal(offset);

  function open({ seq }: TimelineRow, offset: number) {
    nav.go({ screen: "record", chain: timeline.chain, seq, place: { order: timeline.order, offset } });
  }
</script>

<section class="card" data-testid="timeline" data-order={timeline.order} data-total={total}>
  <header class="row">
    <Segmented
      name="order"
      label="Order"
      options={[
        ["date", "By event date"],
        ["sealed", "By sealing order"],
      ]}
      bind:value={() => timeline.order, reorder}
    />
    <span class="grow"></span>
    <span class="soft small">Newest first</span>
  </header>
  {#if total === 0}
    <Empty icon={Inbox} heading="Nothing in this chain" detail="Records appear here once they are imported." />
  {:else}
    {#key timeline}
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
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 200px;
  }
  header {
    padding: var(--s2) var(--s4);
    border-bottom: 1px solid var(--line);
  }
</style>
