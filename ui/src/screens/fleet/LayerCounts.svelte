<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import TestNetwork from "../../components/TestNetwork.svelte";
  import type { Fleet, StateCounts } from "../../lib/bindings";
  import { number } from "../../lib/format";
  import { BEST_FIRST, LAYER_NAMES, LAYER_STATUSES, LAYERS, STATES } from "../../lib/status";

  let { fleet }: { fleet: Fleet } = $props();
</script>

{#snippet counted(counts: StateCounts)}
  {#each BEST_FIRST.filter((state) => counts[state] > 0) as state (state)}
    <Badge status={{ ...STATES[state], word: `${number(counts[state])} ${state}` }} />
  {:else}
    <span class="soft">No records</span>
  {/each}
{/snippet}

<dl class="facts small figures">
  <dt>Best of all layers</dt>
  <dd>{@render counted(fleet.states)}</dd>
  {#each LAYERS as layer (layer)}
    <dt>{LAYER_NAMES[layer]}</dt>
    <dd data-testid="layer-counts" data-layer={layer}>
      {#if fleet.notSetUp.includes(layer)}
        <Badge status={LAYER_STATUSES.not_set_up} />
      {:else}
        {@render counted(fleet.layers[layer])}
        {#if layer === "evm" && fleet.testnet}<span class="grow"></span><TestNetwork />{/if}
      {/if}
    </dd>
  {/each}
</dl>

<style>
  dl {
    --label: 124px;
    align-items: start;
    row-gap: 0;
    padding: var(--s2) var(--s4);
    border-top: 1px solid var(--line);
    line-height: 20px;
  }
  dd {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--s4);
  }
</style>
