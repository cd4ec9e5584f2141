<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import Button from "../../components/Button.svelte";
  import TextField from "../../components/TextField.svelte";
  import { api } from "../../lib/api";
  import { nav } from "../../lib/nav.svelte";
  import SealDialog from "./SealDialog.svelte";

  let showing = $state(false);
  let registration = $state("");
  const details = $state({ make: "", model: "", serial: "" });

  const seal = () =>
    api.addAircraft(
      registration,
      Object.entries(details).map(([name, value]) => ({ name, value })),
    );
</script>

<Button icon={Plus} data-testid="add-aircraft" onclick={() => (showing = true)}>Add an aircraft</Button>
{#if showing}
  <SealDialog
    name="add-aircraft"
    title="Add an aircraft"
    label="Open its chain"
    {seal}
    done={(chain) => nav.go({ screen: "chain", chain })}
    close={() => (showing = false)}
  >
    <p class="soft">For a whole fleet, import a list with the type “Fleet list”.</p>
    <TextField
      label="Registration"
      placeholder="N123AB"
      required
      data-testid="entry-registration"
      bind:value={registration}
    />
    <div class="form-grid">
      <TextField label="Make" bind:value={details.make} />
      <TextField label="Model" bind:value={details.model} />
      <TextField label="Serial number" bind:value={details.serial} />
    </div>
  </SealDialog>
{/if}
