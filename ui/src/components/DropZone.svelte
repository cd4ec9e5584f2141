<script lang="ts">
  import type { ComponentProps } from "svelte";
  import { app } from "../lib/app.svelte";
  import Empty from "./Empty.svelte";

  let props: ComponentProps<typeof Empty> = $props();
</script>

<div class={{ dragging: app.dragging }} data-testid="drop-zone"><Empty {...props} /></div>

<style>
  div {
    padding: var(--s4);
    border: 1px dashed var(--line-input);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }
  .dragging {
    border-color: var(--accent);
    background: var(--accent-wash);
  }
</style>
