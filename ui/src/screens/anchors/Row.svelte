<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import ChevronUp from "@lucide/svelte/icons/chevron-up";
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import TestNetwork from "../../components/TestNetwork.svelte";
  import type { AnchorRow } from "../../lib/bindings";
  import { shortHashes, time } from "../../lib/format";
  import { LAYER_NAMES, STATES } from "../../lib/status";
  import Details from "./Details.svelte";
  import type { AnchorsFlow } from "./flow.svelte";

  let { anchor, flow }: { anchor: AnchorRow; flow: AnchorsFlow } = $props();

  const { id, layer, name, replaced } = $derived(anchor);
  const status = $derived(replaced ? { ...STATES[anchor.state], tone: "quiet" as const } : STATES[anchor.state]);
  let open = $state(false);
</script>

<li
  class={{ soft: replaced }}
  data-testid="anchor-row"
  data-id={id}
  data-layer={layer}
  data-state={anchor.state}
  data-replaced={replaced}
>
  <div class="line">
    <span>
      {#if anchor.canReanchor}
        <input
          type="checkbox"
          aria-label="Select {name}"
          data-testid="anchor-select"
          bind:checked={() => flow.selected.has(id), (on) => (on ? flow.selected.add(id) : flow.selected.delete(id))}
        />
      {/if}
    </span>
    <span class="soft small">{LAYER_NAMES[layer]}</span>
    <span class="clip" title={name}>{name}</span>
    <Badge {status} />
    <div>
      {#if anchor.time}
        <p class="figures">
          {time(anchor.time)}
          {#if !anchor.trusted}<span class="soft small" data-testid="untrusted">(not trusted)</span>{/if}
        </p>
      {/if}
      {#if replaced}
        <p class="small">Replaced by a later one, and kept for the record.</p>
      {:else}
        {#if anchor.error}<p class="small" data-testid="anchor-error">{shortHashes(anchor.error)}</p>{/if}
        <p class="soft small figures outlook">
          {#if anchor.expectedWait}<span>Expected wait: {anchor.expectedWait}</span>{/if}
          {#if anchor.nextTry}<span>Next try: {time(anchor.nextTry)}</span>{/if}
        </p>
      {/if}
      {#if anchor.testnet}<TestNetwork />{/if}
    </div>
    <div class="row actions">
      {#if anchor.canReanchor}
        <button
          class="link small"
          aria-busy={flow.running === id}
          data-testid="reanchor-one"
          onclick={() => flow.reanchorOne(id)}
        >
          {flow.running === id ? "Sending…" : "Re-anchor"}
        </button>
      {/if}
      <Button
        kind="ghost"
        icon={open ? ChevronUp : ChevronDown}
        aria-label="Evidence and attempts at {name}"
        aria-expanded={open}
        title="Evidence and attempts"
        data-testid="anchor-expand"
        onclick={() => (open = !open)}
      />
    </div>
  </div>
  {#if open}<Details {anchor} />{/if}
</li>

<style>
  li {
    border-top: 1px solid var(--line);
  }
  li[data-state="failed"][data-replaced="false"] {
    box-shadow: inset 3px 0 var(--alarm-fill);
  }
  .line {
    display: grid;
    grid-template-columns: 16px 120px minmax(112px, 1fr) 88px 3fr 96px;
    align-items: start;
    gap: 10px;
    padding: 7px var(--s3) 7px var(--s4);
    line-height: 20px;
  }
  input {
    display: block;
    margin-top: 2px;
  }
  .outlook {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--s3);
  }
  .actions {
    justify-content: flex-end;
    margin: -2px 0;
  }
</style>
