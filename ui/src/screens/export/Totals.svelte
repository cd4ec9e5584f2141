<script lang="ts">
  import Stats from "../../components/Stats.svelte";

  let { totals }: { totals: { chains: number; disclosed: number; withheld: number } } = $props();
</script>

<Stats
  stats={[
    { id: "chains", label: "Chains", value: totals.chains },
    { id: "disclosed", label: "Disclosed", value: totals.disclosed },
    { id: "withheld", label: "Withheld", value: totals.withheld },
  ]}
/>
