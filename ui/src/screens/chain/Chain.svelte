<script lang="ts">
  import PackageCheck from "@lucide/svelte/icons/package-check";
  import { tick, untrack } from "svelte";
  import Button from "../../components/Button.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Skeleton from "../../components/Skeleton.svelte";
  import { app } from "../../lib/app.svelte";
  import type { ChainSummary } from "../../lib/bindings";
  import { count } from "../../lib/format";
  import { nav, type Place } from "../../lib/nav.svelte";
  import { KIND_NAMES } from "../../lib/status";
  import AddRecord from "../entry/AddRecord.svelte";
  import Reregister from "../entry/Reregister.svelte";
  import { exportFlow } from "../export/flow.svelte";
  import Damage from "./Damage.svelte";
  import Review from "./Review.svelte";
  import Rows from "./Rows.svelte";
  import { NO_FILTER, TimelineView } from "./timeline.svelte";

  let { chain, place }: { chain: number; place?: Place } = $props();

  const view = untrack(() => new TimelineView(chain, place?.order ?? "date", place?.filter ?? NO_FILTER));
  let rows = $state<Rows>();
  const timeline = $derived(view.current);
  const head = $derived(timeline.head);

  // Coming back from a record: go to its row as soon as there is a list.
  $effect(() => {
    const list = rows;
    if (list && place) void tick().then(() => list.reveal(place.offset));
  });

  function exportChain() {
    exportFlow().startWith(chain);
    nav.go({ screen: "export" });
  }

  const describe = ({ detail, serial, former, kind, records }: ChainSummary) =>
    [detail ?? KIND_NAMES[kind], serial && `Serial ${serial}`, former && `Formerly ${former}`, count(records, "record")]
      .filter(Boolean)
      .join(" · ");
</script>

<Page name="chain" title={head?.chain.name ?? "Chain"} subtitle={head ? describe(head.chain) : ""} back="Fleet" fill>
  {#snippet actions()}
    {#if head && !app.workspace?.copy && head.chain.kind !== "keys" && head.chain.kind !== "activity"}
      {#if head.chain.kind === "aircraft"}<Reregister chain={head.chain} />{/if}
      <AddRecord subject={head.chain.name} />
      <Review {chain} name={head.chain.name} last={head.chain.last} label="Mark reviewed" />
      <Button icon={PackageCheck} data-testid="export-chain" onclick={exportChain}>Export</Button>
    {/if}
  {/snippet}
  <ProblemNotice problem={timeline.rows.problem} retry={timeline.rows.refresh} />
  {#if head}
    <Damage {head} reveal={(offset) => rows?.reveal(offset)} />
    <Rows {view} {head} bind:this={rows} />
  {:else if !timeline.rows.problem}
    <Skeleton />
  {/if}
</Page>
