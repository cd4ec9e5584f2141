<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import Button from "../../components/Button.svelte";
  import type { Field } from "../../lib/bindings";

  /** The first `named` fields have their names already. */
  let { fields = $bindable(), named }: { fields: Field[]; named: number } = $props();

  const rows = (text: string) => Math.min(6, text.split("\n").length + Math.floor(text.length / 80));
</script>

<div class="fields">
  {#each fields as field, index (index)}
    {#if index < named}
      <span class="soft clip" title={field.name}>{field.name}</span>
    {:else}
      <input
        class="input"
        aria-label="Name of the field"
        placeholder="Name"
        data-testid="field-name"
        bind:value={field.name}
      />
    {/if}
    <textarea
      class="input"
      aria-label={field.name || "Value"}
      rows={rows(field.value)}
      data-testid="field-value"
      bind:value={field.value}></textarea>
  {/each}
</div>
<div class="row">
  <Button icon={Plus} data-testid="add-field" onclick={() => fields.push({ name: "", value: "" })}>Add a field</Button>
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: 200px 1fr;
    align-items: baseline;
    gap: var(--s2) var(--s4);
  }
</style>
