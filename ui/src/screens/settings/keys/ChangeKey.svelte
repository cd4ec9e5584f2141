<script lang="ts" module>
  import type { KeyInfo, KeyStep } from "../../../lib/bindings";

  export type Change = { step: KeyStep["step"] | "trust"; key?: KeyInfo };
</script>

<script lang="ts">
  import TextField from "../../../components/TextField.svelte";
  import { api } from "../../../lib/api";
  import SealDialog from "../../entry/SealDialog.svelte";

  let { change, close }: { change: Change; close: () => void } = $props();

  const WORDS: Record<Change["step"], [verb: string, effect: string]> = {
    create: ["Add a spare key", "It is kept with the signing key, and signs nothing until you choose it."],
    rotate: [
      "Rotate the signing key",
      "A new key signs from now on, and the present one is retired. Old records still verify, and the fingerprint stays the same. Make a new backup afterwards.",
    ],
    use: ["Sign with this key", "The key that signs now becomes a spare."],
    retire: ["Retire this key", "It can never sign again. What it has signed still verifies."],
    revoke: [
      "Revoke this key",
      "Do this if someone else may have it. It can never sign again, and every report will say that it was revoked. If it is the signing key, a new one takes its place.",
    ],
    trust: [
      "Trust this key",
      "No earlier key vouches for it. Trust it only if you, or someone whose word you have, replaced the lost key. This holds on this computer alone.",
    ],
  };
  const [title, effect] = $derived(WORDS[change.step]);
  let text = $state("");

  function seal() {
    const [{ step }, key] = [change, change.key?.key ?? ""];
    if (step === "trust") return api.changePersonal({ step: "trust_key", key });
    if (step === "create" || step === "rotate") return api.changeKey({ step, name: text });
    return api.changeKey(step === "revoke" ? { step, key, reason: text } : { step, key });
  }
</script>

<SealDialog name="key" {title} label={title} {seal} {close}>
  {#if change.key}<p><strong>{change.key.name}</strong><br /><code>{change.key.fingerprint}</code></p>{/if}
  <p class="soft">{effect}</p>
  {#if change.step === "revoke"}
    <TextField label="Reason" required data-testid="key-text" bind:value={text} />
  {:else if !change.key}
    <TextField label="A name for the new key" hint="Optional." data-testid="key-text" bind:value={text} />
  {/if}
</SealDialog>
