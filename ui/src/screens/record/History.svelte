<script lang="ts">
  import Button from "../../components/Button.svelte";
  import Changes from "../../components/Changes.svelte";
  import Notice from "../../components/Notice.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { RecordView } from "../../lib/bindings";

  let { record, open }: { record: RecordView; open: (seq: number) => void } = $props();

  const { supersedes, supersededBy, type } = $derived(record.row);
</script>

{#if supersededBy !== null}
  <Notice tone="info" heading="This record was replaced by #{supersededBy}">
    <p>Both stay in the chain, so the history can be followed.</p>
    {#snippet actions()}
      <Button data-testid="open-replacement" onclick={() => open(supersededBy)}>Open #{supersededBy}</Button>
    {/snippet}
  </Notice>
{/if}
{#if supersedes !== null}
  <Panel
    heading="This record {type === 'void' ? 'withdraws' : 'corrects'} #{supersedes}"
    data-testid="record-correction"
  >
    {#snippet actions()}
      <Button data-testid="open-replaced" onclick={() => open(supersedes)}>Open #{supersedes}</Button>
    {/snippet}
    <p class="pad">
      <span class="soft">Reason:</span>
      {record.reason ?? (record.source ? `The row had changed in ${record.source.name}.` : "None was given.")}
    </p>
    {#if record.changes.length > 0}<Changes changes={record.changes} />{/if}
  </Panel>
{/if}
