<script lang="ts">
  import type { Snippet } from "svelte";

  let { children }: { children: Snippet } = $props();
</script>

<!-- Held in view at the foot of the window. -->
<div class="stack tight bar">{@render children()}</div>

<style>
  .bar {
    position: sticky;
    bottom: 0;
    margin: calc(-1 * var(--s4)) -2px calc(-1 * var(--s5));
    padding: var(--s4) 2px;
    background: linear-gradient(transparent, var(--canvas) var(--s3));
  }
</style>
