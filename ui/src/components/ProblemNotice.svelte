<script lang="ts">
  import type { Problem } from "../lib/bindings";
  import { nav } from "../lib/nav.svelte";
  import Button from "./Button.svelte";
  import Notice from "./Notice.svelte";

  let { problem, retry }: { problem: Problem | null; retry?: () => void } = $props();
</script>

{#if problem}
  {@const stopped = problem.code === "cancelled"}
  <Notice
    tone={stopped ? "quiet" : "alarm"}
    heading={stopped ? "Stopped before it finished." : problem.message}
    data-testid={stopped ? "stopped" : "problem"}
    data-code={problem.code}
  >
    {#if !stopped}<p>{problem.remedy}</p>{/if}
    {#snippet actions()}
      {#if problem.code === "key_missing"}
        <Button data-testid="open-keys" onclick={() => nav.go({ screen: "settings", part: "keys" })}>Open Keys</Button>
      {/if}
      {#if retry}<Button data-testid="retry" onclick={() => retry()}>Try again</Button>{/if}
    {/snippet}
  </Notice>
{/if}
