<script lang="ts">
  import Button from "../../components/Button.svelte";
  import MirrorLogin from "../../components/MirrorLogin.svelte";
  import MirrorWorkspaces from "../../components/MirrorWorkspaces.svelte";
  import Notice from "../../components/Notice.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import Warnings from "../../components/Warnings.svelte";
  import Working from "../../components/Working.svelte";
  import { api } from "../../lib/api";
  import type { Listed, Picked, Restored } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { count, time } from "../../lib/format";
  import { Task } from "../../lib/task.svelte";
  import { openRecent } from "../../lib/workspace";
  import Folder from "./Folder.svelte";

  let { back }: { back: () => void } = $props();

  let folder = $state<Picked | null>(null);
  const restoring = new Task<Restored>();
  const opening = new Task();
  const restored = $derived(restoring.result);

  const listing = new Task<Listed[]>();
  let source = $state<"backup" | "mirror">("backup");
  let login = $state({ address: "", password: "" });

  async function fromBackup() {
    const file = await api.pick("backup");
    return file && api.restoreBackup(file.id, folder?.id ?? null);
  }

  const fromMirror = ({ workspace }: Listed) =>
    restoring.run(() => api.restoreFromMirror(login, workspace, folder?.id ?? null));
  const next = () => (source === "backup" ? restoring.run(fromBackup) : listing.run(() => api.mirrorWorkspaces(login)));

  // What went wrong with one folder or source says nothing of the next.
  $effect(() => {
    void [folder, source];
    restoring.clear();
    listing.clear();
  });
</script>

<h1 tabindex="-1" {@attach takeFocus}>Restore a workspace</h1>
{#if restored}
  <Notice tone="good" heading="{restored.operator} is restored, and nothing in it was altered." data-testid="restored">
    <p>{count(restored.records, "record")}, as of {time(restored.backedUpAt)}.</p>
  </Notice>
  <Warnings warnings={restored.warnings} />
{:else}
  <div class="card pad stack tight">
    <p>Every record is verified before anything is put in place. The folder must be new or empty.</p>
    <Folder name="restore" bind:folder />
    <div class="row">
      <Segmented
        name="source"
        label="Restore from"
        options={[
          ["backup", "From a backup"],
          ["mirror", "From the mirror"],
        ]}
        bind:value={source}
      />
    </div>
    {#if source === "mirror"}<MirrorLogin bind:login />{/if}
  </div>
  {#if listing.result}
    <div class="card">
      <MirrorWorkspaces
        workspaces={listing.result}
        none="The mirror has no workspace yet."
        label="Restore"
        busy={restoring.busy}
        choose={fromMirror}
      />
    </div>
  {/if}
{/if}
{#if restoring.busy}<Working label="Restoring" />{/if}
<ProblemNotice problem={restoring.problem ?? listing.problem ?? opening.problem} />
<div class="row">
  <Button data-testid="restore-back" disabled={restoring.busy} onclick={back}>Back</Button>
  <span class="grow"></span>
  {#if restored}
    <Button kind="primary" data-testid="restore-open" onclick={() => opening.run(() => openRecent(restored.folder))}>
      Open it
    </Button>
  {:else}
    <Button kind="primary" busy={restoring.busy || listing.busy} data-testid="restore-submit" onclick={next}>
      {source === "backup" ? "Choose the backup…" : "List its workspaces"}
    </Button>
  {/if}
</div>
