<script lang="ts">
  import type { HTMLSelectAttributes } from "svelte/elements";
  import { app } from "../lib/app.svelte";
  import { byDomain } from "../lib/collections";

  let { value = $bindable(), children, ...rest }: HTMLSelectAttributes & { value: string } = $props();
</script>

<!-- Its children are the options that come before the record types. -->
<select class="input" bind:value {...rest}>
  {@render children?.()}
  {#each byDomain(app.state.recordTypes) as { domain, types } (domain)}
    <optgroup label={domain}>
      {#each types as { name, label } (name)}<option value={name}>{label}</option>{/each}
    </optgroup>
  {/each}
</select>
