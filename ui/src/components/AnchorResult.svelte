<script lang="ts">
  import { untrack } from "svelte";
  import { api } from "../lib/api";
  import type { AnchorRun, EndpointResult, Layer } from "../lib/bindings";
  import { time } from "../lib/format";
  import { Query } from "../lib/query.svelte";
  import { judge } from "../lib/run";
  import { LAYER_NAMES, LAYERS, STATES } from "../lib/status";
  import type { Task } from "../lib/task.svelte";
  import Badge from "./Badge.svelte";
  import Notice from "./Notice.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";
  import TestNetwork from "./TestNetwork.svelte";

  let { task }: { task: Task<AnchorRun> } = $props();

  const WAITS: Partial<Record<Layer, string>> = {
    ots: "Accepted. Bitcoin normally takes a few hours.",
    evm: "Sent, and waiting for a block.",
  };

  const testnet = new Query<boolean>();
  $effect(() => {
    if (task.result?.layers.evm.setUp) {
      untrack(() => testnet.load(async () => (await api.evmStatus(false)).network?.testnet ?? false));
    }
  });

  const note = (layer: Layer, endpoint: EndpointResult) =>
    endpoint.error ?? (endpoint.state === "anchored" ? WAITS[layer] : null) ?? time(endpoint.time);
</script>

<ProblemNotice problem={task.problem} />
{#if task.result}
  {@const { layers, allSucceeded } = task.result}
  {@const { tone, heading, trouble } = judge(task.result)}
  <Notice {tone} {heading} dismiss={task.clear} data-testid="anchor-result" data-succeeded={allSucceeded}>
    {#if trouble}<p>
        The records are still sealed. What is pending is retried by itself; re-anchor what has failed.
      </p>{/if}
    <dl class="facts">
      {#each LAYERS.filter((layer) => layers[layer].setUp) as layer (layer)}
        <dt>{LAYER_NAMES[layer]}</dt>
        <dd>
          {#each layers[layer].endpoints as endpoint, index (index)}
            <p class="endpoint" data-testid="endpoint" data-layer={layer} data-state={endpoint.state}>
              <span class="clip" title={endpoint.url}>{endpoint.name}</span>
              <Badge status={STATES[endpoint.state]} />
              <span class="soft">{note(layer, endpoint)}</span>
            </p>
          {:else}
            <span class="soft">Nothing was sent this time.</span>
          {/each}
          {#if layer === "evm" && testnet.value}<TestNetwork />{/if}
        </dd>
      {:else}
        <dt>No layer is on</dt>
        <dd>Choose one in Settings.</dd>
      {/each}
    </dl>
  </Notice>
{/if}

<style>
  dl {
    --label: 132px;
    row-gap: var(--s1);
    margin-top: var(--s1);
  }
  .endpoint {
    display: grid;
    grid-template-columns: 120px 96px 1fr;
    gap: var(--s2);
  }
</style>
