<script lang="ts">
  import type { Check, Outcome } from "../../lib/bindings";
  import { OUTCOMES } from "../../lib/status";
  import Badge from "../Badge.svelte";
  import Panel from "../Panel.svelte";

  let { checks }: { checks: Check[] } = $props();

  const WORDS: [Outcome, string][] = [
    ["failed", "failed"],
    ["passed", "passed"],
    ["not_made", "could not be checked"],
  ];
  const tally = $derived(
    WORDS.map(([outcome, word]) => ({ word, total: checks.filter((check) => check.outcome === outcome).length }))
      .filter(({ total }) => total > 0)
      .map(({ word, total }) => `${total} ${word}`)
      .join(", "),
  );
</script>

<Panel heading="Checks" note={tally}>
  <ul class="divided">
    {#each checks as { check, title, outcome, detail }, index (index)}
      <li data-testid="check" data-check={check} data-outcome={outcome}>
        <div class="row">
          <h3 class="grow">{title}</h3>
          <Badge status={OUTCOMES[outcome]} />
        </div>
        <p class="soft small">{detail}</p>
      </li>
    {/each}
  </ul>
</Panel>

<style>
  [data-outcome="failed"] {
    background: var(--alarm-wash);
  }
</style>
