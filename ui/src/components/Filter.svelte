<script lang="ts">
  import Search from "@lucide/svelte/icons/search";

  let { value = $bindable() }: { value: string } = $props();
</script>

<div>
  <Search size={14} />
  <input
    class="input"
    aria-label="Filter by name"
    placeholder="Filter by name"
    spellcheck="false"
    data-testid="chain-filter"
    bind:value
  />
</div>

<style>
  div {
    position: relative;
    flex: none;
    width: 200px;
  }
  div > :global(svg) {
    position: absolute;
    top: 9px;
    left: 10px;
    color: var(--text-soft);
  }
  input {
    padding-left: 30px;
  }
</style>
