<script lang="ts">
  import BreakNotice from "../../components/BreakNotice.svelte";
  import Button from "../../components/Button.svelte";
  import Headline from "../../components/Headline.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Notice from "../../components/Notice.svelte";
  import Page from "../../components/Page.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import { date } from "../../lib/format";
  import { nav, type Place } from "../../lib/nav.svelte";
  import { standing } from "../../lib/status";
  import Evidence from "./Evidence.svelte";
  import Fields from "./Fields.svelte";
  import Layers from "./Layers.svelte";
  import Origin from "./Origin.svelte";

  let { chain, seq, place }: { chain: number; seq: number; place?: Place } = $props();

  const query = live(() => api.record(chain, seq));
  const heading = $derived(query.value?.row);
</script>

{#snippet related(other: number, heading: string, testid: string)}
  <Notice tone="info" {heading}>
    <p>Both stay in the chain, so the history can be followed.</p>
    {#snippet actions()}
      <Button data-testid={testid} onclick={() => nav.go({ screen: "record", chain, seq: other, place })}>
        Open #{other}
      </Button>
    {/snippet}
  </Notice>
{/snippet}

<Page
  name="record"
  title="{heading?.label ?? 'Record'} #{seq}"
  subtitle={heading && [heading.date && date(heading.date), heading.summary].filter(Boolean).join(" · ")}
  back={{ label: query.value?.chainName ?? "Chain", to: { screen: "chain", chain, place } }}
>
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
      {#if row.supersededBy !== null}
        {@render related(row.supersededBy, `This record was replaced by #${row.supersededBy}`, "open-replacement")}
      {/if}
      {#if row.supersedes !== null}
        {@render related(
          row.supersedes,
          `This record ${row.type === "void" ? "withdraws" : "corrects"} #${row.supersedes}`,
          "open-replaced",
        )}
      {/if}
      {#if !row.missing}
        <div class="split">
          <div class="stack"><Fields fields={record.fields} /><Origin {record} /></div>
          <Layers layers={record.layers} {intact} />
        </div>
        <Evidence {record} />
      {/if}
    {/snippet}
  </Loaded>
</Page>
