<script lang="ts">
  import Copyable from "../../components/Copyable.svelte";
  import type { Field, RecordView } from "../../lib/bindings";
  import Path from "./Path.svelte";

  let { record }: { record: RecordView } = $props();

  const hashes = $derived([
    { name: "Index in the log", value: String(record.index) },
    ...record.digests,
    ...(record.source ? [{ name: "Source file, SHA-384", value: record.source.sha384 }] : []),
    ...record.attachments.map(({ name, sha384 }) => ({ name: `${name}, SHA-384`, value: sha384 })),
  ]);
  const path = $derived(record.path.map((value, level) => ({ name: `Step ${level + 1}`, value })));
  const canonical = $derived([
    { name: "Entry", value: record.entry },
    { name: "Body", value: record.body },
  ]);
</script>

{#snippet fold(id: string, title: string, note: string, fields: Field[])}
  <details class="fold" data-testid="record-{id}">
    <summary>{title}</summary>
    <div class="stack tight">
      <p class="soft">{note}</p>
      {#if id === "path" && record.proof}<Path proof={record.proof} />{/if}
      <dl class="facts">
        {#each fields as { name, value }, index (index)}<dt>{name}</dt>
          <dd><Copyable label={name} {value} /></dd>{/each}
      </dl>
    </div>
  </details>
{/snippet}

<section class="card divided" aria-label="Technical evidence">
  {@render fold("hashes", "Hashes and signature", "Any change to the record would change these.", hashes)}
  {@render fold(
    "path",
    "Path to the checkpoint",
    path.length > 0
      ? "Hashed in turn with the record's own hash, these lead to the checkpoint's root."
      : "No checkpoint covers this record yet.",
    path,
  )}
  {@render fold("bytes", "Canonical bytes", "The exact text that was hashed and signed.", canonical)}
</section>

<style>
  div {
    padding: 0 var(--s4) var(--s4);
  }
</style>
