<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Copyable from "../../../components/Copyable.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import { app } from "../../../lib/app.svelte";
  import type { EvmStatus, KeyStore } from "../../../lib/bindings";
  import Section from "../Section.svelte";
  import type { EvmFlow } from "./flow.svelte";
  import { progress } from "./steps";

  let { status, flow }: { status: EvmStatus; flow: EvmFlow } = $props();

  const KEPT: Record<KeyStore, string> = {
    os: "Its key stays in this computer's keyring.",
    file: "Its key stays in your encrypted key file.",
    memory: "Its key is lost when this workspace closes, with any money in it.",
  };

  const { network, wallet } = $derived(status);
  const balance = $derived(flow.quote?.balance ?? null);
</script>

<Section
  heading="2. Wallet"
  detail="It pays the fees. {KEPT[app.workspace?.keyStore ?? 'os']}"
  status={progress(wallet !== null)}
>
  {#if wallet}
    <dl class="facts">
      <dt>Address</dt>
      <dd data-testid="evm-address"><Copyable label="the wallet's address" value={wallet} /></dd>
      <dt>Balance</dt>
      <dd class="figures">
        <span data-testid="evm-balance">
          {balance !== null ? `${balance} ${network?.currency}` : flow.asked.loading ? "Asking the node…" : "Not known"}
        </span>
      </dd>
    </dl>
    {#if network}
      <p class="soft small">
        {#if network.testnet}
          Send it a small amount of test {network.currency} from a faucet for {network.name}, never real money.
        {:else}
          Send it only a small amount of {network.currency} on {network.name}: enough for fees, and no more than you
          could afford to lose.
        {/if}
      </p>
    {/if}
  {:else if network}
    <div class="row">
      <Button kind="primary" busy={flow.creating.busy} data-testid="evm-create-wallet" onclick={flow.createWallet}>
        Create a wallet
      </Button>
      <span class="soft small">This is free. You then fund it, with a small amount only.</span>
    </div>
  {:else}
    <p class="soft">Save a network first.</p>
  {/if}
  <ProblemNotice problem={flow.creating.problem} />
</Section>

<style>
  dl {
    --label: 64px;
    row-gap: 2px;
  }
</style>
