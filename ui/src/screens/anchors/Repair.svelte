<script lang="ts">
  import AnchorResult from "../../components/AnchorResult.svelte";
  import Button from "../../components/Button.svelte";
  import Foot from "../../components/Foot.svelte";
  import { count } from "../../lib/format";
  import type { AnchorsFlow } from "./flow.svelte";

  let { flow }: { flow: AnchorsFlow } = $props();
</script>

<!-- At the foot, because the row that was acted on may be far down the page. -->
{#if flow.selected.size > 0 || flow.anchoring.result || flow.anchoring.problem}
  <Foot>
    <AnchorResult task={flow.anchoring} />
    {#if flow.selected.size > 0}
      <div class="card pad row">
        <strong class="grow" role="status">{count(flow.selected.size, "anchor")} selected</strong>
        <Button kind="ghost" data-testid="clear-selection" onclick={() => flow.selected.clear()}>Clear</Button>
        <Button
          kind="primary"
          busy={flow.running === "selected"}
          data-testid="reanchor-selected"
          onclick={flow.reanchorSelected}
        >
          Re-anchor selected
        </Button>
      </div>
    {/if}
  </Foot>
{/if}

<style>
  div {
    padding-block: var(--s2);
    border-color: var(--line-strong);
  }
</style>
