<script lang="ts">
  import Field from "../../components/Field.svelte";
  import type { ImportFlow } from "./flow.svelte";

  type Option = "subjectColumn" | "dateColumn" | "idColumn" | "typeColumn";
  type Props = { flow: ImportFlow; option: Option; label: string; hint?: string };
  let { flow, option, label, hint }: Props = $props();

  const summary = $derived(flow.preview.value?.summary);
</script>

<!-- It shows the detected column until the user chooses. The empty value means that there is none. -->
<Field {label} {hint}>
  <select
    class="input"
    data-testid="import-{option.replace('Column', '')}-column"
    value={flow.options[option] ?? summary?.mapping[option] ?? ""}
    onchange={(event) =>
      flow.change({ [option]: event.currentTarget.value, ...(option === "subjectColumn" && { subject: null }) })}
  >
    <option value="">None</option>
    {#each summary?.columns ?? [] as column, index (index)}<option value={column}>{column}</option>{/each}
  </select>
</Field>
