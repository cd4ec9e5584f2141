<script lang="ts">
  import type { HTMLInputAttributes } from "svelte/elements";
  import Field from "./Field.svelte";

  type Props = HTMLInputAttributes & { label: string; hint?: string; fault?: string | null; value: string };
  let { label, hint, fault, value = $bindable(), ...rest }: Props = $props();
</script>

<Field {label} {hint} {fault}><input class="input" spellcheck="false" autocomplete="off" bind:value {...rest} /></Field>
