<script lang="ts">
  import ChevronLeft from "@lucide/svelte/icons/chevron-left";
  import type { Snippet } from "svelte";
  import { takeFocus } from "../lib/focus";
  import { nav, type Route } from "../lib/nav.svelte";

  type Props = {
    name: string;
    title: string;
    subtitle?: string;
    back?: { label: string; to: Route };
    /** The content takes the window's height and scrolls by itself. */
    fill?: boolean;
    actions?: Snippet;
    children: Snippet;
  };
  let { name, title, subtitle, back, fill = false, actions, children }: Props = $props();
</script>

<main data-testid="screen-{name}">
  <div class={["stack", "sheet", { fill }]}>
    <header class="row">
      <div class="grow">
        {#if back}
          <button class="link row small back" data-testid="back" onclick={() => nav.go(back.to)}>
            <ChevronLeft size={14} /><span class="clip">{back.label}</span>
          </button>
        {/if}
        <h1 class="clip" tabindex="-1" {title} {@attach takeFocus}>{title}</h1>
        <p class="soft clip">{subtitle}</p>
      </div>
      {@render actions?.()}
    </header>
    {@render children()}
  </div>
</main>

<style>
  main {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
    /* Keeps the keyboard's focus clear of a bar held at the foot. */
    scroll-padding-bottom: 96px;
  }
  .sheet {
    max-width: 1400px;
    margin: 0 auto;
    padding: 20px var(--s5) var(--s5);
  }
  .fill {
    height: 100%;
  }
  header {
    align-items: flex-end;
  }
  p {
    min-height: 1.5em;
  }
  .back {
    gap: 2px;
    margin: 0 0 2px -4px;
  }
</style>
