<script lang="ts">
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import { count, date } from "../../lib/format";
  import { periods } from "../../lib/months";
  import type { Timeline } from "./timeline.svelte";

  let { timeline, reveal }: { timeline: Timeline; reveal: (offset: number) => void } = $props();

  const query = live(() => api.timelineMonths(timeline.chain, timeline.filter));
  const bars = $derived(periods(query.value ?? [], 32));
  const most = $derived(Math.max(1, ...bars.map(({ records }) => records)));

  /** The strip is one stop for Tab, and the arrows move along it. */
  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }) {
    const buttons = [...event.currentTarget.querySelectorAll("button")];
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move) buttons[buttons.indexOf(event.target as HTMLButtonElement) + move]?.focus();
  }
</script>

{#if bars.length > 1}
  <div class="strip" role="toolbar" tabindex="-1" aria-label="Jump to a date" data-testid="month-strip" {onkeydown}>
    {#each bars as { period, records, offset }, index (period)}
      {@const startsYear = index === 0 || period.length === 4 || period.endsWith("-01")}
      <div class={["period", { year: startsYear }]}>
        {#if records > 0}
          <button
            tabindex={index === bars.length - 1 ? 0 : -1}
            title="{date(period)}: {count(records, 'record')}"
            data-testid="month"
            data-month={period}
            onclick={() => reveal(offset)}
          >
            <span style:height="{Math.max(8, (100 * records) / most)}%"></span>
          </button>
        {/if}
        <span class="soft name" aria-hidden="true">
          {bars.length <= 12 ? date(period) : startsYear ? period.slice(0, 4) : date(period).slice(0, 3)}
        </span>
      </div>
    {/each}
  </div>
{/if}

<style>
  .strip {
    display: flex;
    flex: none;
    overflow-x: auto;
    padding: var(--s2) var(--s4) var(--s1);
    border-bottom: 1px solid var(--line);
  }
  .period {
    display: flex;
    flex: 1 0 26px;
    flex-direction: column;
    justify-content: flex-end;
    max-width: 56px;
    height: 42px;
  }
  button {
    display: flex;
    flex: 1;
    align-items: flex-end;
    padding: 0 1px;
    outline-offset: -1px;
  }
  button span {
    flex: 1;
    border-radius: 2px 2px 0 0;
    background: var(--accent-line);
  }
  button:is(:hover, :focus-visible) span {
    background: var(--accent-fill);
  }
  .name {
    border-top: 1px solid var(--line-strong);
    font-size: 10px;
    text-align: center;
    white-space: nowrap;
  }
  .year .name {
    color: var(--text);
    font-weight: 600;
  }
</style>
