<script lang="ts">
  import Loaded from "../../components/Loaded.svelte";
  import Page from "../../components/Page.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import Addresses from "./Addresses.svelte";
  import Evm from "./evm/Evm.svelte";
  import { settingsFlow } from "./flow.svelte";
  import { toForm } from "./form";
  import SaveBar from "./SaveBar.svelte";
  import Witnesses from "./Witnesses.svelte";

  const flow = settingsFlow();
  const query = live(api.settings);

  const evmOff = $derived.by(() => {
    const saved = query.value?.settings;
    return saved !== undefined && (saved.skip.includes("evm") || !["full", "evm-only"].includes(saved.strategy));
  });
</script>

<Page name="settings" title="Settings" subtitle="How this workspace gets its timestamps.">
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
  <Evm off={evmOff} />
</Page>
