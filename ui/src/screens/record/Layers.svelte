<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import Steps from "../../components/Steps.svelte";
  import TestNetwork from "../../components/TestNetwork.svelte";
  import type { LayerView } from "../../lib/bindings";
  import { DAMAGE, LAYER_STATUSES, STATES, type Status } from "../../lib/status";

  let { layers, intact }: { layers: LayerView[]; intact: boolean } = $props();

  function look({ status, state }: LayerView): Status {
    if (status === "holds" && !intact) return DAMAGE.in_doubt;
    return state === null || status === "failed" || status === "not_set_up" ? LAYER_STATUSES[status] : STATES[state];
  }
</script>

<Panel heading="Layers of proof">
  <ol class="divided">
    {#each layers as layer, index (index)}
      {@const { title, status, state, testnet, detail, steps } = layer}
      <li data-testid="layer" data-status={status} data-state={state}>
        <div class="row">
          <h3 class={["grow", { soft: status === "not_set_up" }]}>{title}</h3>
          <Badge status={look(layer)} />
        </div>
        {#if status !== "not_set_up"}<p class="soft small">{detail}</p>{/if}
        {#if testnet}<TestNetwork />{/if}
        {#if steps.length > 0}
          <Steps {steps} />
        {/if}
      </li>
    {/each}
  </ol>
</Panel>
