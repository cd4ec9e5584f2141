<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import PackageCheck from "@lucide/svelte/icons/package-check";
  import Button from "../../components/Button.svelte";
  import Copyable from "../../components/Copyable.svelte";
  import Headline from "../../components/Headline.svelte";
  import SaveFile from "../../components/SaveFile.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import { api } from "../../lib/api";
  import { app } from "../../lib/app.svelte";
  import type { Exported } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { bytes, time } from "../../lib/format";
  import type { Status } from "../../lib/status";
  import Totals from "./Totals.svelte";

  let { exported, again }: { exported: Exported; again: () => void } = $props();

  const status: Status = $derived({
    word: "Bundle saved",
    tone: exported.timestamped && exported.complete ? "good" : "caution",
    icon: PackageCheck,
  });
  const summary = $derived(
    !exported.complete
      ? "It lacks an attachment, so it will verify as unproven."
      : exported.timestamped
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
      <dt>For the reader</dt>
      <dd class="stack tight">
        <p>
          Inside are <code>report.pdf</code> to print, <code>records.csv</code> for a spreadsheet, and
          <code>verify.html</code>, which checks the bundle in any browser.
        </p>
        <SaveFile name="save-verifier" label="Save the verifier apart…" icon={Download} save={api.saveVerifyPage} />
      </dd>
    </dl>
  </div>
</Headline>
<Warnings warnings={exported.warnings} />
