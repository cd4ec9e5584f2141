<script lang="ts">
  import Lock from "@lucide/svelte/icons/lock";
  import ActionBar from "../../components/ActionBar.svelte";
  import Button from "../../components/Button.svelte";
  import { app } from "../../lib/app.svelte";
  import type { ImportSummary } from "../../lib/bindings";
  import { count } from "../../lib/format";
  import type { ImportFlow } from "./flow.svelte";
  import { noun, obstacle } from "./obstacle";

  let { flow, summary }: { flow: ImportFlow; summary: ImportSummary } = $props();

  const blocked = $derived(obstacle(summary, app.workspace?.sample ?? false));
</script>

<ActionBar task={flow.sealing} working="Sealing the records">
  <p class="grow" role="status" data-testid="import-advice">
    {#if blocked}
      {blocked}
    {:else if summary.added === 0}
      No row is new. Your choices can be remembered for the next file with these columns.
    {:else}
      <strong>Sealing is permanent.</strong> A sealed record can be corrected by a later one, but never edited or
      removed.
      {#if summary.rejected.length > 0}This leaves out {count(summary.rejected.length, "rejected row")}.{/if}
    {/if}
  </p>
  <Button
    kind="primary"
    icon={Lock}
    busy={flow.preview.loading}
    disabled={blocked !== null || flow.preview.loading}
    data-testid="import-seal"
    onclick={flow.seal}
  >
    {summary.added === 0 && !blocked ? "Remember the choices" : `Seal ${count(summary.added, noun(summary))}`}
  </Button>
</ActionBar>
