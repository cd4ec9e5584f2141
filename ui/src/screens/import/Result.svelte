<script lang="ts">
  import Lock from "@lucide/svelte/icons/lock";
  import Button from "../../components/Button.svelte";
  import Headline from "../../components/Headline.svelte";
  import { app } from "../../lib/app.svelte";
  import type { ImportSummary } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { count } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import Counts from "./Counts.svelte";
  import Details from "./Details.svelte";
  import type { ImportFlow } from "./flow.svelte";
  import { noun } from "./obstacle";

  let { flow, summary }: { flow: ImportFlow; summary: ImportSummary } = $props();

  const next = $derived(
    app.workspace?.anchoringAllowed
      ? "Fleet shows when their timestamp arrives."
      : "They have no timestamp until you allow timestamps, in Fleet.",
  );
</script>

<Headline
  status={{
    word: summary.added > 0 ? `${count(summary.added, noun(summary))} sealed` : "Choices remembered",
    tone: "good",
    icon: Lock,
  }}
  summary={summary.added > 0 ? `From ${summary.file}. ${next}` : "They apply to the next file with these columns."}
  tabindex={-1}
  data-testid="import-result"
  data-added={summary.added}
  {@attach takeFocus}
>
  {#snippet actions()}
    <Button kind={flow.waiting.length > 0 ? "primary" : "plain"} data-testid="import-again" onclick={flow.next}>
      {flow.waiting.length > 0 ? `Next file (${flow.waiting.length} left)` : "Import another"}
    </Button>
    {#if flow.waiting.length === 0}
      <Button
        kind="primary"
        data-testid="import-done"
        onclick={() => {
          flow.next();
          nav.go({ screen: "home" });
        }}
      >
        Go to Fleet
      </Button>
    {/if}
  {/snippet}
  <Counts {summary} />
</Headline>
<Details {flow} {summary} sealed />
