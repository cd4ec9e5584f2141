<script lang="ts">
  import Filter from "../../components/Filter.svelte";
  import Panel from "../../components/Panel.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import type { ChainSummary } from "../../lib/bindings";
  import { matching } from "../../lib/collections";
  import { count, number } from "../../lib/format";
  import { KIND_NAMES } from "../../lib/status";
  import type { ExportFlow } from "./flow.svelte";
  import { toggled } from "./request";

  let { flow, chains }: { flow: ExportFlow; chains: ChainSummary[] } = $props();

  let filter = $state("");
  const form = $derived(flow.form);
  const found = $derived(matching(chains, filter));
  const chosen = $derived(chains.filter(({ chain }) => form.chains.includes(chain)).map(({ name }) => name));
  const aircraft = $derived(chains.filter(({ kind }) => kind === "aircraft").length);

  function tickShown() {
    form.chains = [...form.chains, ...found.map(({ chain }) => chain).filter((chain) => !form.chains.includes(chain))];
  }
</script>

<Panel heading="Chains" note={form.chainScope === "chosen" ? chosen.join(", ") : ""}>
  {#snippet actions()}
    <Segmented
      name="export-chains"
      label="Chains"
      options={[
        ["aircraft", "Every aircraft"],
        ["chosen", "Choose"],
      ]}
      bind:value={form.chainScope}
    />
  {/snippet}
  {#if form.chainScope === "aircraft"}
    <p class="pad soft">
      {count(aircraft, "aircraft chain")}. Crew and company chains stay out unless you choose them.
    </p>
  {:else}
    <div class="row tools small">
      <Filter bind:value={filter} />
      <span class="grow soft">{number(chosen.length)} chosen</span>
      <button class="link" onclick={tickShown}>Tick all shown</button>
      <button class="link" onclick={() => (form.chains = [])}>Clear</button>
    </div>
    <div class="list">
      {#each found as { chain, name, kind, detail } (chain)}
        <label class="choice" title={name}>
          <input
            type="checkbox"
            data-testid="export-chain-{chain}"
            checked={form.chains.includes(chain)}
            onchange={() => (form.chains = toggled(form.chains, chain))}
          />
          <span class="clip">{name} <span class="soft small">{detail ?? KIND_NAMES[kind]}</span></span>
        </label>
      {:else}
        <p class="soft">No chain has that name.</p>
      {/each}
    </div>
  {/if}
</Panel>

<style>
  .tools {
    gap: var(--s3);
    padding: var(--s3) var(--s4) var(--s2);
  }
  .list {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 6px var(--s4);
    max-height: 176px;
    overflow-y: auto;
    padding: var(--s1) var(--s4) var(--s4);
  }
</style>
