<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import Equal from "@lucide/svelte/icons/equal";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { ImportPreview, RowFate } from "../../lib/bindings";
  import { date, NONE, number } from "../../lib/format";
  import type { Status } from "../../lib/status";
  import Counts from "./Counts.svelte";
  import Details from "./Details.svelte";

  let { preview }: { preview: ImportPreview } = $props();

  const FATES: Record<RowFate, Status> = {
    new: { word: "New", tone: "info", icon: Plus },
    correction: { word: "Changed", tone: "info", icon: Pencil },
    duplicate: { word: "Duplicate", tone: "quiet", icon: Equal },
    rejected: { word: "Rejected", tone: "caution", icon: Ban },
  };

  const { summary, rows } = $derived(preview);
  const note = $derived(rows.length < summary.rows ? `The first ${rows.length} rows are listed` : "");
</script>

<Panel heading="Preview" {note} data-testid="import-preview">
  <Counts {summary} />
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (WebKit lets the keyboard scroll only what has the focus) -->
  <div class="rows" role="region" aria-label="Rows of the file" tabindex="0">
    <table class="small">
      <thead>
        <tr>
          <th>Line</th><th>Result</th><th>Chain</th><th class="ours">Event date</th>
          {#each summary.columns as column, index (index)}<th class="clip" title={column}>{column}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row, index (index)}
          <tr data-testid="preview-row" data-fate={row.fate}>
            <td class="soft figures">{number(row.row)}</td>
            <td><Badge status={FATES[row.fate]} /></td>
            <td class="clip"><strong>{row.subject ?? NONE}</strong></td>
            <td class="clip figures ours">{date(row.date)}</td>
            {#each row.cells as cell, index (index)}<td class="clip soft" title={cell}>{cell}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Panel>
<Details {summary} sealed={false} />

<style>
  .rows {
    max-height: 264px;
    overflow: auto;
    border-top: 1px solid var(--line);
    outline-offset: -2px;
  }
  table {
    table-layout: auto;
  }
  th {
    position: sticky;
    top: 0;
  }
  th,
  td {
    max-width: 240px;
    height: 30px;
  }
  .ours {
    border-right: 1px solid var(--line-strong);
  }
</style>
