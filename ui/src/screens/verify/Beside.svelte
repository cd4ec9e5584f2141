<script lang="ts">
  import Button from "../../components/Button.svelte";
  import ChosenFile from "../../components/ChosenFile.svelte";
  import type { VerifyFlow } from "./flow.svelte";

  let { flow }: { flow: VerifyFlow } = $props();

  const OFFERS = {
    earlier_bundle: {
      role: "The earlier bundle",
      why: "Have an earlier bundle from this operator? It shows whether anything was rewritten since.",
      label: "Compare with it…",
    },
    signer_keys: {
      role: "The keys that you trust",
      why: "Its signatures count only against keys that you got from their owner, apart from this file.",
      label: "Choose the keys…",
    },
  };
  const purpose = $derived(flow.wanted);
  const offer = $derived(purpose && purpose !== "data" ? OFFERS[purpose] : null);
</script>

<!-- The second file that a check can use. -->
{#if flow.data}
  <ChosenFile file={flow.data}>
    <span class="soft">{offer?.role ?? "The stamped file"}</span>
    <Button data-testid="verify-forget-data" onclick={flow.forgetData}>Remove</Button>
  </ChosenFile>
{:else if offer && purpose}
  <div class="row">
    <p class="grow soft">{offer.why}</p>
    <Button data-testid="verify-{purpose}" onclick={() => flow.choose(purpose)}>{offer.label}</Button>
  </div>
{/if}

<style>
  div {
    padding: var(--s2) var(--s4);
  }
</style>
