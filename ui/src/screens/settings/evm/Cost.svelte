<script lang="ts">
  import RefreshCw from "@lucide/svelte/icons/refresh-cw";
  import Button from "../../../components/Button.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import type { Network } from "../../../lib/bindings";
  import { number } from "../../../lib/format";
  import Section from "../Section.svelte";
  import type { EvmFlow } from "./flow.svelte";

  let { network, flow }: { network: Network; flow: EvmFlow } = $props();

  const quote = $derived(flow.quote);
</script>

<Section heading="Expected cost" detail="At the network's present fee. Refresh also updates the balance.">
  <div class="row quote">
    {#if quote}
      <dl class="grow facts figures" data-testid="evm-cost">
        <dt>Each anchor</dt>
        <dd>About {quote.anchorCost} {network.currency}</dd>
        <dt>Deploying, once</dt>
        <dd>About {quote.deployCost} {network.currency}</dd>
        <dt>Fee now</dt>
        <dd>{quote.feeGwei} gwei <span class="soft">(your ceiling is {number(network.feeCeilingGwei)})</span></dd>
      </dl>
    {:else}
      <p class="grow soft">{flow.asked.loading ? "Asking the node…" : "Not known until the node answers."}</p>
    {/if}
    <Button icon={RefreshCw} busy={flow.asked.loading} data-testid="evm-refresh" onclick={flow.ask}>Refresh</Button>
  </div>
  <Warnings warnings={quote?.warnings ?? []} />
  <ProblemNotice problem={flow.problem} />
</Section>

<style>
  .quote {
    align-items: flex-start;
  }
  dl {
    --label: 108px;
    row-gap: 2px;
  }
</style>
