<script lang="ts">
  import Button from "../../components/Button.svelte";
  import TextField from "../../components/TextField.svelte";
  import { api } from "../../lib/api";
  import type { ChainSummary } from "../../lib/bindings";
  import SealDialog from "./SealDialog.svelte";

  let { chain }: { chain: ChainSummary } = $props();

  let showing = $state(false);
  let registration = $state("");
  let date = $state("");
</script>

<Button kind="ghost" data-testid="reregister" onclick={() => (showing = true)}>Change registration</Button>
{#if showing}
  <SealDialog
    name="reregister"
    title="A new registration for {chain.name}"
    label="Seal the change"
    seal={() => api.renameAircraft(chain.chain, registration, date)}
    close={() => (showing = false)}
  >
    <p class="soft">The same chain goes on. Rows that name {chain.name} still find it.</p>
    <TextField label="New registration" required data-testid="entry-registration" bind:value={registration} />
    <TextField
      label="Last day as {chain.name}"
      hint="Today, if left empty. It matters if another aircraft takes the old registration."
      placeholder="YYYY-MM-DD"
      bind:value={date}
    />
  </SealDialog>
{/if}
