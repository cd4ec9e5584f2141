<script lang="ts">
  import ChevronLeft from "@lucide/svelte/icons/chevron-left";
  import type { Snippet } from "svelte";
  import { takeFocus } from "../lib/focus";
  import { nav } from "../lib/nav.svelte";

  type Props = {
    name: string;
    title: string;
    subtitle?: string;
    /** The name of the screen that this one lies within. */
    back?: string;
    /** The content takes the window's height and scrolls by itself. */
    fill?: boolean;
    actions?: Snippet;
    children: Snippet;
  };
  let { name, title, subtitle, back, fill = false, actions, children }: Props = $props();
</script>

<main data-testid="screen-{name}">
  <div class={["stack", "sheet", { fill }]}>
    <header>
      {#if back}
        <button class="link row small back" data-testid="back" onclick={nav.back}>
          <ChevronLeft size={14} /><span class="clip">{back}</span>
        </button>
      {/if}
      <div class="row title">
        <h1 class="grow clip" tabindex="-1" {title} {@attach takeFocus}>{title}</h1>
        {@render actions?.()}
      </div>
      <p class="soft clip" title={subtitle}>{subtitle}</p>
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
    padding: var(--s4) var(--s5) var(--s5);
  }
  .fill {
    height: 100%;
  }
  .title {
    min-height: var(--control);
  }
  p {
    min-height: 1.5em;
  }
  .back {
    gap: 2px;
    margin-left: -4px;
  }
</style>
