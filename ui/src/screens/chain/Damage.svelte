<script lang="ts">
  import Crosshair from "@lucide/svelte/icons/crosshair";
  import Button from "../../components/Button.svelte";
  import Notice from "../../components/Notice.svelte";
  import type { Head } from "./timeline.svelte";

  let { head, reveal }: { head: Head; reveal: (offset: number) => void } = $props();

  const at = $derived(head.chain.firstBreak);
  const offset = $derived(head.breakAt);
</script>

{#if at}
  <Notice
    tone="alarm"
    heading={at.seq === null ? "This chain was altered" : `This chain was altered at #${at.seq}`}
    data-testid="break-banner"
    data-seq={at.seq}
  >
    <p>{at.message}</p>
    {#if at.seq !== null}<p class="soft">Records sealed after it can no longer be vouched for, and are marked.</p>{/if}
    {#snippet actions()}
      {#if offset !== null}
        <Button icon={Crosshair} data-testid="jump-to-break" onclick={() => reveal(offset)}>Jump to the break</Button>
      {/if}
    {/snippet}
  </Notice>
{:else if head.inDoubt}
  <Notice tone="caution" heading="These records are in doubt" data-testid="doubt-banner">
    <p>The workspace was altered, and no single record can be blamed. Fleet shows which check failed.</p>
  </Notice>
{/if}
