<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import Equal from "@lucide/svelte/icons/equal";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Badge from "../../components/Badge.svelte";
  import Capped from "../../components/Capped.svelte";
  import Changes from "../../components/Changes.svelte";
  import Grid from "../../components/Grid.svelte";
  import Panel from "../../components/Panel.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import { app } from "../../lib/app.svelte";
  import type { ImportPreview, RowFate } from "../../lib/bindings";
  import { date, NONE, number } from "../../lib/format";
  import type { Status } from "../../lib/status";
  import Counts from "./Counts.svelte";

  let { preview }: { preview: ImportPreview } = $props();

  const FATES: Record<RowFate, Status> = {
    new: { word: "New", tone: "info", icon: Plus },
    correction: { word: "Changed", tone: "info", icon: Pencil },
    duplicate: { word: "Duplicate", tone: "quiet", icon: Equal },
    rejected: { word: "Rejected", tone: "caution", icon: Ban },
  };

  const { summary, rows } = $derived(preview);
  const fates = $derived((Object.keys(FATES) as RowFate[]).filter((fate) => rows.some((row) => row.fate === fate)));
  let only = $state<RowFate | "all">("all");
  const shown = $derived(rows.filter(({ fate }) => fate === only || !fates.includes(only as RowFate)));
  const changed = $derived(rows.filter(({ changes }) => changes.length > 0));
  const note = $derived(rows.length < summary.rows ? "The first rows of each kind are listed" : "");
  const place = $derived(summary.place === "line" ? "Line" : "Row");
  const label = (type: string | null) => app.state.recordTypes.find(({ name }) => name === type)?.label ?? NONE;
</script>

<Panel heading="Preview" {note} data-testid="import-preview">
  {#snippet actions()}
    {#if fates.length > 1}
      <Segmented
        name="fate"
        label="Rows to list"
        options={[["all", "All"], ...fates.map((fate): [RowFate, string] => [fate, FATES[fate].word])]}
        bind:value={only}
      />
    {/if}
  {/snippet}
  <div class="divided">
    <Counts {summary} />
    <Grid label="Rows of the file" columns={summary.columns}>
      {#snippet heads()}
        <th>{place}</th><th>Result</th><th>Chain</th>
        {#if summary.mapping.typeColumn}<th>Type</th>{/if}
        <th class="ours">Event date</th>
      {/snippet}
      {#each shown as row, index (index)}
        <tr data-testid="preview-row" data-fate={row.fate}>
          <td class="soft figures">{number(row.row)}</td>
          <td><Badge status={FATES[row.fate]} /></td>
          <td class="clip"><strong>{row.subject ?? (row.fate === "rejected" ? NONE : "Company")}</strong></td>
          {#if summary.mapping.typeColumn}<td class="clip">{label(row.type)}</td>{/if}
          <td class="clip figures ours">{date(row.date)}</td>
          {#each row.cells as cell, index (index)}<td class="clip soft" title={cell}>{cell}</td>{/each}
        </tr>
      {/each}
    </Grid>
  </div>
</Panel>
{#if changed.length > 0}
  <Panel
    heading="What changes"
    note="Each is sealed as a correction, and the earlier record stays"
    data-testid="import-changes"
  >
    <Capped items={changed} step={5}>
      {#snippet children(some)}
        <Changes
          changes={some.flatMap(({ row, changes }) =>
            changes.map((change) => ({ ...change, name: `${place} ${row}: ${change.name}` })),
          )}
        />
      {/snippet}
    </Capped>
  </Panel>
{/if}

<style>
  .ours {
    border-right: 1px solid var(--line-strong);
  }
</style>
