<script lang="ts" generics="Value extends string">
  type Props = { name: string; options: Record<Value, [word: string, detail: string]>; value: Value };
  let { name, options, value = $bindable() }: Props = $props();
</script>

{#each Object.keys(options) as Value[] as option (option)}
  {@const [word, detail] = options[option]}
  <label class="choice">
    <input
      type="radio"
      {name}
      value={option}
      checked={option === value}
      data-testid="{name}-{option}"
      onchange={() => (value = option)}
    />
    <span>{word} <span class="soft small">{detail}</span></span>
  </label>
{/each}

<style>
  .soft {
    margin-left: var(--s1);
  }
</style>
