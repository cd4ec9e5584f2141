<script lang="ts">
  import Loaded from "../../components/Loaded.svelte";
  import Panel from "../../components/Panel.svelte";
  import { api } from "../../lib/api";
  import { app, live } from "../../lib/app.svelte";
  import Addresses from "./Addresses.svelte";
  import Evm from "./evm/Evm.svelte";
  import { settingsFlow } from "./flow.svelte";
  import { toForm } from "./form";
  import SaveBar from "./SaveBar.svelte";
  import ServiceRow from "./ServiceRow.svelte";
  import Witnesses from "./Witnesses.svelte";

  const flow = settingsFlow();
  const query = live(api.settings);

  const evmOff = $derived.by(() => {
    const saved = query.value?.settings;
    return saved !== undefined && (saved.skip.includes("evm") || !["full", "evm-only"].includes(saved.strategy));
  });
</script>

<Loaded {query}>
  {#snippet children({ settings, defaults })}
    {@const form = { ...toForm(settings), ...flow.edits }}
    <form
      class="stack"
      onsubmit={(event) => {
        event.preventDefault();
        void flow.save(form, query);
      }}
    >
      <Witnesses {form} change={flow.change} />
      <Addresses {form} {defaults} change={flow.change} />
      <SaveBar {flow} />
    </form>
  {/snippet}
</Loaded>
{#if app.state.services.length > 0}
  <Panel heading="Services in use" note="A test sends a random digest, and stores nothing.">
    <ul class="divided">
      {#each app.state.services as service, place (`${place} ${service.url}`)}<ServiceRow {service} {place} />{/each}
    </ul>
  </Panel>
{/if}
<Evm off={evmOff} />
