<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { Snippet } from "svelte";

  type Props = { label: string; hint?: string; fault?: string | null; children: Snippet };
  let { label, hint, fault, children }: Props = $props();
</script>

<label>
  <span class="small name">{label}</span>
  {@render children()}
  {#if fault}
    <span class="small fault" role="alert"><TriangleAlert size={13} />{fault}</span>
  {:else if hint}
    <span class="small soft">{hint}</span>
  {/if}
</label>

<style>
  label {
    display: flex;
    flex-direction: column;
    gap: var(--s1);
  }
  .name {
    font-weight: 550;
  }
  .fault {
    display: flex;
    align-items: center;
    gap: var(--s1);
    color: var(--caution);
  }
</style>
