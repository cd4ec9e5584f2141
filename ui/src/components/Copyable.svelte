<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import Copy from "@lucide/svelte/icons/copy";
  import Button from "./Button.svelte";

  let { value, label }: { value: string; label: string } = $props();

  let text: HTMLElement;
  let copied = $state(false);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      copied = true;
    } catch {
      // Some webviews withhold the clipboard API. At worst the text is left selected for Ctrl+C.
      getSelection()?.selectAllChildren(text);
      copied = document.execCommand("copy");
    }
    setTimeout(() => (copied = false), 1500);
  }
</script>

<div>
  <code class={{ digest: /^[0-9a-f]{96}$/.test(value) }} bind:this={text}>{value}</code>
  <Button
    kind="ghost"
    icon={copied ? Check : Copy}
    aria-label={copied ? "Copied" : `Copy ${label}`}
    title="Copy"
    onclick={copy}
  />
</div>

<style>
  div {
    display: flex;
    align-items: flex-start;
    gap: var(--s2);
  }
  code {
    padding-top: 2px;
    white-space: pre-wrap;
  }
  /* Two even lines, which are easier to compare than a long one and a stub. */
  .digest {
    max-width: 48.5ch;
  }
</style>
