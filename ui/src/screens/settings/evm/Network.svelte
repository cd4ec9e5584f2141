<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Field from "../../../components/Field.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import TestNetwork from "../../../components/TestNetwork.svelte";
  import type { EvmStatus } from "../../../lib/bindings";
  import { readNetwork, toNetworkForm, type NetworkForm } from "../form";
  import Section from "../Section.svelte";
  import type { EvmFlow } from "./flow.svelte";
  import { progress } from "./steps";

  let { status, flow }: { status: EvmStatus; flow: EvmFlow } = $props();

  const form = $derived(flow.typed ?? toNetworkForm(status.network, status.presets));
  const { choice, faults } = $derived(readNetwork(form));
  /** The saved network comes first, since it may have the user's own node. */
  const known = (chainId: string) => [status.network, ...status.presets].find((n) => String(n?.chainId) === chainId);
  const shown = $derived(known(form.chainId.trim()));
  let tried = $state(false);

  const change = (changes: Partial<NetworkForm>) => (flow.typed = { ...form, ...changes });

  function pick(preset: string) {
    tried = false;
    change({ ...toNetworkForm(known(preset) ?? null, status.presets), preset });
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    tried = true;
    if (choice) void flow.chooseNetwork(choice);
  }
</script>

{#snippet text(field: "chainId" | "rpc" | "ceiling", id: string, label: string, hint?: string)}
  <Field {label} {hint} fault={tried ? faults[field] : null}>
    <input
      class="input address"
      spellcheck="false"
      data-testid={id}
      bind:value={() => form[field], (value) => change({ [field]: value })}
    />
  </Field>
{/snippet}

<Section
  heading="1. Network"
  detail="Its node is contacted once you save it."
  status={progress(status.network !== null)}
>
  <form class="stack tight" onsubmit={submit}>
    <div class="pair">
      <Field label="Network">
        <select class="input" data-testid="evm-network" bind:value={() => form.preset, pick}>
          <option value="" disabled>Choose a network</option>
          {#each status.presets as { chainId, name } (chainId)}
            <option value={String(chainId)}>{name}</option>
          {/each}
          <option value="custom">Another network</option>
        </select>
      </Field>
      {#if form.preset === "custom"}{@render text("chainId", "evm-chain-id", "Chain ID")}{/if}
    </div>
    {#if shown?.testnet}<TestNetwork />{/if}
    {#if form.preset}
      <div class="pair">
        {@render text("rpc", "evm-rpc", "Node address")}
        {@render text("ceiling", "evm-ceiling", "Fee ceiling (gwei)", "Above it, anchoring waits.")}
      </div>
      <ProblemNotice problem={flow.choosing.problem} />
      <div class="row">
        <Button
          type="submit"
          kind={flow.typed ? "primary" : "plain"}
          busy={flow.choosing.busy}
          disabled={flow.deploying.busy}
          data-testid="evm-save-network"
        >
          Save network
        </Button>
        {#if flow.typed && status.network}
          <span class="soft small">Not saved yet. The steps below still use {status.network.name}.</span>
        {/if}
      </div>
    {/if}
  </form>
</Section>

<style>
  .pair {
    display: grid;
    grid-template-columns: 1fr 190px;
    gap: var(--s3);
  }
</style>
