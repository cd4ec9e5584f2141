<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { TONE_ICONS } from "../../lib/status";
  import type { SettingsFlow } from "./flow.svelte";

  let { flow }: { flow: SettingsFlow } = $props();

  const edited = $derived(Object.keys(flow.edits).length > 0);
</script>

<div class={["stack", "tight", { held: edited || flow.saving.result }]}>
  <ProblemNotice problem={flow.saving.problem} />
  <div class="card row">
    <p class="grow" role="status">
      {#if edited}
        <strong>You have changes that are not saved.</strong>
      {:else if flow.saving.result}
        <span data-testid="settings-saved">
          <Badge status={{ word: "Saved", tone: "good", icon: TONE_ICONS.good }} />
        </span>
      {:else}
        <span class="soft">Proofs that you already have are kept, whatever you change here.</span>
      {/if}
    </p>
    {#if edited}<Button kind="ghost" data-testid="settings-discard" onclick={flow.discard}>Discard</Button>{/if}
    <Button type="submit" kind={edited ? "primary" : "plain"} busy={flow.saving.busy} data-testid="settings-save">
      Save
    </Button>
  </div>
</div>

<style>
  .held {
    position: sticky;
    bottom: 0;
    margin: calc(-1 * var(--s3)) -2px;
    padding: var(--s3) 2px;
    background: var(--canvas);
  }
  .row {
    padding: var(--s2) var(--s4);
  }
  .held .row {
    border-color: var(--line-strong);
  }
</style>
