<script lang="ts">
  import Clock from "@lucide/svelte/icons/clock";
  import Download from "@lucide/svelte/icons/download";
  import { untrack } from "svelte";
  import AnchorResult from "../../components/AnchorResult.svelte";
  import Button from "../../components/Button.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Notice from "../../components/Notice.svelte";
  import Working from "../../components/Working.svelte";
  import { timestampNow } from "../../lib/anchoring";
  import { api } from "../../lib/api";
  import { app } from "../../lib/app.svelte";
  import type { ChainSummary, ExportPreview } from "../../lib/bindings";
  import { Query } from "../../lib/query.svelte";
  import ChainChoice from "./ChainChoice.svelte";
  import DateChoice from "./DateChoice.svelte";
  import Disclosure from "./Disclosure.svelte";
  import type { ExportFlow } from "./flow.svelte";
  import { toRequest } from "./request";
  import TypeChoice from "./TypeChoice.svelte";

  let { flow, chains }: { flow: ExportFlow; chains: ChainSummary[] } = $props();

  const request = $derived(toRequest(flow.form));
  const query = new Query<ExportPreview>();

  $effect(() => {
    void app.revision;
    const wanted = request;
    if (typeof wanted === "string" || flow.saving.busy) return;
    untrack(() => query.load(() => api.previewExport(wanted)));
  });
</script>

<AnchorResult task={flow.anchoring} />
<div class="split">
  <fieldset class="stack" disabled={flow.saving.busy}>
    <ChainChoice {flow} {chains} /><TypeChoice {flow} originals={query.value?.originals ?? 0} /><DateChoice {flow} />
  </fieldset>
  <div class="stack summary">
    <ProblemNotice problem={flow.saving.problem} />
    {#if typeof request === "string"}
      <Notice tone="quiet" heading={request} data-testid="export-incomplete" />
    {:else}
      <Loaded {query}>
        {#snippet children(preview)}
          <Disclosure {preview}>
            {#if !flow.saving.busy}
              {#if !preview.timestamped}
                <Button
                  kind="primary"
                  icon={Clock}
                  busy={flow.anchoring.busy}
                  data-testid="export-anchor"
                  onclick={() => flow.anchoring.run(timestampNow)}
                >
                  Timestamp first
                </Button>
              {/if}
              <Button
                kind={preview.timestamped ? "primary" : "plain"}
                icon={Download}
                disabled={flow.anchoring.busy}
                data-testid="export-save"
                onclick={() => flow.save(request)}
              >
                {preview.timestamped ? "Save bundle…" : "Save without a timestamp…"}
              </Button>
            {/if}
          </Disclosure>
        {/snippet}
      </Loaded>
    {/if}
    {#if flow.saving.busy}<Working label="Making the bundle" />{/if}
  </div>
</div>

<style>
  .summary {
    position: sticky;
    top: var(--s4);
  }
</style>
