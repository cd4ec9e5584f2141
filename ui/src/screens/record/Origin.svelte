<script lang="ts">
  import Panel from "../../components/Panel.svelte";
  import type { RecordView } from "../../lib/bindings";
  import { bytes, number, time } from "../../lib/format";

  let { record }: { record: RecordView } = $props();
  const line = $derived(record.source?.row);
</script>

<Panel heading="Source" data-testid="record-source">
  <dl class="facts pad">
    <dt>Came from</dt>
    <dd>{record.source?.name ?? "Not from an imported file"}{line ? `, line ${number(line)}` : ""}</dd>
    <dt>Sealed</dt>
    <dd>{time(record.row.recordedAt)} <span class="soft">by this computer's clock</span></dd>
    {#if record.basis}<dt>Regulatory basis</dt>
      <dd>{record.basis}</dd>{/if}
    {#each record.attachments as { name, size }, index (index)}
      <dt>Attachment</dt>
      <dd>{name} <span class="soft">{bytes(size)}</span></dd>
    {/each}
  </dl>
</Panel>

<style>
  dl {
    --label: 34%;
  }
</style>
