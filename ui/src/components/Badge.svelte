<script lang="ts">
  import type { Status } from "../lib/status";

  let { status }: { status: Status } = $props();
</script>

<span data-tone={status.tone}><status.icon size={14} strokeWidth={2.25} />{status.word}</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 6px;
    color: var(--tone);
    font-size: var(--text-sm);
    font-weight: 550;
    line-height: 20px;
    white-space: nowrap;
    vertical-align: top;
  }
</style>
