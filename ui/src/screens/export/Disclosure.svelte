<script lang="ts">
  import type { Snippet } from "svelte";
  import Notice from "../../components/Notice.svelte";
  import Panel from "../../components/Panel.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import type { ExportPreview } from "../../lib/bindings";
  import { count, time } from "../../lib/format";
  import Totals from "./Totals.svelte";

  let { preview, children }: { preview: ExportPreview; children: Snippet } = $props();
</script>

<Panel heading="In this bundle" data-testid="export-preview" data-timestamped={preview.timestamped}>
  <div class="divided">
    <Totals totals={preview} />
    <div class="pad stack tight">
      <p class="soft small">
        Each chain goes whole, so that nothing can be dropped unseen. A withheld record hides its contents, but still
        shows its type, dates, position and hashes.
      </p>
      {#if preview.timestamped}
        <Notice tone="good" heading="Timestamped"><p class="small">{time(preview.provenAt)}</p></Notice>
      {:else}
        <Notice tone="caution" heading="Not timestamped">
          <p class="small">
            No trusted timestamp covers {count(preview.untimestamped, "record")}, so the bundle would verify as
            unproven.
          </p>
        </Notice>
      {/if}
      <Warnings warnings={preview.warnings} />
      {@render children()}
    </div>
  </div>
</Panel>
