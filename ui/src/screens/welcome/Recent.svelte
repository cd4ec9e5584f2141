<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import Button from "../../components/Button.svelte";
  import { api } from "../../lib/api";
  import { app } from "../../lib/app.svelte";

  let { open }: { open: (folder: string) => void } = $props();
</script>

{#if app.state.preferences.recent.length > 0}
  <ul class="card divided" aria-label="Recent workspaces">
    {#each app.state.preferences.recent as { folder, operator } (folder)}
      <li class="row">
        <button class="link clip" data-testid="recent" onclick={() => open(folder)}>{operator}</button>
        <span class="grow soft small clip" title={folder}>{folder}</span>
        <Button
          kind="ghost"
          icon={X}
          aria-label="Take {operator} off this list"
          onclick={() => api.forgetRecent(folder)}
        />
      </li>
    {/each}
  </ul>
{/if}

<style>
  .divided > li {
    padding: var(--s1) var(--s2) var(--s1) var(--s4);
  }
</style>
