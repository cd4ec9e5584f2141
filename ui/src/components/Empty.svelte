<script lang="ts">
  import type { LucideIcon } from "@lucide/svelte";
  import type { Snippet } from "svelte";

  type Props = { icon: LucideIcon; heading: string; detail: string; children?: Snippet };
  let { icon: Icon, heading, detail, children }: Props = $props();
</script>

<div class="empty" data-testid="empty">
  <span class="icon"><Icon size={22} strokeWidth={1.75} /></span>
  <h2>{heading}</h2>
  <p class="soft">{detail}</p>
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: var(--s1);
    padding: var(--s6) var(--s5);
    text-align: center;
  }
  .icon {
    display: flex;
    margin-bottom: var(--s2);
    padding: var(--s3);
    border-radius: 50%;
    background: var(--accent-wash);
    color: var(--accent);
  }
  h2 {
    font-size: var(--text-lg);
  }
  p {
    max-width: 440px;
  }
  .row {
    margin-top: var(--s3);
  }
</style>
