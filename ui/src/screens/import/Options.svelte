<script lang="ts">
  import Field from "../../components/Field.svelte";
  import { app } from "../../lib/app.svelte";
  import type { DateOrder } from "../../lib/bindings";
  import { byDomain } from "../../lib/collections";
  import { takeFocus } from "../../lib/focus";
  import ColumnSelect from "./ColumnSelect.svelte";
  import type { ImportFlow } from "./flow.svelte";

  let { flow }: { flow: ImportFlow } = $props();

  const options = $derived(flow.options);
  const mapping = $derived(flow.preview.value?.summary.mapping);
  // A guessed order is not shown as chosen: the user has to pick one.
  const dateOrder = $derived(options.dateOrder ?? (mapping?.dateOrderGuessed ? null : mapping?.dateOrder) ?? "");
</script>

<div class="pad options">
  <Field label="Record type" hint={options.type ? undefined : "Say what the rows are to see a preview."}>
    <select
      class="input"
      data-testid="import-type"
      value={options.type}
      onchange={(event) => flow.change({ type: event.currentTarget.value })}
      {@attach takeFocus}
    >
      <option value="" disabled>Choose a type</option>
      {#each byDomain(app.state.recordTypes) as { domain, types } (domain)}
        <optgroup label={domain}>
          {#each types as { name, label } (name)}<option value={name}>{label}</option>{/each}
        </optgroup>
      {/each}
    </select>
  </Field>
  {#if options.type}
    {#if mapping}<ColumnSelect {flow} option="subjectColumn" label="Aircraft or person column" />{/if}
    <Field label="Or one name for every row">
      <input
        class="input"
        placeholder="Tail number or person"
        spellcheck="false"
        data-testid="import-subject"
        value={options.subject ?? ""}
        onchange={(event) => flow.change({ subject: event.currentTarget.value.trim() || null })}
      />
    </Field>
  {/if}
  {#if mapping}
    <ColumnSelect {flow} option="idColumn" label="Record ID column, to spot changed rows" />
    <ColumnSelect {flow} option="dateColumn" label="Date column" />
    {#if mapping.dateOrderGuessed || dateOrder}
      <Field label="Date order" fault={dateOrder ? null : "These dates can be read both ways."}>
        <select
          class="input"
          data-testid="import-date-order"
          value={dateOrder}
          onchange={(event) => flow.change({ dateOrder: event.currentTarget.value as DateOrder })}
        >
          <option value="" disabled>Choose the order</option>
          <option value="mdy">Month first: 03/04 is 4 March</option>
          <option value="dmy">Day first: 03/04 is 3 April</option>
        </select>
      </Field>
    {/if}
  {/if}
</div>

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--s3) var(--s4);
  }
</style>
