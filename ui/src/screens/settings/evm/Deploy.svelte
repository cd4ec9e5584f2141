<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Modal from "../../../components/Modal.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import TestNetwork from "../../../components/TestNetwork.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import type { Network } from "../../../lib/bindings";
  import { Task } from "../../../lib/task.svelte";
  import Choice from "../Choice.svelte";
  import type { EvmFlow } from "./flow.svelte";
  import { CONTRACTS } from "./steps";

  let { network, flow }: { network: Network; flow: EvmFlow } = $props();

  // The cost is asked for afresh, and without one there is nothing to agree to.
  const pricing = new Task<boolean>();
  const price = () => flow.deploying.busy || pricing.run(() => flow.ask().then(() => true));

  function deploy() {
    pricing.clear();
    void flow.deploy();
  }
</script>

<Choice name="evm-kind" options={CONTRACTS} bind:value={flow.kind} />
<div class="row">
  <Button kind="primary" busy={pricing.busy || flow.deploying.busy} data-testid="evm-deploy" onclick={price}>
    Deploy a contract…
  </Button>
  <span class="soft small" role="status">
    {flow.deploying.busy
      ? "Deploying. This can take a minute; you can go on working."
      : "You see the cost before anything is paid."}
  </span>
</div>
<ProblemNotice problem={flow.deploying.problem} />

{#if pricing.result}
  {@const { quote } = flow}
  <Modal
    name="deploy"
    title="Deploy {CONTRACTS[flow.kind][0]} on {network.name}?"
    close={pricing.clear}
    confirm={quote ? { label: "Pay and deploy", run: deploy } : undefined}
  >
    {#if quote}
      <p>The fee is paid once, from your wallet, and cannot be refunded. It can take a minute.</p>
      <dl class="facts figures">
        <dt>Expected cost</dt>
        <dd><strong>About {quote.deployCost} {network.currency}</strong></dd>
        {#if quote.balance !== null}<dt>In the wallet</dt>
          <dd>{quote.balance} {network.currency}</dd>{/if}
      </dl>
      {#if network.testnet}<TestNetwork />{/if}
      <Warnings warnings={quote.warnings} />
    {:else}
      <p>The node gave no cost, so nothing was deployed. Check its address and try again.</p>
      <ProblemNotice problem={flow.problem} />
    {/if}
  </Modal>
{/if}
