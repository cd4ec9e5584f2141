<script lang="ts">
  import PackageCheck from "@lucide/svelte/icons/package-check";
  import Button from "../../components/Button.svelte";
  import Copyable from "../../components/Copyable.svelte";
  import Headline from "../../components/Headline.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import { app } from "../../lib/app.svelte";
  import type { Exported } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { bytes, time } from "../../lib/format";
  import type { Status } from "../../lib/status";
  import Totals from "./Totals.svelte";

  let { exported, again }: { exported: Exported; again: () => void } = $props();

  const status: Status = $derived({
    word: "Bundle saved",
    tone: exported.timestamped ? "good" : "caution",
    icon: PackageCheck,
  });
  const summary = $derived(
    exported.timestamped
      ? `Ready to hand over. Its records are timestamped as of ${time(exported.provenAt)}.`
      : "It has no trusted timestamp, so it will verify as unproven.",
  );
</script>

<Headline
  {status}
  {summary}
  tabindex={-1}
  data-testid="export-result"
  data-timestamped={exported.timestamped}
  {@attach takeFocus}
>
  {#snippet actions()}<Button data-testid="export-again" onclick={again}>Export another</Button>{/snippet}
  <div class="divided">
    <Totals totals={exported} />
    <dl class="facts pad">
      <dt>File</dt>
      <dd data-testid="export-file"><Copyable label="the file's path" value={exported.file} /></dd>
      <dt>Size</dt>
      <dd>{bytes(exported.size)}</dd>
      {#if app.workspace}
        <dt>Your fingerprint</dt>
        <dd>
          <Copyable label="the fingerprint" value={app.workspace.fingerprint} />
          <p class="soft small">
            Pass it on separately from the file, so that the reader can confirm the bundle is yours.
          </p>
        </dd>
      {/if}
    </dl>
  </div>
</Headline>
<Warnings warnings={exported.warnings} />
