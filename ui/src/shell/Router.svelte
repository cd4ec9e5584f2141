<script lang="ts">
  import { nav } from "../lib/nav.svelte";
  import Activity from "../screens/activity/Activity.svelte";
  import Anchors from "../screens/anchors/Anchors.svelte";
  import Chain from "../screens/chain/Chain.svelte";
  import Export from "../screens/export/Export.svelte";
  import Fleet from "../screens/fleet/Fleet.svelte";
  import Import from "../screens/import/Import.svelte";
  import Record from "../screens/record/Record.svelte";
  import Settings from "../screens/settings/Settings.svelte";
  import Verify from "../screens/verify/Verify.svelte";
</script>

<!-- Each route gets a new screen, whose props never change, not even for a fetch that outlives it. -->
{#each [nav.route] as route (route)}
  {#if route.screen === "chain"}
    <Chain chain={route.chain} place={route.place} />
  {:else if route.screen === "record"}
    <Record chain={route.chain} seq={route.seq} place={route.place} />
  {:else if route.screen === "import"}
    <Import />
  {:else if route.screen === "export"}
    <Export />
  {:else if route.screen === "verify"}
    <Verify />
  {:else if route.screen === "anchors"}
    <Anchors />
  {:else if route.screen === "activity"}
    <Activity />
  {:else if route.screen === "settings"}
    <Settings part={route.part} />
  {:else}
    <Fleet />
  {/if}
{/each}
