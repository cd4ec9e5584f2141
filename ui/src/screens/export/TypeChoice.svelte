<script lang="ts">
  import Panel from "../../components/Panel.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import { app } from "../../lib/app.svelte";
  import { byDomain } from "../../lib/collections";
  import type { ExportFlow } from "./flow.svelte";
  import { SAFETY_REPORT, toggled } from "./request";

  let { flow, originals }: { flow: ExportFlow; originals: number } = $props();

  const form = $derived(flow.form);
  const domains = $derived(byDomain(app.state.recordTypes.filter(({ name }) => name !== SAFETY_REPORT)));
</script>

<Panel heading="Record types">
  {#snippet actions()}
    <Segmented
      name="export-types"
      label="Record types"
      options={[
        ["all", "All types"],
        ["chosen", "Choose"],
      ]}
      bind:value={form.typeScope}
    />
  {/snippet}
  <div class="divided">
    {#if form.typeScope === "chosen"}
      <div class="pad domains">
        {#each domains as { domain, types } (domain)}
          <fieldset>
            <legend class="soft small">{domain}</legend>
            {#each types as { name, label } (name)}
              <label class="choice">
                <input
                  type="checkbox"
                  data-testid="export-type-{name}"
                  checked={form.types.includes(name)}
                  onchange={() => (form.types = toggled(form.types, name))}
                />
                {label}
              </label>
            {/each}
          </fieldset>
        {/each}
      </div>
    {/if}
    <label class="choice pad">
      <input type="checkbox" data-testid="export-safety-reports" bind:checked={form.safetyReports} />
      <span>
        Disclose safety reports<br /><span class="soft small">
          They are confidential, and are withheld unless you tick this.
        </span>
      </span>
    </label>
    {#if originals > 0}
      <label class="choice pad">
        <input type="checkbox" data-testid="export-originals" bind:checked={form.originals} />
        <span>
          Always carry the originals that are in custody<br /><span class="soft small">
            They go whole. Without this, they go only when they hold nothing that is withheld.
          </span>
        </span>
      </label>
    {/if}
  </div>
</Panel>

<style>
  .domains {
    columns: 2;
    padding-bottom: var(--s1);
  }
  fieldset {
    padding-bottom: var(--s3);
    break-inside: avoid;
  }
  fieldset label {
    margin-top: var(--s1);
  }
</style>
