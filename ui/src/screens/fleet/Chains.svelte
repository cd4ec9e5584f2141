<script lang="ts">
  import Plane from "@lucide/svelte/icons/plane";
  import SearchX from "@lucide/svelte/icons/search-x";
  import Button from "../../components/Button.svelte";
  import Empty from "../../components/Empty.svelte";
  import Filter from "../../components/Filter.svelte";
  import Panel from "../../components/Panel.svelte";
  import { app } from "../../lib/app.svelte";
  import type { Fleet } from "../../lib/bindings";
  import { matching, SUBJECT_KINDS } from "../../lib/collections";
  import { number } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import AddAircraft from "../entry/AddAircraft.svelte";
  import ChainTable from "./ChainTable.svelte";

  let { fleet, filter = $bindable() }: { fleet: Fleet; filter: string } = $props();

  const found = $derived(matching(fleet.chains, filter));
</script>

{#if fleet.chains.length === 0}
  <div class="card">
    <Empty
      icon={Plane}
      heading="No records yet"
      detail="Import a file from your maintenance or flight system. Each aircraft and crew member in it gets a chain here."
    >
      <Button kind="primary" data-testid="first-import" onclick={() => nav.go({ screen: "import" })}>
        Import records
      </Button>
      <AddAircraft />
    </Empty>
  </div>
{:else}
  <Panel
    heading="Chains"
    note={filter ? `${number(found.length)} of ${number(fleet.chains.length)}` : number(found.length)}
  >
    {#snippet actions()}<Filter bind:value={filter} />{#if !app.workspace?.copy}<AddAircraft />{/if}{/snippet}
    <div class="divided">
      {#each SUBJECT_KINDS as kind (kind)}
        {@const chains = found.filter((chain) => chain.kind === kind)}
        {#if chains.length > 0}<div>
            <ChainTable {kind} {chains} notSetUp={fleet.notSetUp} testnet={fleet.testnet} />
          </div>{/if}
      {/each}
    </div>
    {#if found.length === 0}
      <Empty icon={SearchX} heading="Nothing matches" detail="Try part of a tail number, a name or a model." />
    {/if}
  </Panel>
{/if}
