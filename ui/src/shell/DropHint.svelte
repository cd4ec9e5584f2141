<script lang="ts">
  import { app } from "../lib/app.svelte";
  import { nav } from "../lib/nav.svelte";

  const hint = $derived.by(() => {
    if (!app.workspace || nav.route.screen === "verify") return "Drop to verify";
    if (nav.route.screen === "record") return "Drop documents to attach to this record";
    return nav.route.screen === "import"
      ? "Drop to preview the import"
      : "Drop records to import, or a bundle to verify";
  });
</script>

{#if app.dragging}<div data-testid="drop-hint"><p role="status">{hint}</p></div>{/if}

<style>
  div {
    position: fixed;
    inset: 0;
    z-index: 20;
    display: grid;
    place-items: end center;
    padding: var(--s6);
    border: 3px solid var(--accent-fill);
    pointer-events: none;
  }
  p {
    padding: var(--s2) var(--s4);
    border-radius: var(--radius-lg);
    background: var(--accent-fill);
    box-shadow: var(--shadow-lg);
    color: var(--on-fill);
    font-weight: 600;
  }
</style>
