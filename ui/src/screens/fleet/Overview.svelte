<script lang="ts">
  import Hourglass from "@lucide/svelte/icons/hourglass";
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import Headline from "../../components/Headline.svelte";
  import Stats from "../../components/Stats.svelte";
  import type { Fleet, State } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { LAYER_NAMES, STATES, VERDICTS, type Status } from "../../lib/status";

  let { fleet, showChecks }: { fleet: Fleet; showChecks: () => void } = $props();

  const UNCHECKED: Status = { word: "Not checked yet", tone: "quiet", icon: Hourglass };

  // Beside an altered verdict, a count of good timestamps would only reassure falsely.
  const states = $derived(
    fleet.verdict === "altered" ? [] : (Object.keys(STATES) as State[]).filter((state) => fleet.states[state] > 0),
  );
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
  {#if states.length > 0 || fleet.notSetUp.length > 0}
    <footer class="row small">
      {#each states as state (state)}
        <Badge status={{ ...STATES[state], word: `${number(fleet.states[state])} ${state}` }} />
      {/each}
      <span class="grow"></span>
      {#if fleet.notSetUp.length > 0}
        <span class="soft">{fleet.notSetUp.map((layer) => LAYER_NAMES[layer]).join(" and ")}: not set up</span>
      {/if}
    </footer>
  {/if}
</Headline>

<style>
  footer {
    flex-wrap: wrap;
    gap: 0 var(--s4);
    padding: 6px var(--s4);
    border-top: 1px solid var(--line);
  }
</style>
