<script lang="ts">
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";
  import type { Status } from "../lib/status";

  type Props = HTMLAttributes<HTMLElement> & { status: Status; summary: string; actions?: Snippet };
  let { status, summary, actions, children, ...rest }: Props = $props();
</script>

<!-- The answer that a screen leads with. -->
<section class="card" data-tone={status.tone} {...rest}>
  <div class="row lead">
    <span class="icon"><status.icon size={24} /></span>
    <div class="grow" role="status">
      <h2 class="toned">{status.word}</h2>
      <p>{summary}</p>
    </div>
    {@render actions?.()}
  </div>
  {@render children?.()}
</section>

<style>
  p {
    padding-right: var(--s4);
  }
  section {
    border-color: var(--tone-line);
  }
  .lead {
    padding: var(--s4);
    background: var(--tone-wash);
  }
  .icon {
    display: flex;
    flex: none;
    margin-right: var(--s2);
    padding: 9px;
    border: 1px solid var(--tone-line);
    border-radius: var(--radius-lg);
    background: var(--surface);
    color: var(--tone);
  }
  [data-tone="alarm"] .icon {
    border-color: transparent;
    background: var(--alarm-fill);
    color: var(--on-fill);
  }
  h2 {
    font-size: var(--text-xl);
    font-weight: 650;
    line-height: 1.25;
    letter-spacing: -0.015em;
  }
</style>
