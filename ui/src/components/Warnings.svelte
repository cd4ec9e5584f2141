<script lang="ts">
  import { count } from "../lib/format";
  import Notice from "./Notice.svelte";

  let { warnings }: { warnings: string[] } = $props();
</script>

{#if warnings.length > 0}
  <Notice tone="caution" heading={count(warnings.length, "warning")} data-testid="warnings">
    <ul class="bullets">
      {#each warnings as warning, index (index)}<li>{warning}</li>{/each}
    </ul>
  </Notice>
{/if}
