<script lang="ts">
  import type { Snippet } from "svelte";

  type Props = { label: string; columns: string[]; heads: Snippet; children: Snippet };
  let { label, columns, heads, children }: Props = $props();
</script>

<!-- A file's own rows, which scroll both ways. `heads` names the columns that come before the file's. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex (WebKit lets the keyboard scroll only what has the focus) -->
<div role="region" aria-label={label} tabindex="0">
  <table class="small">
    <thead>
      <tr>
        {@render heads()}
        {#each columns as column, index (index)}<th class="clip" title={column}>{column}</th>{/each}
      </tr>
    </thead>
    <tbody>{@render children()}</tbody>
  </table>
</div>

<style>
  div {
    max-height: 264px;
    overflow: auto;
    outline-offset: -2px;
  }
  table {
    table-layout: auto;
  }
  thead :global(th) {
    position: sticky;
    top: 0;
  }
  table :global(:is(th, td)) {
    max-width: 240px;
    height: 30px;
  }
</style>
