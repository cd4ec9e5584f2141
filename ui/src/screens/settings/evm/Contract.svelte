<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Copyable from "../../../components/Copyable.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import type { EvmStatus, Network } from "../../../lib/bindings";
  import Section from "../Section.svelte";
  import Deploy from "./Deploy.svelte";
  import type { EvmFlow } from "./flow.svelte";
  import { CONTRACTS, progress } from "./steps";

  let { status, flow }: { status: EvmStatus; flow: EvmFlow } = $props();

  const { network, wallet, contract } = $derived(status);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void flow.useContract();
  }
</script>

{#snippet ways(network: Network)}
  <Deploy {network} {flow} />
  <form class="row" onsubmit={submit}>
    <input
      class="input address"
      aria-label="Address of an existing contract"
      placeholder="Or the address of one you have: 0x…"
      spellcheck="false"
      data-testid="evm-contract-address"
      bind:value={flow.address}
    />
    <Button
      type="submit"
      busy={flow.adopting.busy}
      disabled={!flow.address.trim() || flow.deploying.busy}
      data-testid="evm-use-contract"
    >
      Use this contract
    </Button>
  </form>
  <ProblemNotice problem={flow.adopting.problem} />
{/snippet}

<Section
  heading="3. Contract"
  detail="The public register that holds your digests."
  status={progress(contract !== null)}
>
  {#if contract}
    <div data-testid="evm-contract" data-kind={contract.kind}>
      <p>{CONTRACTS[contract.kind][0]}</p>
      <Copyable label="the contract's address" value={contract.address} />
    </div>
  {/if}
  {#if !network || !wallet}
    <p class="soft">{network ? "Create a wallet first." : "Save a network first."}</p>
  {:else if contract}
    {#key contract.address}
      <details>
        <summary class="small" data-testid="evm-change-contract">Use another contract</summary>
        <div class="stack tight ways">{@render ways(network)}</div>
      </details>
    {/key}
  {:else}
    {@render ways(network)}
  {/if}
</Section>

<style>
  form,
  .ways {
    margin-top: var(--s2);
  }
</style>
