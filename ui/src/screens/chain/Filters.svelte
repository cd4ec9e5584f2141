<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { untrack } from "svelte";
  import Button from "../../components/Button.svelte";
  import TypeSelect from "../../components/TypeSelect.svelte";
  import type { TimelineFilter } from "../../lib/bindings";
  import { BEST_FIRST, STATES } from "../../lib/status";
  import { isNarrowed, isUsableDate, NO_FILTER } from "./timeline.svelte";

  type Props = { filter: TimelineFilter; wordsOnly: boolean; change: (filter: TimelineFilter) => void };
  let { filter, wordsOnly, change }: Props = $props();

  // A date that is half typed narrows nothing yet.
  let dates = $state(untrack(() => ({ from: filter.from, to: filter.to })));

  function setDate(end: "from" | "to", text: string) {
    dates[end] = text;
    const date = isUsableDate(text.trim()) ? text.trim() : "";
    if (date !== filter[end]) change({ ...filter, [end]: date });
  }

  function clear() {
    dates = { from: "", to: "" };
    change(NO_FILTER);
  }
</script>

<div class="row" role="search" aria-label="Filters">
  <input
    class="input grow"
    aria-label="Words"
    placeholder="Filter by words"
    spellcheck="false"
    data-testid="filter-text"
    bind:value={() => filter.text, (text) => change({ ...filter, text })}
  />
  {#if !wordsOnly}
    <span class="type">
      <TypeSelect
        aria-label="Type"
        data-testid="filter-type"
        bind:value={() => filter.type, (type) => change({ ...filter, type })}
      >
        <option value="">Any type</option>
      </TypeSelect>
    </span>
    {#each [["from", "From"], ["to", "To"]] as const as [end, label] (end)}
      <input
        class="input date figures"
        aria-label="{label}, as YYYY-MM-DD or YYYY-MM"
        aria-invalid={dates[end] !== "" && filter[end] === ""}
        placeholder="{label} YYYY-MM"
        title="A day as YYYY-MM-DD, or a month as YYYY-MM"
        data-testid="filter-{end}"
        bind:value={() => dates[end], (text) => setDate(end, text)}
      />
    {/each}
    <select
      class="input state"
      aria-label="State"
      data-testid="filter-state"
      bind:value={() => filter.state, (state) => change({ ...filter, state })}
    >
      <option value={null}>Any state</option>
      {#each BEST_FIRST as state (state)}<option value={state}>{STATES[state].word}</option>{/each}
    </select>
  {/if}
  <Button kind="ghost" icon={X} disabled={!isNarrowed(filter)} data-testid="filter-clear" onclick={clear}>Clear</Button>
</div>

<style>
  div {
    padding: var(--s2) var(--s4);
    border-bottom: 1px solid var(--line);
  }
  .type {
    width: 168px;
  }
  .date {
    width: 128px;
  }
  .date[aria-invalid="true"] {
    border-color: var(--caution);
    background: var(--caution-wash);
  }
  .state {
    width: 116px;
  }
</style>
