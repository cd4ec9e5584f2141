<script lang="ts">
  import Notice from "../../components/Notice.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { Cadence, Layer, Strategy } from "../../lib/bindings";
  import { LAYER_NAMES, LAYERS } from "../../lib/status";
  import Choice from "./Choice.svelte";
  import type { Form } from "./form";
  import Section from "./Section.svelte";

  let { form, change }: { form: Form; change: (changes: Partial<Form>) => void } = $props();

  const STRATEGIES: Record<Strategy, [string, string]> = {
    full: ["Every layer", "Recommended. If one is down, the others carry on."],
    "rfc3161-only": ["Timestamp authorities only", "Free, and done in seconds."],
    "ots-only": ["Bitcoin only", "Free, and takes a few hours."],
    "evm-only": ["EVM only", "A small fee each time. Needs the set-up below."],
  };
  const CADENCES: Record<Cadence, [string, string]> = {
    after_import: ["Shortly after each import", "Gives the earliest proven time."],
    daily: ["Once a day", "Fewer requests and fees, but a later proven time."],
  };

  const full = $derived(form.strategy === "full");

  function skip(layer: Layer, skipped: boolean) {
    change({ skip: LAYERS.filter((other) => (other === layer ? skipped : form.skip.includes(other))) });
  }
</script>

<Panel heading="Timestamps">
  <Section heading="Layers" detail="Each is a separate outside witness of when your records existed.">
    <Choice name="strategy" options={STRATEGIES} bind:value={() => form.strategy, (strategy) => change({ strategy })} />
  </Section>
  <Section
    heading="Skip a layer"
    detail={full ? "A skipped layer is not a failure." : "Only when every layer is chosen."}
  >
    <div class="row skips">
      {#each LAYERS as layer (layer)}
        <label class={["choice", { soft: !full }]}>
          <input
            type="checkbox"
            disabled={!full}
            data-testid="skip-{layer}"
            bind:checked={() => full && form.skip.includes(layer), (skipped) => skip(layer, skipped)}
          />
          {LAYER_NAMES[layer]}
        </label>
      {/each}
    </div>
    {#if full && form.skip.length === LAYERS.length}
      <Notice tone="caution" heading="With all three skipped, new records get no timestamp." />
    {/if}
  </Section>
  <Section heading="How often" detail="Only when there is something new.">
    <Choice name="cadence" options={CADENCES} bind:value={() => form.cadence, (cadence) => change({ cadence })} />
  </Section>
</Panel>

<style>
  .skips {
    gap: var(--s5);
  }
</style>
