<script lang="ts">
  import type { Break } from "../lib/bindings";
  import Copyable from "./Copyable.svelte";
  import Notice from "./Notice.svelte";

  let { at }: { at: Break } = $props();
</script>

<Notice
  tone="alarm"
  heading={at.message}
  data-testid="break"
  data-chain={at.chain}
  data-seq={at.seq ?? at.position}
  data-check={at.check}
>
  <dl class="facts">
    {#if at.file !== null}<dt>File</dt>
      <dd><code>{at.file}</code></dd>{/if}
    {#if at.expected !== null}<dt>Expected</dt>
      <dd><Copyable label="the expected value" value={at.expected} /></dd>{/if}
    {#if at.found !== null}<dt>Found</dt>
      <dd><Copyable label="the value found" value={at.found} /></dd>{/if}
  </dl>
</Notice>

<style>
  dl {
    --label: 64px;
    row-gap: 2px;
  }
</style>
