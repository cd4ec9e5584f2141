<script lang="ts">
  import Stats from "../../components/Stats.svelte";
  import type { ImportSummary } from "../../lib/bindings";

  let { summary }: { summary: ImportSummary } = $props();
</script>

<Stats
  stats={[
    { id: "rows", label: summary.documents ? "Documents" : "Rows in the file", value: summary.rows },
    // Corrections are counted among the added rows.
    { id: "new", label: "New", value: summary.added - summary.corrections },
    { id: "changed", label: "Changed", value: summary.corrections },
    { id: "duplicate", label: "Duplicate", value: summary.duplicates },
    { id: "rejected", label: "Rejected", value: summary.rejected.length },
  ]}
/>
