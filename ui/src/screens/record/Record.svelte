<script lang="ts">
  import BreakNotice from "../../components/BreakNotice.svelte";
  import Headline from "../../components/Headline.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Notice from "../../components/Notice.svelte";
  import Page from "../../components/Page.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import { date } from "../../lib/format";
  import { ACTIVITY_CHAIN, nav, type Place } from "../../lib/nav.svelte";
  import { standing } from "../../lib/status";
  import Review from "../chain/Review.svelte";
  import ChangeRecord from "../entry/ChangeRecord.svelte";
  import Attachments from "./Attachments.svelte";
  import Evidence from "./Evidence.svelte";
  import Fields from "./Fields.svelte";
  import History from "./History.svelte";
  import Layers from "./Layers.svelte";
  import Origin from "./Origin.svelte";

  let { chain, seq, place }: { chain: number; seq: number; place?: Place } = $props();

  const query = live(() => api.record(chain, seq));
  const heading = $derived(query.value?.row);
  const open = (seq: number) => nav.go({ screen: "record", chain, seq, place });
</script>

<Page
  name="record"
  title="{heading?.label ?? 'Record'} #{seq}"
  subtitle={heading && [heading.date && date(heading.date), heading.summary].filter(Boolean).join(" · ")}
  back={query.value?.chainName ?? "Chain"}
>
  {#snippet actions()}
    {#if query.value && chain > ACTIVITY_CHAIN && heading?.integrity === "intact"}
      <Review {chain} name={query.value.chainName} last={seq} label="Reviewed up to here" />
    {/if}
    {#if query.value?.canChange && !query.problem}<ChangeRecord record={query.value} {open} />{/if}
  {/snippet}
  <Loaded {query}>
    {#snippet children(record)}
      {@const { row } = record}
      {@const intact = row.integrity === "intact"}
      <Headline
        status={standing(row)}
        summary={record.summary}
        data-testid="record-summary"
        data-seq={seq}
        data-integrity={row.integrity}
        data-state={intact ? row.state : undefined}
      />
      {#if record.firstBreak}<BreakNotice at={record.firstBreak} />{/if}
      <Warnings warnings={record.warnings} />
      <History {record} {open} />
      {#if record.notes.length > 0}
        <Notice tone="info" heading="To review" data-testid="record-notes">
          {#each record.notes as note, index (index)}<p>{note}</p>{/each}
        </Notice>
      {/if}
      {#if !row.missing}
        <div class="split">
          <div class="stack">
            {#if row.type !== "void"}<Fields fields={record.fields} />{/if}<Attachments
              attachments={record.attachments}
            /><Origin {record} />
          </div>
          <Layers layers={record.layers} {intact} />
        </div>
        <Evidence {record} />
      {/if}
    {/snippet}
  </Loaded>
</Page>
