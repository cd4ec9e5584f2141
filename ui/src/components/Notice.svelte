<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";
  import { TONE_ICONS, type Tone } from "../lib/status";
  import Button from "./Button.svelte";

  type Props = HTMLAttributes<HTMLElement> & { tone: Tone; heading: string; actions?: Snippet; dismiss?: () => void };
  let { tone, heading, actions, dismiss, children, ...rest }: Props = $props();

  const Icon = $derived(TONE_ICONS[tone]);
</script>

<div class="notice" role={tone === "alarm" ? "alert" : "status"} data-tone={tone} {...rest}>
  <span class="toned icon"><Icon size={16} /></span>
  <div class="grow stack words">
    <strong>{heading}</strong>
    {@render children?.()}
  </div>
  {@render actions?.()}
  {#if dismiss}<Button kind="ghost" icon={X} aria-label="Dismiss" onclick={dismiss} />{/if}
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    align-items: flex-start;
    gap: 10px;
    padding: var(--s3) var(--s4);
    border: 1px solid var(--tone-line);
    border-radius: var(--radius-lg);
    background: var(--tone-wash);
  }
  .icon {
    display: flex;
    flex: none;
    padding-top: 2px;
  }
  .words {
    gap: 2px;
  }
</style>
