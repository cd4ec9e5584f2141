<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import VirtualList from "../../components/VirtualList.svelte";
  import { api } from "../../lib/api";
  import type { BundleRecord } from "../../lib/bindings";
  import { date, NONE, number, time } from "../../lib/format";
  import { Paged } from "../../lib/paged.svelte";
  import { DAMAGE, VERDICTS, type Status } from "../../lib/status";

  let { total }: { total: number } = $props();

  const ROW_HEIGHT = 48;
  const INTACT: Status = { word: "Intact", tone: "good", icon: CircleCheck };
  const rows = new Paged(api.bundleRecords);

  function statusOf({ integrity, provenAt }: BundleRecord): Status {
    if (integrity !== "intact") return DAMAGE[integrity];
    return provenAt ? INTACT : VERDICTS.unproven;
  }
</script>

<ProblemNotice problem={rows.problem} retry={rows.refresh} />
<Panel heading="Records inside" note={number(total)} data-testid="bundle-records" data-total={total}>
  <div class="list" style:height="{Math.min(total, 9) * ROW_HEIGHT + 30}px">
    <VirtualList label="Records inside the bundle" {rows} {total} rowHeight={ROW_HEIGHT}>
      {#snippet heads()}
        <span>Chain</span><span>Record</span><span>Event date</span><span>Earliest proven time</span><span>State</span>
      {/snippet}
      {#snippet children(row)}
        <div
          class="columns"
          data-testid="bundle-row"
          data-chain={row.chain}
          data-seq={row.seq}
          data-integrity={row.integrity}
        >
          <div>
            <p class="clip" title={row.chainName}>{row.chainName}</p>
            <p class="soft small figures">#{row.seq}</p>
          </div>
          <div>
            <p class="clip">
              <strong>{row.label}</strong>
              {#if row.supersedes !== null}<span class="soft small">replaces #{row.supersedes}</span>{/if}
            </p>
            {#if row.summary === null}
              <p class="row soft small"><EyeOff size={12} />Contents withheld</p>
            {:else}
              <p class="soft small clip" title={row.summary}>{row.summary}</p>
            {/if}
          </div>
          <span class="figures clip">{date(row.date)}</span>
          <span class="figures clip" title="Sealed {time(row.recordedAt)}, by the operator's clock">
            {row.integrity === "intact" ? time(row.provenAt) : NONE}
          </span>
          <Badge status={statusOf(row)} />
        </div>
      {/snippet}
    </VirtualList>
  </div>
</Panel>

<style>
  .list {
    --columns: 104px 1fr 88px 172px 112px;
    display: flex;
    flex-direction: column;
  }
</style>
