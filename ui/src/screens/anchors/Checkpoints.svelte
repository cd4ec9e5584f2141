<script lang="ts">
  import Anchor from "@lucide/svelte/icons/anchor";
  import SearchX from "@lucide/svelte/icons/search-x";
  import Button from "../../components/Button.svelte";
  import Empty from "../../components/Empty.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { AnchorsPage } from "../../lib/bindings";
  import { count, number, time } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import Filters from "./Filters.svelte";
  import { PAGE, UNFILTERED, type AnchorsFlow } from "./flow.svelte";
  import Paging from "./Paging.svelte";
  import Row from "./Row.svelte";

  let { page, flow }: { page: AnchorsPage; flow: AnchorsFlow } = $props();

  const narrowed = $derived(flow.filter.layer !== null || flow.filter.chain !== null);
  let explanation = $state<HTMLElement>();

  function turn(offset: number) {
    flow.offset = offset;
    explanation?.closest("main")?.scrollTo(0, 0);
  }
</script>

<Panel heading="Checkpoints" note={number(page.total)}>
  {#snippet actions()}<Filters {flow} />{/snippet}
  {#if page.total > 0}
    <p class="soft small explanation" bind:this={explanation}>
      A checkpoint covers every record sealed before it. Re-anchoring asks for a new proof, which carries its own, later
      time: it cannot be backdated. Earlier proofs and attempts are always kept.
    </p>
    {#each page.checkpoints as { size, time: at, records, chains, anchors } (size)}
      <div data-testid="checkpoint-row" data-size={size}>
        <div class="row head">
          <h3 class="figures">{time(at)}</h3>
          <span class="grow clip soft small" title={chains.join(", ")}>
            Adds {count(records, "record")}{chains.length > 0 ? ` to ${chains.join(", ")}` : ""}
          </span>
          <span class="soft small figures">Checkpoint {number(size)}</span>
        </div>
        <ul>
          {#each anchors as anchor (anchor.id)}
            <Row {anchor} {flow} />
          {:else}
            <li class="pad soft">No witness has been asked for this checkpoint.</li>
          {/each}
        </ul>
      </div>
    {/each}
    {#if page.total > PAGE}<Paging {page} {turn} />{/if}
  {:else if narrowed || flow.filter.onlyTrouble}
    <Empty
      icon={SearchX}
      heading={flow.filter.onlyTrouble ? "No trouble here" : "Nothing matches"}
      detail={narrowed ? "No checkpoint fits these filters." : "No anchor needs your attention."}
    >
      <Button data-testid="clear-filters" onclick={() => flow.narrow(UNFILTERED)}>Show all checkpoints</Button>
    </Empty>
  {:else}
    <Empty
      icon={Anchor}
      heading="Nothing has been anchored yet"
      detail="Once you have imported records and allowed timestamps, each checkpoint appears here with its witnesses."
    >
      <Button onclick={() => nav.go({ screen: "home" })}>Go to Fleet</Button>
    </Empty>
  {/if}
</Panel>

<style>
  .explanation {
    padding: var(--s2) var(--s4);
  }
  .head {
    align-items: baseline;
    gap: var(--s3);
    padding: 6px var(--s4);
    border-top: 1px solid var(--line-strong);
    background: var(--sunken);
  }
</style>
