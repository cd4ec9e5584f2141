<script lang="ts">
  import type { LucideIcon } from "@lucide/svelte";
  import LoaderCircle from "@lucide/svelte/icons/loader-circle";
  import type { HTMLButtonAttributes } from "svelte/elements";

  type Props = HTMLButtonAttributes & { kind?: "primary" | "plain" | "ghost"; icon?: LucideIcon; busy?: boolean };
  let { kind = "plain", icon, busy = false, children, ...rest }: Props = $props();

  const Icon = $derived(busy ? LoaderCircle : icon);
</script>

<!-- A busy button is not disabled, which would drop the keyboard's focus. Its task ignores a second press. -->
<button type="button" class={[kind, { square: !children }]} aria-busy={busy} {...rest}>
  {#if Icon}<Icon size={15} class={busy ? "spin" : ""} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control);
    padding: 0 var(--s3);
    border: 1px solid transparent;
    border-radius: var(--radius);
    color: var(--text);
    font-weight: 550;
    white-space: nowrap;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  .plain {
    border-color: var(--line-strong);
    background: var(--surface);
    box-shadow: var(--shadow);
  }
  .primary {
    background: var(--accent-fill);
    color: var(--on-fill);
  }
  .primary:hover:enabled {
    background: var(--accent-fill-hover);
  }
  .ghost {
    color: var(--text-soft);
  }
  .square {
    width: 24px;
    height: 24px;
    padding: 0;
  }
  [aria-busy="true"] {
    cursor: progress;
  }
</style>
