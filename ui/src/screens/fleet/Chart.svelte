<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import type { StateCounts } from "../../lib/bindings";
  import { date, number } from "../../lib/format";
  import { BEST_FIRST, STATES } from "../../lib/status";

  const query = live(api.fleetMonths);
  const months = $derived(query.value ?? []);
  const total = (states: StateCounts) => BEST_FIRST.reduce((sum, state) => sum + states[state], 0);
  const most = $derived(Math.max(...months.map(({ states }) => total(states))));
  const present = $derived(BEST_FIRST.filter((state) => months.some(({ states }) => states[state] > 0)));

  function describe(month: string, states: StateCounts): string {
    const held = present.filter((state) => states[state] > 0).map((state) => `${number(states[state])} ${state}`);
    return `${date(month)}: ${held.join(", ") || "no records"}`;
  }
</script>

{#if most > 0}
  <Panel heading="Records by month" note="By event date" data-testid="fleet-chart">
    {#snippet actions()}
      {#each present as state (state)}<Badge status={STATES[state]} />{/each}
    {/snippet}
    <ol>
      {#each months as { month, states }, index (month)}
        {@const said = describe(month, states)}
        <li data-testid="chart-month" data-month={month} data-records={total(states)}>
          <div class="bar" role="img" aria-label={said} title={said}>
            {#each present as state (state)}
              <span data-tone={STATES[state].tone} style:height="{(84 * states[state]) / most}px"></span>
            {/each}
            <span class="soft figures count">{total(states) > 0 ? number(total(states)) : ""}</span>
          </div>
          <p class="soft" aria-hidden="true">
            {date(month).slice(0, 3)}<br /><strong>
              {index === 0 || month.endsWith("-01") ? month.slice(0, 4) : ""}
            </strong>
          </p>
        </li>
      {/each}
    </ol>
  </Panel>
{/if}

<style>
  ol {
    display: flex;
    padding: var(--s3) var(--s4) var(--s2);
    font-size: 10px;
    text-align: center;
    white-space: nowrap;
  }
  li {
    flex: 1;
  }
  .bar {
    display: flex;
    flex-direction: column-reverse;
    height: 102px;
    padding: 0 3px;
    border-bottom: 1px solid var(--line-strong);
  }
  [data-tone] {
    flex: none;
    background: var(--tone);
    opacity: 0.72;
  }
  .count {
    margin: 0 -3px;
  }
</style>
