<script lang="ts">
  import type { Authority } from "../lib/bindings";

  let { authorities }: { authorities: Authority[] } = $props();
</script>

<p class="soft">
  Only a digest leaves this machine: a short code from which no record, name or tail number can be recovered. It goes
  to:
</p>
<dl class="facts small" data-testid="authorities">
  {#each authorities as { name, url }, index (index)}
    <dt>{name}</dt>
    <dd><code>{url}</code></dd>
  {/each}
</dl>

<style>
  dl {
    --label: 88px;
    row-gap: 2px;
    padding: var(--s2) var(--s3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--sunken);
  }
</style>
