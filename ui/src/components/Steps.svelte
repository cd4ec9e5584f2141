<script lang="ts">
  import type { Step } from "../lib/bindings";
  import { shortHashes, time } from "../lib/format";

  let { steps }: { steps: Step[] } = $props();
</script>

<ol class="steps small">
  {#each steps as { label, at, failed, note }, index (index)}
    <li data-tone={failed ? "alarm" : at ? "info" : "quiet"}>
      <span>{label}</span>
      {#if at}<span class="soft figures">{time(at)}</span>{/if}
      {#if note}<p class={failed ? "toned" : "soft"}>{failed ? "Failed: " : ""}{shortHashes(note)}</p>{/if}
    </li>
  {/each}
</ol>

<style>
  .steps {
    margin: var(--s2) 0 0 3px;
  }
  .steps li {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0 var(--s2);
    padding: 2px 0 2px var(--s3);
    border-left: 1px solid var(--line-strong);
  }
  .steps li::before {
    content: "";
    position: absolute;
    top: 8px;
    left: -4px;
    width: 7px;
    height: 7px;
    border: 1px solid var(--tone);
    border-radius: 50%;
    background: var(--tone);
  }
  .steps li[data-tone="quiet"]::before {
    background: var(--surface);
  }
  .steps p {
    width: 100%;
  }
</style>
