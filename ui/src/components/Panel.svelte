<script lang="ts">
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";

  type Props = HTMLAttributes<HTMLElement> & { heading: string; note?: string; actions?: Snippet };
  let { heading, note, actions, children, ...rest }: Props = $props();
</script>

<section class="card" {...rest}>
  <header class="row">
    <h2>{heading}</h2>
    <span class="grow soft small clip">{note}</span>
    {@render actions?.()}
  </header>
  {@render children?.()}
</section>

<style>
  header {
    min-height: 42px;
    padding: var(--s1) var(--s4);
    border-bottom: 1px solid var(--line);
  }
  h2 {
    flex: none;
  }
</style>
