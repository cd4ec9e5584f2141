<script lang="ts">
  import Copyable from "../../components/Copyable.svelte";
  import Steps from "../../components/Steps.svelte";
  import type { AnchorRow } from "../../lib/bindings";

  let { anchor }: { anchor: AnchorRow } = $props();
</script>

<div class="details small" data-testid="anchor-details">
  <div>
    <h4>Evidence</h4>
    {#if anchor.facts.length > 0}
      <dl class="facts">
        {#each anchor.facts as { name, value }, index (index)}
          <dt>{name}</dt>
          <dd><Copyable label={name} {value} /></dd>
        {/each}
      </dl>
    {:else}
      <p class="soft">No details to show.</p>
    {/if}
  </div>
  <div>
    <h4>Attempts</h4>
    {#if anchor.attempts.length > 0}<Steps steps={anchor.attempts} />{:else}<p class="soft">None yet.</p>{/if}
  </div>
</div>

<style>
  .details {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--s5);
    margin: 0 var(--s4) var(--s3) 42px;
    padding: var(--s3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--sunken);
  }
  h4 {
    font-weight: 600;
  }
  dl {
    --label: 88px;
    gap: 0 var(--s2);
    margin-top: 6px;
  }
</style>
