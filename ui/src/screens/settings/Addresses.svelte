<script lang="ts">
  import Notice from "../../components/Notice.svelte";
  import Panel from "../../components/Panel.svelte";
  import { app } from "../../lib/app.svelte";
  import type { Settings } from "../../lib/bindings";
  import type { AddressList, Form } from "./form";
  import Section from "./Section.svelte";

  type Props = { form: Form; defaults: Settings; change: (changes: Partial<Form>) => void };
  let { form, defaults, change }: Props = $props();

  const LISTS: { list: AddressList; heading: string; detail: string }[] = [
    { list: "authorities", heading: "Timestamp authorities", detail: "They sign the digest with the time (RFC 3161)." },
    { list: "calendars", heading: "Bitcoin calendars", detail: "They put the digest into Bitcoin (OpenTimestamps)." },
    { list: "esplora", heading: "Bitcoin headers", detail: "Esplora servers, to check a proof against its block." },
  ];
</script>

<Panel heading="Service addresses" note="One on each line. An empty list means the defaults.">
  {#if app.state.endpointsFixed}
    <div class="pad fixed">
      <Notice tone="info" heading="These addresses are not in use just now." data-testid="endpoints-fixed">
        <p>
          Tailproof was started with options that name its services. What you save applies once it starts without them.
        </p>
      </Notice>
    </div>
  {/if}
  {#each LISTS as { list, heading, detail } (list)}
    <Section {heading} {detail}>
      <textarea
        class="input address"
        rows={Math.max(2, form[list].split("\n").length)}
        aria-label={heading}
        placeholder="The defaults"
        spellcheck="false"
        data-testid="settings-{list}"
        bind:value={() => form[list], (text) => change({ [list]: text })}></textarea>
      <p class="soft small">
        {#if list === "esplora" && form.bitcoinCore.trim()}
          Not used while you name your own node below.
        {:else if defaults[list].length > 0}
          Defaults: {defaults[list].join(", ")}
        {/if}
      </p>
    </Section>
  {/each}
  <Section heading="Your own Bitcoin Core" detail="Optional. Nobody needs to run one.">
    <input
      class="input address"
      aria-label="Address of your Bitcoin Core node"
      placeholder="None"
      spellcheck="false"
      data-testid="settings-bitcoin-core"
      bind:value={() => form.bitcoinCore, (bitcoinCore) => change({ bitcoinCore })}
    />
    <p class="soft small">
      Such as http://127.0.0.1:8332, started with <code>-rest</code>. It takes the place of the header servers above.
    </p>
  </Section>
</Panel>

<style>
  .fixed {
    padding-bottom: 0;
  }
</style>
