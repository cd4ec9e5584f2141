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

  let { summary, again }: { summary: ImportSummary; again: () => void } = $props();

  const next = $derived(
    app.workspace?.anchoringAllowed
      ? "Fleet shows when their timestamp arrives."
      : "They have no timestamp until you allow timestamps, in Fleet.",
  );
</script>

<Headline
  status={{ word: `${count(summary.added, "record")} sealed`, tone: "good", icon: Lock }}
  summary="From {summary.file}. {next}"
  tabindex={-1}
  data-testid="import-result"
  data-added={summary.added}
  {@attach takeFocus}
>
  {#snippet actions()}
    <Button data-testid="import-again" onclick={again}>Import another</Button>
    <Button
      kind="primary"
      data-testid="import-done"
      onclick={() => {
        again();
        nav.go({ screen: "home" });
      }}
    >
      Go to Fleet
    </Button>
  {/snippet}
  <Counts {summary} />
</Headline>
<Details {summary} sealed />
