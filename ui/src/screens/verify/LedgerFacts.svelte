<script lang="ts">
  import Copyable from "../../components/Copyable.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { LedgerReport } from "../../lib/bindings";
  import { number } from "../../lib/format";

  let { report }: { report: LedgerReport } = $props();

  const { vendor, checked, total, signatures, readingInWords, head } = $derived(report);
  const counts = $derived(
    Object.entries({
      valid: signatures?.valid,
      invalid: signatures?.invalid,
      unsigned: signatures?.unsigned,
      "by an unknown signer": signatures?.unknownSigner,
    }).flatMap(([kind, events]) => (events ? [`${number(events)} ${kind}`] : [])),
  );
</script>

<Panel heading="{vendor} ledger" data-testid="ledger" data-format={report.format} data-checked={checked}>
  <dl class="facts pad">
    <dt>Checked</dt>
    <dd class="figures">{number(checked)} of {number(total)} records</dd>
    {#if counts.length > 0}<dt>Signatures</dt>
      <dd class="figures">{counts.join(", ")}</dd>{/if}
    <dt>Read with</dt>
    <dd>{readingInWords}</dd>
    {#if head}<dt>Head hash</dt>
      <dd><Copyable label="the head hash" value={head} /></dd>{/if}
  </dl>
</Panel>

<style>
  dl {
    --label: 68px;
  }
</style>
