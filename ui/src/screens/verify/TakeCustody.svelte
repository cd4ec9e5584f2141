<script lang="ts">
  import Archive from "@lucide/svelte/icons/archive";
  import { untrack } from "svelte";
  import Button from "../../components/Button.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Notice from "../../components/Notice.svelte";
  import Stats from "../../components/Stats.svelte";
  import TextField from "../../components/TextField.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import { api } from "../../lib/api";
  import type { Question, Taken } from "../../lib/bindings";
  import { count } from "../../lib/format";
  import { Query } from "../../lib/query.svelte";
  import SealDialog from "../entry/SealDialog.svelte";

  let { question }: { question: Question } = $props();

  let showing = $state(false);
  let subject = $state("");
  let keepBoth = $state(false);
  let taken = $state.raw<Taken | null>(null);
  const preview = new Query<Taken>();
  const differs = $derived((preview.value?.differences.length ?? 0) > 0);

  $effect(() => {
    const options = { subject, keepBoth: false };
    if (showing) untrack(() => preview.load(() => api.takeCustody(question, options, false)));
  });
</script>

<div class="row offer">
  {#if taken}
    <p class="grow" role="status" data-testid="custody-result" data-added={taken.added}>
      <strong>In custody.</strong>
      {taken.added > 0 ? `${count(taken.added, "record")} sealed on ${taken.chains.join(", ")}.` : "No record was new."}
    </p>
  {:else}
    <p class="grow soft">Keep this file, and seal its records in your own chains.</p>
    <Button icon={Archive} data-testid="take-custody" onclick={() => (showing = true)}>Take into custody…</Button>
  {/if}
</div>
{#if showing}
  <SealDialog
    name="custody"
    title="Take it into custody"
    label={differs && !keepBoth ? "Raise an alert" : "Keep it and seal its records"}
    seal={() => api.takeCustody(question, { subject, keepBoth }, true)}
    done={(result) => (taken = result)}
    close={() => (showing = false)}
  >
    <p class="soft">
      The file is kept whole, so that its own proofs can be checked again. Each record is sealed with its original hash,
      and your timestamps cover it from now on. Sealing is permanent.
    </p>
    <TextField
      label="Aircraft"
      hint="Leave it empty to go by the file, or by its last export."
      data-testid="custody-subject"
      bind:value={subject}
    />
    <Loaded query={preview}>
      {#snippet children({ added, duplicates, chains, differences, warnings })}
        <div class="card" data-testid="custody-preview" data-added={added}>
          <Stats
            stats={[
              { id: "added", label: "New", value: added },
              { id: "duplicates", label: "Already sealed", value: duplicates },
              {
                id: "chains",
                label: "Goes on",
                value: chains.length === 1 ? chains.join() : count(chains.length, "chain"),
              },
            ]}
          />
        </div>
        <Warnings {warnings} />
        {#if differences.length > 0}
          <Notice tone="alarm" heading="It differs from an export that you took before." data-testid="custody-differs">
            <p>{differences[0]} Ask its sender why.</p>
            <label class="choice">
              <input type="checkbox" data-testid="keep-both" bind:checked={keepBoth} />Keep both versions
            </label>
          </Notice>
        {/if}
      {/snippet}
    </Loaded>
  </SealDialog>
{/if}

<style>
  .offer {
    min-height: 48px;
    padding: var(--s2) var(--s4);
  }
</style>
