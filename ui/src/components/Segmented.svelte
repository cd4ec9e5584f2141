<script lang="ts" generics="Value extends string">
  type Props = { name: string; label: string; options: [Value, string][]; value: Value };
  let { name, label, options, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as [option, text] (option)}
    <button
      type="button"
      aria-pressed={option === value}
      data-testid="{name}-{option}"
      onclick={() => option !== value && (value = option)}
    >
      {text}
    </button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }
  button {
    padding: 3px var(--s3);
    border: 1px solid transparent;
    border-radius: 5px;
    color: var(--text-soft);
    font-weight: 550;
  }
  [aria-pressed="true"] {
    border-color: var(--line-strong);
    background: var(--surface);
    color: var(--text);
  }
</style>
