<script lang="ts">
  import type { Check } from "../../lib/bindings";
  import { OUTCOMES } from "../../lib/status";
  import Badge from "../Badge.svelte";
  import Panel from "../Panel.svelte";

  let { checks }: { checks: Check[] } = $props();

  const passed = $derived(checks.filter(({ outcome }) => outcome === "passed").length);
</script>

<Panel heading="Checks" note="{passed} of {checks.length} passed">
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
