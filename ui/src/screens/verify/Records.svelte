<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import VirtualList from "../../components/VirtualList.svelte";
  import { api } from "../../lib/api";
  import type { Inside } from "../../lib/bindings";
  import { date, NONE, number, time } from "../../lib/format";
  import { Paged } from "../../lib/paged.svelte";
  import { DAMAGE, VERDICTS, type Status } from "../../lib/status";

  /** `verified`: the whole file is, as a signed ledger can be with no proven time. */
  let { total, verified = false }: { total: number; verified?: boolean } = $props();

  const ROW_HEIGHT = 48;
  const INTACT: Status = { word: "Intact", tone: "good", icon: CircleCheck };
  const rows = new Paged(api.recordsInside);

  function statusOf({ integrity, provenAt }: Inside): Status {
    if (integrity !== "intact") return DAMAGE[integrity];
    return provenAt || verified ? INTACT : VERDICTS.unproven;
  }
</script>

<ProblemNotice problem={rows.problem} retry={rows.refresh} />
<Panel heading="Records inside" note={number(total)} data-testid="bundle-records" data-total={total}>
  <div class="list" style:height="{Math.min(total, 9) * ROW_HEIGHT + 30}px">
    <VirtualList label="Records inside" {rows} {total} rowHeight={ROW_HEIGHT}>
      {#snippet heads()}
        <span>Chain</span><span>Record</span><span>Event date</span><span>Earliest proven time</span><span>State</span>
      {/snippet}
      {#snippet children(row)}
        {@const own = "chain" in row ? row : null}
        {@const [name, seq] = "chain" in row ? [row.chainName, row.seq] : [row.subject, row.position]}
        <div
          class="columns"
          data-testid="bundle-row"
          data-chain={own?.chain}
          data-seq={seq}
          data-integrity={row.integrity}
        >
          <div>
            <p class="clip" title={name}>{name}</p>
            <p class="soft small figures">#{seq}</p>
          </div>
          <div>
            <p class="clip">
              <strong>{row.label}</strong>
              {#if own && own.supersedes !== null}<span class="soft small">replaces #{own.supersedes}</span>{/if}
            </p>
            {#if row.summary === null}
              <p class="row soft small"><EyeOff size={12} />Contents withheld</p>
            {:else}
              <p class="soft small clip" title={row.summary}>{row.summary}</p>
            {/if}
          </div>
          <span class="figures clip">{date(row.date)}</span>
          <span class="figures clip" title={own && `Sealed ${time(own.recordedAt)}, by the operator's clock`}>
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
