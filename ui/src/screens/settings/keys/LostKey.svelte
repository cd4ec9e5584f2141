<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import KeyChoice from "../../../components/KeyChoice.svelte";
  import Notice from "../../../components/Notice.svelte";
  import TextField from "../../../components/TextField.svelte";
  import { api } from "../../../lib/api";
  import type { Picked } from "../../../lib/bindings";
  import SealDialog from "../../entry/SealDialog.svelte";

  /** The backup to restore, or "lost" if there is none. */
  let way = $state.raw<Picked | "lost" | null>(null);
  let text = $state("");
  let tried = $state(false);
  let restored = $state(false);
  let choice = $state<KeyChoice>();

  const begin = (chosen: typeof way) => ([way, text, tried, restored] = [chosen, "", false, false]);

  const store = () => choice?.answer()?.passphrase ?? null;
  const restore = (backup: Picked) => api.restoreKeys(backup.id, text, store()).then(() => true);
  const replace = () => api.replaceLostKey(text, store()).then(() => false);

  function isReady() {
    tried = true;
    return choice?.answer() !== null;
  }
</script>

<div class="row">
  <Button data-testid="restore-keys" onclick={async () => begin(await api.pick("key_backup"))}>
    Restore a backup…
  </Button>
  <Button kind="ghost" data-testid="replace-key" onclick={() => begin("lost")}>There is no backup</Button>
</div>
{#if restored}<Notice tone="good" heading="The keys are back." data-testid="keys-restored" />{/if}
{#if way}
  {@const backup = way === "lost" ? null : way}
  <SealDialog
    name="lost-key"
    title={way === "lost" ? "Replace the lost key" : `Restore ${way.name}`}
    label={way === "lost" ? "Replace it for good" : "Restore"}
    {isReady}
    seal={() => (backup ? restore(backup) : replace())}
    done={(wasRestored) => (restored = wasRestored)}
    close={() => begin(null)}
  >
    {#if way === "lost"}
      <Notice tone="caution" heading="This cannot be undone.">
        <p>
          Your records stay as they are, but nothing will vouch for the new key. Every later bundle is unproven to a
          reader who has not been given the new key's fingerprint too.
        </p>
      </Notice>
      <TextField label="What happened to the key" required data-testid="lost-key-text" bind:value={text} />
    {:else}
      <TextField
        label="The backup's passphrase"
        type="password"
        required
        data-testid="lost-key-text"
        bind:value={text}
      />
    {/if}
    <div class="card"><KeyChoice {tried} bind:this={choice} /></div>
  </SealDialog>
{/if}
