<script lang="ts">
  import Hourglass from "@lucide/svelte/icons/hourglass";
  import Button from "../../components/Button.svelte";
  import Headline from "../../components/Headline.svelte";
  import Stats from "../../components/Stats.svelte";
  import type { Fleet } from "../../lib/bindings";
  import { time } from "../../lib/format";
  import { VERDICTS, type Status } from "../../lib/status";
  import LayerCounts from "./LayerCounts.svelte";

  let { fleet, showChecks }: { fleet: Fleet; showChecks: () => void } = $props();

  const UNCHECKED: Status = { word: "Not checked yet", tone: "quiet", icon: Hourglass };
</script>

<Headline
  status={fleet.verdict ? VERDICTS[fleet.verdict] : UNCHECKED}
  summary={fleet.summary}
  data-testid="fleet-verdict"
  data-verdict={fleet.verdict ?? "none"}
>
  {#snippet actions()}<Button data-testid="show-checks" onclick={showChecks}>Show the checks</Button>{/snippet}
  <Stats
    stats={[
      { id: "records", label: "Records", value: fleet.records },
      { id: "aircraft", label: "Aircraft", value: fleet.chains.filter(({ kind }) => kind === "aircraft").length },
      { id: "proven", label: "Latest trusted timestamp", value: time(fleet.provenAt) },
      { id: "verified", label: "Last checked", value: time(fleet.lastVerified) },
    ]}
  />
  <!-- Beside an altered verdict, a count of good timestamps would only reassure falsely. -->
  {#if fleet.verdict !== "altered"}<LayerCounts {fleet} />{/if}
</Headline>
