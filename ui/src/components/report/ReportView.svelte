<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Report } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { count } from "../../lib/format";
  import { VERDICTS } from "../../lib/status";
  import BreakNotice from "../BreakNotice.svelte";
  import Headline from "../Headline.svelte";
  import Panel from "../Panel.svelte";
  import Warnings from "../Warnings.svelte";
  import Anchors from "./Anchors.svelte";
  import Checks from "./Checks.svelte";
  import Contents from "./Contents.svelte";
  import Identity from "./Identity.svelte";

  /** `signerForm` lets the reader confirm who signed. `about` says what kind of evidence it is. */
  let { report, signerForm, about }: { report: Report; signerForm?: Snippet; about?: Snippet } = $props();

  const otherBreaks = $derived(report.breaks.filter(({ message }) => message !== report.firstBreak?.message));
</script>

<Headline
  status={VERDICTS[report.verdict]}
  summary={report.summary}
  tabindex={-1}
  data-testid="report-verdict"
  data-verdict={report.verdict}
  {@attach takeFocus}
/>
{#if report.firstBreak && report.verdict === "altered"}<BreakNotice at={report.firstBreak} />{/if}
{#if otherBreaks.length > 0}
  <details class="card fold">
    <summary>{count(otherBreaks.length, "more break")}</summary>
    <div class="pad stack tight">
      {#each otherBreaks as at, index (index)}<BreakNotice {at} />{/each}
    </div>
  </details>
{/if}
<Warnings warnings={report.warnings} />

<div class="split">
  <div class="stack">
    <Checks checks={report.checks} />
    {#if report.chains.length > 0}<Contents chains={report.chains} scope={report.scope} />{/if}
    {#if report.limits.length > 0}
      <Panel heading="What this does not prove" data-testid="limits">
        <div class="pad">
          <ul class="bullets soft">
            {#each report.limits as limit, index (index)}<li>{limit}</li>{/each}
          </ul>
        </div>
      </Panel>
    {/if}
  </div>
  <div class="stack">
    {@render about?.()}
    {#if report.identity}<Identity identity={report.identity} children={signerForm} />{/if}
    <Anchors anchors={report.anchors} />
  </div>
</div>
