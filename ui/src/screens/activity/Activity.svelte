<script lang="ts">
  import SearchX from "@lucide/svelte/icons/search-x";
  import Badge from "../../components/Badge.svelte";
  import Empty from "../../components/Empty.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Skeleton from "../../components/Skeleton.svelte";
  import VirtualList from "../../components/VirtualList.svelte";
  import type { TimelineRow } from "../../lib/bindings";
  import { NONE, time } from "../../lib/format";
  import { ACTIVITY_CHAIN, nav } from "../../lib/nav.svelte";
  import { standing } from "../../lib/status";
  import Damage from "../chain/Damage.svelte";
  import Filters from "../chain/Filters.svelte";
  import { NO_FILTER, TimelineView } from "../chain/timeline.svelte";
  import Alerts from "./Alerts.svelte";

  const view = new TimelineView(ACTIVITY_CHAIN, "sealed", NO_FILTER);
  const { head, rows, filter } = $derived(view.current);
  let list = $state<{ reveal: (index: number) => void }>();

  const open = ({ seq }: TimelineRow) => nav.go({ screen: "record", chain: ACTIVITY_CHAIN, seq });
</script>

<Page name="activity" title="Activity" subtitle="Who did what in this workspace. Each line is a sealed record." fill>
  <Alerts />
  <ProblemNotice problem={rows.problem} retry={rows.refresh} />
  {#if head}
    <Damage {head} reveal={(offset) => list?.reveal(offset)} />
    <section class="card list-card">
      <Filters {filter} wordsOnly change={(filter) => view.change({ filter })} />
      {#if head.total === 0}
        <Empty
          icon={SearchX}
          heading="Nothing matches"
          detail="Try a file's name, a person or a word such as export."
        />
      {:else}
        {#key rows}
          <VirtualList label="Activity" {rows} total={head.total} rowHeight={52} {open} bind:this={list}>
            {#snippet heads()}<span>When</span><span>What</span><span>By</span><span>State</span>{/snippet}
            {#snippet children(row)}
              <div class="columns" data-testid="activity-row" data-type={row.type} data-integrity={row.integrity}>
                <span class="figures">{time(row.recordedAt)}</span>
                <div>
                  <p class="clip"><strong>{row.label}</strong></p>
                  <p class="soft small clip" title={row.summary}>{row.summary}</p>
                </div>
                <span class="soft clip" title={row.user}>{row.user ?? NONE}</span>
                <Badge status={standing(row)} />
              </div>
            {/snippet}
          </VirtualList>
        {/key}
      {/if}
    </section>
  {:else if !rows.problem}
    <Skeleton />
  {/if}
</Page>

<style>
  section {
    --columns: 164px 1fr 150px 112px;
  }
</style>
