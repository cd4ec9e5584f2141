<script lang="ts">
  import { untrack } from "svelte";
  import Badge from "../components/Badge.svelte";
  import Modal from "../components/Modal.svelte";
  import ProblemNotice from "../components/ProblemNotice.svelte";
  import Working from "../components/Working.svelte";
  import { api } from "../lib/api";
  import { app } from "../lib/app.svelte";
  import type { Found, Hit } from "../lib/bindings";
  import { count, date } from "../lib/format";
  import { nav } from "../lib/nav.svelte";
  import { Query } from "../lib/query.svelte";
  import { standing } from "../lib/status";

  let { close }: { close: () => void } = $props();

  const id = $props.id();
  const query = new Query<Found>();
  const before = app.progress;
  let text = $state("");
  let active = $state(0);
  const hits = $derived(query.value?.hits ?? []);

  // The first search, of nothing, brings the index up to date while the user types.
  $effect(() => {
    const wanted = text;
    untrack(() => query.load(() => api.search(wanted)).then(() => (active = 0)));
  });

  function open({ chain, row }: Hit) {
    nav.go({ screen: "record", chain, seq: row.seq });
    close();
  }

  async function onkeydown(event: KeyboardEvent) {
    const move = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    if (move === 0 && query.loading) await query.reload();
    active = Math.max(0, Math.min(hits.length - 1, active + move));
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
    const hit = hits[active];
    if (move === 0 && hit) open(hit);
  }
</script>

<Modal name="search" title="Search every record" wide {close}>
  <input
    class="input"
    role="combobox"
    aria-label="Search"
    aria-controls={id}
    aria-expanded={hits.length > 0}
    aria-activedescendant={hits.length > 0 ? `${id}-${active}` : undefined}
    placeholder="A tail, an AD number, a part, a person, some words or a hash"
    spellcheck="false"
    autocomplete="off"
    data-testid="search-input"
    bind:value={text}
    {onkeydown}
  />
  <div class="results stack tight">
    {#if query.loading && app.progress !== before}<Working label="Indexing" />{/if}
    <ProblemNotice problem={query.problem} retry={query.reload} />
    <p class="soft small" role="status" data-testid="search-status">
      {#if text.trim() === ""}
        Each word must begin a word of the record. Case and accents do not matter.
      {:else if query.value?.more}
        The newest {hits.length} are shown. Add a word to narrow them.
      {:else if hits.length > 0}
        {count(hits.length, "record")}
      {:else if !query.loading}
        No record has all those words.
      {/if}
    </p>
    <div {id} role="listbox" aria-label="Records found" class="card divided" hidden={hits.length === 0}>
      {#each hits as hit, index (`${hit.chain} ${hit.row.seq}`)}
        {@const { row } = hit}
        <!-- svelte-ignore a11y_click_events_have_key_events (the search field has the keys) -->
        <div
          id="{id}-{index}"
          class="columns"
          role="option"
          tabindex="-1"
          aria-selected={index === active}
          data-testid="search-hit"
          onclick={() => open(hit)}
        >
          <div>
            <p class="clip"><strong>{hit.chainName}</strong></p>
            <p class="soft small figures">#{row.seq}</p>
          </div>
          <div>
            <p class="clip">
              <strong>{row.label}</strong>
              {#if row.supersededBy !== null}<span class="soft small">replaced by #{row.supersededBy}</span>{/if}
            </p>
            <p class="soft small clip">{hit.excerpt ?? row.summary}</p>
          </div>
          <span class="figures">{date(row.date)}</span>
          <Badge status={standing(row)} />
        </div>
      {/each}
    </div>
  </div>
</Modal>

<style>
  .results {
    height: 400px;
  }
  [role="listbox"] {
    --columns: 110px 1fr 88px 112px;
    overflow-y: auto;
  }
  .columns {
    height: 50px;
    cursor: pointer;
  }
  .columns:hover,
  [aria-selected="true"] {
    background: var(--hover);
  }
  [aria-selected="true"] {
    box-shadow: inset 3px 0 var(--accent);
  }
</style>
