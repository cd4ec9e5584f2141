<script lang="ts">
  import { onMount } from "svelte";
  import { api } from "../lib/api";
  import type { Problem } from "../lib/bindings";
  import { toProblem } from "../lib/problem";
  import NewPassphrase from "./NewPassphrase.svelte";
  import Notice from "./Notice.svelte";

  /** `tried`: the form has been submitted, so faults are worth pointing out. */
  let { tried }: { tried: boolean } = $props();

  let keyringProblem = $state<Problem | null>(null);
  // The file is never chosen for the user: with no keyring, nothing is selected until they select it.
  let store = $state<"os" | "file" | null>("os");
  let form = $state<NewPassphrase>();

  onMount(async () => {
    keyringProblem = await api.keyringProblem().catch(toProblem);
    if (keyringProblem && store === "os") store = null;
  });

  /** Null while the choice is incomplete. */
  export function answer(): { passphrase: string | null } | null {
    if (store === "os") return { passphrase: null };
    const passphrase = form?.answer();
    return passphrase ? { passphrase } : null;
  }
</script>

<div class="pad stack tight" role="radiogroup" aria-labelledby="key-heading">
  <h2 id="key-heading">Where to keep the signing key</h2>
  {#if keyringProblem}
    <Notice tone="caution" heading={keyringProblem.message} data-testid="keyring-problem">
      <p>{keyringProblem.remedy}</p>
    </Notice>
  {/if}
  <label class="choice">
    <input
      type="radio"
      name="store"
      value="os"
      disabled={keyringProblem !== null}
      data-testid="create-key-os"
      bind:group={store}
    />
    <span class={{ soft: keyringProblem }}>
      This computer's keyring <span class="soft">({keyringProblem ? "not available" : "recommended"})</span>
    </span>
  </label>
  <label class="choice">
    <input type="radio" name="store" value="file" data-testid="create-key-file" bind:group={store} />
    A file encrypted with a passphrase
  </label>
  {#if store === "file"}
    <NewPassphrase name="create" {tried} bind:this={form} />
    <p class="small">
      <strong>A lost passphrase cannot be recovered.</strong> Without it you can read and verify, but not seal or export.
    </p>
  {:else if tried && store === null}
    <p class="small toned" data-tone="caution" role="alert">Choose the encrypted file to go on without a keyring.</p>
  {/if}
</div>
