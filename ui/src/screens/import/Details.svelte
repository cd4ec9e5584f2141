<script lang="ts">
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import type { ImportSummary } from "../../lib/bindings";
  import { count, number } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";

  let { summary, sealed }: { summary: ImportSummary; sealed: boolean } = $props();

  const opened = $derived(summary.chains.filter((chain) => chain.opened).length);
  const note = $derived(opened === 0 ? "" : `${sealed ? "Opened" : "Will open"} ${count(opened, "new chain")}`);
</script>

<Warnings warnings={summary.warnings} />
{#if summary.rejected.length > 0}
  <Panel heading="Rejected rows" note="Correct them in the file and import it again" data-testid="import-rejected">
    <Capped items={summary.rejected} step={5}>
      {#snippet children(shown)}
        <dl class="facts pad">
          {#each shown as { row, reason }, index (index)}<dt class="figures">Line {number(row)}</dt>
            <dd>{reason}</dd>{/each}
        </dl>
      {/snippet}
    </Capped>
  </Panel>
{/if}
{#if summary.chains.length > 0}
  <Panel heading="Chains" {note} data-testid="import-chains">
    <Capped items={summary.chains} step={24}>
      {#snippet children(shown)}
        <ul class="pad">
          {#each shown as { name, chain, opened, added }, index (index)}
            <li class="row" title={name}>
              {#if sealed && chain !== null}
                <button class="link clip" data-testid="open-chain" onclick={() => nav.go({ screen: "chain", chain })}>
                  {name}
                </button>
              {:else}
                <strong class="clip">{name}</strong>
              {/if}
              <span class="soft small figures">+{number(added)}{opened ? " · new" : ""}</span>
            </li>
          {/each}
        </ul>
      {/snippet}
    </Capped>
  </Panel>
{/if}

<style>
  dl {
    --label: 88px;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: var(--s1) var(--s4);
  }
  span {
    flex: none;
  }
</style>
