<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import Badge from "../../../components/Badge.svelte";
  import Button from "../../../components/Button.svelte";
  import NewPassphrase from "../../../components/NewPassphrase.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import { api } from "../../../lib/api";
  import type { KeyInfo } from "../../../lib/bindings";
  import { time } from "../../../lib/format";
  import { toned } from "../../../lib/status";
  import SealDialog from "../../entry/SealDialog.svelte";

  let { keys }: { keys: KeyInfo[] } = $props();

  let showing = $state(false);
  let tried = $state(false);
  let form = $state<NewPassphrase>();
  let warnings = $state.raw<string[]>([]);

  const times = $derived(keys.filter(({ endedAt }) => !endedAt).map(({ backedUpAt }) => backedUpAt));
  const status = $derived(
    times.includes(null)
      ? toned("caution", "A key in use has no backup")
      : toned("good", `Backed up ${time(times[0] ?? null)}`),
  );

  function isReady() {
    tried = true;
    return form?.answer() !== null;
  }
</script>

<div class="row">
  <Button icon={Download} data-testid="back-up-keys" onclick={() => ([showing, tried] = [true, false])}>
    Back up the keys…
  </Button>
  <span data-testid="backup-status"><Badge {status} /></span>
</div>
<Warnings {warnings} />
{#if showing}
  <SealDialog
    name="backup"
    title="Back up the keys"
    label="Choose where to save…"
    {isReady}
    seal={() => api.backUpKeys(form?.answer() ?? "")}
    done={(said) => (warnings = said ?? [])}
    close={() => (showing = false)}
  >
    <p class="soft">
      Whoever has the file and its passphrase can sign in your name. Keep them apart, and away from this computer. The
      passphrase cannot be recovered.
    </p>
    <NewPassphrase name="backup" {tried} bind:this={form} />
  </SealDialog>
{/if}
