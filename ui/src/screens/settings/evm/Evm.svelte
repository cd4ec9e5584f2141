<script lang="ts">
  import { onMount, untrack } from "svelte";
  import Badge from "../../../components/Badge.svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import Panel from "../../../components/Panel.svelte";
  import { app } from "../../../lib/app.svelte";
  import { LAYER_STATUSES, TEST_NETWORK, TONE_ICONS, type Status } from "../../../lib/status";
  import Contract from "./Contract.svelte";
  import Cost from "./Cost.svelte";
  import { evmFlow } from "./flow.svelte";
  import Network from "./Network.svelte";
  import Wallet from "./Wallet.svelte";

  /** `off`: the saved settings leave this layer out. */
  let { off }: { off: boolean } = $props();

  const READY: Status = { word: "Ready", tone: "good", icon: TONE_ICONS.good };
  const flow = evmFlow();

  onMount(() => void flow.ask());
  $effect(() => {
    void app.revision;
    untrack(flow.load);
  });
</script>

<Loaded query={flow.saved}>
  {#snippet children(status)}
    <Panel
      heading="EVM set-up"
      note={off
        ? "This layer is switched off above, so nothing is sent to it."
        : "Optional: a witness on Polygon or a network like it, for a small fee."}
      data-testid="evm-setup"
      data-ready={status.ready}
    >
      {#snippet actions()}
        {#if status.network?.testnet}<Badge status={TEST_NETWORK} />{/if}
        <Badge status={status.ready ? READY : LAYER_STATUSES.not_set_up} />
      {/snippet}
      <Network {status} {flow} />
      <Wallet {status} {flow} />
      <Contract {status} {flow} />
      {#if status.network}<Cost network={status.network} {flow} />{/if}
    </Panel>
  {/snippet}
</Loaded>
