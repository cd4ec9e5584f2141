<script lang="ts">
  import Panel from "../../components/Panel.svelte";
  import type { Field } from "../../lib/bindings";
  import { count } from "../../lib/format";

  let { fields }: { fields: Field[] } = $props();

  const filled = $derived(fields.filter(({ value }) => value.trim() !== ""));
  const empty = $derived(fields.filter(({ value }) => value.trim() === ""));
</script>

<Panel heading="Fields" data-testid="record-fields">
  <div class="divided">
    {#if filled.length > 0}
      <dl class="facts pad">
        {#each filled as { name, value }, index (index)}<dt>{name}</dt>
          <dd>{value}</dd>{/each}
      </dl>
    {:else}
      <p class="pad soft">No field of this record has a value.</p>
    {/if}
    {#if empty.length > 0}
      <details class="fold">
        <summary data-testid="empty-fields">{count(empty.length, "empty field")}</summary>
        <p class="soft names">{empty.map(({ name }) => name).join(", ")}</p>
      </details>
    {/if}
  </div>
</Panel>

<style>
  dl {
    --label: 34%;
  }
  dd {
    white-space: pre-wrap;
  }
  .names {
    padding: 0 var(--s4) var(--s3);
  }
</style>
