<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import Button from "../../components/Button.svelte";
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import type { ImportSummary } from "../../lib/bindings";
  import { count, number } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import type { ImportFlow } from "./flow.svelte";
  import RowList from "./RowList.svelte";

  let { flow, summary, sealed }: { flow: ImportFlow; summary: ImportSummary; sealed: boolean } = $props();

  const opened = $derived(summary.chains.filter((chain) => chain.opened).length);
  const note = $derived(opened === 0 ? "" : `${sealed ? "Opened" : "Will open"} ${count(opened, "new chain")}`);
</script>

<Warnings warnings={summary.warnings} />
<RowList
  heading="Rejected rows"
  note={flow.saving.result ? `Saved as ${flow.saving.result}` : "Mend them, and import them again"}
  data-testid="import-rejected"
  place={summary.place}
  items={summary.rejected.map(({ row, reason }) => ({ row, text: reason }))}
>
  {#snippet actions()}
    {#if !summary.documents}
      <Button icon={Download} busy={flow.saving.busy} data-testid="save-rejected" onclick={flow.saveRejected}>
        Save as a file to mend
      </Button>
    {/if}
  {/snippet}
</RowList>
<ProblemNotice problem={flow.saving.problem} />
<RowList
  heading="Review notes"
  note="These do not stop the import"
  data-testid="import-notes"
  place={summary.place}
  items={summary.notes.map(({ row, note }) => ({ row, text: note }))}
/>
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

<RowList
  heading="Left out"
  note={summary.documents ? "Not PDFs or photos" : "Not taken for records"}
  data-testid="import-skipped"
  place={summary.place}
  items={summary.skipped.map(({ row, reason, text }) => ({
    row,
    text: summary.documents ? text : `${text} (${reason})`,
  }))}
/>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: var(--s1) var(--s4);
  }
  span {
    flex: none;
  }
</style>
