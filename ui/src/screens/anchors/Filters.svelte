<script lang="ts">
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import { byName, SUBJECT_KINDS } from "../../lib/collections";
  import { KIND_NAMES, LAYER_NAMES, LAYERS } from "../../lib/status";
  import type { AnchorsFlow } from "./flow.svelte";

  let { flow }: { flow: AnchorsFlow } = $props();

  const fleet = live(api.fleet);
  const chains = $derived([...(fleet.value?.chains ?? [])].sort((a, b) => byName(a.name, b.name)));
</script>

<label class="choice">
  <input
    type="checkbox"
    data-testid="filter-trouble"
    bind:checked={() => flow.filter.onlyTrouble, (onlyTrouble) => flow.narrow({ onlyTrouble })}
  />
  Only trouble
</label>
<select
  class="input"
  aria-label="Layer"
  data-testid="filter-layer"
  bind:value={() => flow.filter.layer, (layer) => flow.narrow({ layer })}
>
  <option value={null}>All layers</option>
  {#each LAYERS as layer (layer)}<option value={layer}>{LAYER_NAMES[layer]}</option>{/each}
</select>
<select
  class="input"
  aria-label="Aircraft or other chain"
  title={fleet.problem?.message}
  data-testid="filter-chain"
  bind:value={() => flow.filter.chain, (chain) => flow.narrow({ chain })}
>
  <option value={null}>All aircraft and crew</option>
  {#each SUBJECT_KINDS as kind (kind)}
    {@const members = chains.filter((chain) => chain.kind === kind)}
    {#if members.length > 0}
      <optgroup label={KIND_NAMES[kind]}>
        {#each members as { chain, name } (chain)}<option value={chain}>{name}</option>{/each}
      </optgroup>
    {/if}
  {/each}
</select>

<style>
  label {
    margin-right: var(--s2);
  }
  select {
    width: 180px;
  }
</style>
