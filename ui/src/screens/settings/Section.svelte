<script lang="ts">
  import type { Snippet } from "svelte";
  import Badge from "../../components/Badge.svelte";
  import type { Status } from "../../lib/status";

  type Props = { heading: string; detail: string; status?: Status; children: Snippet };
  let { heading, detail, status, children }: Props = $props();

  const id = $props.id();
</script>

<!-- What a setting is for, beside its controls. -->
<div class="pad section" role="group" aria-labelledby={id}>
  <div>
    <div class="row">
      <h3 {id}>{heading}</h3>
      {#if status}<Badge {status} />{/if}
    </div>
    <p class="soft small">{detail}</p>
  </div>
  <div class="stack tight">{@render children()}</div>
</div>

<style>
  .section {
    display: grid;
    grid-template-columns: 220px minmax(0, 720px);
    gap: var(--s5);
  }
  :global(.section) + .section {
    border-top: 1px solid var(--line);
  }
</style>
