<script lang="ts">
  import type { Change } from "../lib/bindings";
  import { differences } from "../lib/differences";

  let { changes }: { changes: Change[] } = $props();
</script>

<table data-testid="changes">
  <thead><tr><th class="name">Field</th><th>Before</th><th>After</th></tr></thead>
  <tbody>
    {#each changes as change, index (index)}
      {@const { before, after } = differences(change.before, change.after)}
      <tr data-testid="change">
        <th scope="row" class="soft">{change.name}</th>
        <td>
          {#each before as { text, differs }, index (index)}{#if differs}<del>{text}</del>{:else}{text}{/if}{:else}
            <i class="soft">Empty</i>
          {/each}
        </td>
        <td>
          {#each after as { text, differs }, index (index)}{#if differs}<ins>{text}</ins>{:else}{text}{/if}{:else}
            <i class="soft">Empty</i>
          {/each}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  .name {
    width: 24%;
  }
  tbody :is(th, td) {
    padding-block: var(--s2);
    font-weight: 400;
    vertical-align: top;
    white-space: pre-line;
  }
  del,
  ins {
    border-radius: 2px;
  }
  del {
    background: var(--caution-wash);
    color: var(--caution);
  }
  ins {
    background: var(--accent-wash);
    color: var(--accent);
    font-weight: 600;
    text-decoration: none;
  }
</style>
