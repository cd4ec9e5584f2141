<script lang="ts">
  import CornerDownRight from "@lucide/svelte/icons/corner-down-right";
  import Paperclip from "@lucide/svelte/icons/paperclip";
  import Badge from "../../components/Badge.svelte";
  import type { TimelineRow } from "../../lib/bindings";
  import { date, NONE, time } from "../../lib/format";
  import { DAMAGE, standing } from "../../lib/status";
  import Checkpoint from "./Checkpoint.svelte";

  let { row, sealed }: { row: TimelineRow; sealed: boolean } = $props();

  const intact = $derived(row.integrity === "intact");
</script>

<div
  class={["columns", { checkpoint: row.checkpoint && intact }]}
  data-testid="timeline-row"
  data-seq={row.seq}
  data-integrity={row.integrity}
  data-state={intact ? row.state : undefined}
>
  <span class="soft figures">#{row.seq}</span>
  <span class="figures clip">{date(row.date)}</span>
  <div>
    <div class="row">
      <strong class={["clip", { soft: row.system, replaced: row.supersededBy !== null }]}>{row.label}</strong>
      {#if row.attachments > 0}
        <span class="tag" data-tone="quiet" title="Attachments"><Paperclip size={11} />{row.attachments}</span>
      {/if}
      {#if row.integrity === "break"}<span class="tag start">The break starts here</span>{/if}
      {#if row.supersedes !== null}
        <span class="tag" data-tone="info">
          <CornerDownRight size={11} />{row.type === "void" ? "Withdraws" : "Corrects"} #{row.supersedes}
        </span>
      {/if}
      {#if row.supersededBy !== null}<span class="tag" data-tone="quiet">Replaced by #{row.supersededBy}</span>{/if}
    </div>
    <p class="soft small clip" title={row.summary}>{row.summary}</p>
  </div>
  {#if sealed}
    <div>
      {#if row.checkpoint}<Checkpoint mark={row.checkpoint} {intact} />{/if}
    </div>
  {:else}
    <span class="soft small figures clip">{intact ? time(row.provenAt) : NONE}</span>
  {/if}
  <Badge status={row.missing ? { ...DAMAGE.break, word: "Missing" } : standing(row)} />
</div>

<style>
  .checkpoint {
    box-shadow: inset 0 2px var(--accent-line);
  }
  .replaced {
    color: var(--text-soft);
    text-decoration: line-through;
  }
  .row {
    overflow: hidden;
  }
  .tag {
    display: flex;
    flex: none;
    align-items: center;
    gap: 3px;
    padding: 0 6px;
    border: 1px solid var(--tone-line);
    border-radius: 4px;
    background: var(--tone-wash);
    color: var(--tone);
    font-size: var(--text-xs);
    font-weight: 550;
  }
  .start {
    border: 0;
    background: var(--alarm-fill);
    color: var(--on-fill);
  }
</style>
