<script lang="ts">
  import { live } from "../lib/app.svelte";
  import type { HistoryItem } from "../lib/bindings";
  import { time } from "../lib/format";
  import Capped from "./Capped.svelte";
  import Loaded from "./Loaded.svelte";
  import Panel from "./Panel.svelte";

  let { heading, none, fetch }: { heading: string; none: string; fetch: () => Promise<HistoryItem[]> } = $props();

  const history = live(() => fetch());
</script>

<Loaded query={history}>
  {#snippet children(items)}
    <Panel {heading} data-testid="history">
      {#if items.length === 0}
        <p class="pad soft">{none}</p>
      {:else}
        <Capped {items} step={10}>
          {#snippet children(shown)}
            <table>
              <thead><tr><th class="when">When</th><th>File</th><th>Result</th><th class="who">By</th></tr></thead>
              <tbody>
                {#each shown as item, index (index)}
                  <tr data-testid="history-row">
                    <td class="figures">{time(item.at)}</td>
                    <td class="clip" title={item.file}>{item.file}</td>
                    <td class="soft">{item.detail}</td>
                    <td class="soft clip" title={item.user}>{item.user}</td>
                  </tr>
                {/each}
              </tbody>
            </table>
          {/snippet}
        </Capped>
      {/if}
    </Panel>
  {/snippet}
</Loaded>

<style>
  .when {
    width: 200px;
  }
  .who {
    width: 130px;
  }
</style>
