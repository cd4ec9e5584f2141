<script lang="ts">
  import { TEST_NETWORK } from "../lib/status";
  import Badge from "./Badge.svelte";

  let { name }: { name?: string } = $props();
</script>

<p class="row small" data-testid="test-network">
  <Badge status={TEST_NETWORK} /><span class="soft">{name ?? "It"} gives no trusted time.</span>
</p>

<style>
  p {
    flex-wrap: wrap;
    row-gap: 0;
  }
</style>
