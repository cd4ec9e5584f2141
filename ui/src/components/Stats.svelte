<script lang="ts">
  import { number } from "../lib/format";

  let { stats }: { stats: { id: string; label: string; value: number | string }[] } = $props();
</script>

<dl>
  {#each stats as { id, label, value } (id)}
    <div>
      <dt class="soft small">{label}</dt>
      <dd class="figures" data-testid="stat-{id}">{typeof value === "number" ? number(value) : value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    padding: var(--s3) 0;
  }
  div {
    flex: 1 1 auto;
    padding: 0 var(--s4);
  }
  div + div {
    border-left: 1px solid var(--line);
  }
  dd {
    font-size: var(--text-lg);
    font-weight: 600;
  }
</style>
