<script lang="ts">
  import Button from "../../components/Button.svelte";
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import { app } from "../../lib/app.svelte";
  import type { ImportSummary } from "../../lib/bindings";
  import type { ImportFlow } from "./flow.svelte";
  import { suggestions } from "./suggestions";

  let { flow, summary }: { flow: ImportFlow; summary: ImportSummary } = $props();

  const items = $derived(suggestions(summary, app.state.recordTypes));
</script>

{#if items.length > 0}
  <Panel heading="Worth a look">
    <Capped {items} step={4}>
      {#snippet children(shown)}
        <ul class="divided">
          {#each shown as { id, text, action, change }, index (index)}
            <li class="row">
              <p class="grow">{text}</p>
              <Button data-testid="suggestion-{id}" onclick={() => flow.change(change)}>{action}</Button>
            </li>
          {/each}
        </ul>
      {/snippet}
    </Capped>
  </Panel>
{/if}
