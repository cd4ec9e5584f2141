<script lang="ts">
  import Field from "../../components/Field.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { ExportFlow } from "./flow.svelte";
  import { dateFaults } from "./request";

  let { flow }: { flow: ExportFlow } = $props();

  const form = $derived(flow.form);
  const faults = $derived(dateFaults(form));
  /** The field being typed in, whose half-written date is no fault yet. */
  let typing = $state<string | null>(null);
</script>

<Panel heading="Event dates" note="Optional. A record with no date counts as in range.">
  <div class="pad">
    {#each [["from", "First day"], ["to", "Last day"]] as const as [end, label] (end)}
      <Field {label} fault={typing === end ? null : faults[end]}>
        <input
          class="input"
          placeholder="YYYY-MM-DD"
          data-testid="export-{end}"
          bind:value={form[end]}
          onfocus={() => (typing = end)}
          onblur={() => (typing = null)}
        />
      </Field>
    {/each}
  </div>
</Panel>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--s4);
  }
</style>
