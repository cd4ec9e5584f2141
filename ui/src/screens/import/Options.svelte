<script lang="ts">
  import Field from "../../components/Field.svelte";
  import TextField from "../../components/TextField.svelte";
  import TypeSelect from "../../components/TypeSelect.svelte";
  import type { DateOrder } from "../../lib/bindings";
  import { count } from "../../lib/format";
  import ColumnSelect from "./ColumnSelect.svelte";
  import type { ImportFlow } from "./flow.svelte";
  import { FLEET_LIST } from "./obstacle";

  let { flow }: { flow: ImportFlow } = $props();

  const options = $derived(flow.options);
  const summary = $derived(flow.preview.value?.summary);
  const mapping = $derived(summary?.mapping);
  const type = $derived(options.type || (mapping?.type ?? ""));
  const hasColumns = $derived(summary !== undefined && !summary.documents);
  // A guessed order is not shown as chosen: the user has to pick one.
  const dateOrder = $derived(options.dateOrder ?? (mapping?.dateOrderGuessed ? null : mapping?.dateOrder) ?? "");
  const chosenTable = $derived(flow.tables.findIndex(({ chosen }) => chosen));
  const idHint = $derived(mapping?.idGuessed ? "A guess. A changed row with a known ID corrects it." : undefined);
</script>

<div class="pad form-grid">
  {#if flow.tables.length > 1}
    <Field label="Table or sheet">
      <select
        class="input"
        data-testid="import-table"
        value={options.table ?? (chosenTable < 0 ? "" : `#${chosenTable + 1}`)}
        onchange={(event) => flow.restart({ table: event.currentTarget.value, encoding: options.encoding })}
      >
        <option value="" disabled>Choose a table</option>
        {#each flow.tables as { name, rows, hidden }, index (index)}
          <option value="#{index + 1}">{name} ({count(rows, "row")}{hidden ? ", hidden" : ""})</option>
        {/each}
      </select>
    </Field>
  {/if}
  <Field label="Record type">
    <TypeSelect
      data-testid="import-type"
      bind:value={
        () => type, (type) => flow.change({ type, typeColumn: options.typeColumn ?? mapping?.typeColumn ?? null })
      }
    >
      <option value="" disabled>{mapping?.typeColumn ? `As ${mapping.typeColumn} says` : "Choose a type"}</option>
      {#if !summary?.documents}<option value={FLEET_LIST}>Fleet list: opens a chain for each aircraft</option>{/if}
    </TypeSelect>
  </Field>
  {#if hasColumns}<ColumnSelect {flow} option="subjectColumn" label="Aircraft or person column" />{/if}
  {#if type !== FLEET_LIST}
    {#if summary || options.subject}
      <TextField
        label={hasColumns ? "Or one name for every row" : "Aircraft or person"}
        placeholder={hasColumns ? "Tail number or person" : "As each file's name or folder says"}
        data-testid="import-subject"
        value={options.subject ?? ""}
        onchange={(event) => flow.change({ subject: event.currentTarget.value.trim() || null, subjectColumn: null })}
      />
    {/if}
    {#if hasColumns}
      <ColumnSelect {flow} option="dateColumn" label="Date column" hint={mapping?.dateParts?.join(", ")} />
    {/if}
    {#if summary && (!hasColumns || !(mapping?.dateColumn || mapping?.dateParts))}
      <TextField
        label="Date, where there is none"
        placeholder="YYYY-MM-DD"
        data-testid="import-date"
        value={options.date ?? ""}
        onchange={(event) => flow.change({ date: event.currentTarget.value.trim() || null })}
      />
    {/if}
    {#if mapping?.dateOrderGuessed || dateOrder}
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
    {#if hasColumns}<ColumnSelect {flow} option="idColumn" label="Record ID column" hint={idHint} />{/if}
  {/if}
</div>
