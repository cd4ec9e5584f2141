<script lang="ts">
  import Hourglass from "@lucide/svelte/icons/hourglass";
  import Badge from "../../components/Badge.svelte";
  import ProgressBar from "../../components/ProgressBar.svelte";
  import Stats from "../../components/Stats.svelte";
  import type { CrossCheck } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { TONE_ICONS, type Status } from "../../lib/status";

  let { check }: { check: CrossCheck } = $props();

  const { checked, consistent, inconsistent, total, finishedAt } = $derived(check);
  const done = $derived(checked >= total);
  const status: Status = $derived(
    inconsistent > 0
      ? { word: "Inconsistent", tone: "alarm", icon: TONE_ICONS.alarm }
      : done
        ? { word: "Consistent", tone: "good", icon: TONE_ICONS.good }
        : { word: checked > 0 ? "Under way" : "Not started", tone: "quiet", icon: Hourglass },
  );
</script>

<section
  class="card"
  data-testid="cross-check"
  data-checked={checked}
  data-consistent={consistent}
  data-inconsistent={inconsistent}
  data-total={total}
>
  <div class="words">
    <div class="row">
      <h2>Cross-layer check</h2>
      <Badge {status} />
    </div>
    <p class="soft small">
      {#if inconsistent > 0}
        Some records do not match their proofs. Fleet says which, and what to do.
      {:else if done && finishedAt}
        Each record was compared with its proofs by {time(finishedAt)}.
      {:else}
        Each record is recomputed and compared with its proofs.
      {/if}
    </p>
    {#if !done}<ProgressBar label="Records checked" percent={(100 * checked) / total} />{/if}
  </div>
  <Stats
    stats={[
      { id: "checked", label: "Checked", value: `${number(checked)} of ${number(total)}` },
      { id: "consistent", label: "Consistent", value: consistent },
      { id: "inconsistent", label: "Inconsistent", value: inconsistent },
    ]}
  />
</section>

<style>
  section {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
  }
  section:not([data-inconsistent="0"]) {
    border-color: var(--alarm-line);
    background: var(--alarm-wash);
  }
  .words {
    display: grid;
    gap: 2px;
    padding: var(--s2) var(--s4);
  }
</style>
