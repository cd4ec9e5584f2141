<script lang="ts">
  import type { ComponentProps } from "svelte";
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import { number } from "../../lib/format";

  type Props = ComponentProps<typeof Panel> & { place: string; items: { row: number; text: string }[] };
  let { place, items, ...panel }: Props = $props();
</script>

{#if items.length > 0}
  <Panel {...panel}>
    <Capped {items} step={5}>
      {#snippet children(shown)}
        <dl class="facts pad">
          {#each shown as { row, text }, index (index)}<dt class="figures">{place} {number(row)}</dt>
            <dd>{text}</dd>{/each}
        </dl>
      {/snippet}
    </Capped>
  </Panel>
{/if}

<style>
  dl {
    --label: 88px;
  }
  dt::first-letter {
    text-transform: uppercase;
  }
</style>
