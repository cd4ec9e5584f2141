<script lang="ts">
  import { TEST_NETWORK } from "../lib/status";
  import Badge from "./Badge.svelte";
</script>

<p class="row small" data-testid="test-network">
  <Badge status={TEST_NETWORK} /><span class="soft">It gives no trusted time.</span>
</p>

<style>
  p {
    flex-wrap: wrap;
    row-gap: 0;
  }
</style>
