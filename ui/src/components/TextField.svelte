<script lang="ts">
  import type { HTMLInputAttributes } from "svelte/elements";
  import Field from "./Field.svelte";

  type Props = HTMLInputAttributes & { label: string; hint?: string; value: string };
  let { label, hint, value = $bindable(), ...rest }: Props = $props();
</script>

<Field {label} {hint}><input class="input" spellcheck="false" autocomplete="off" bind:value {...rest} /></Field>
