<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import MirrorWorkspaces from "../../../components/MirrorWorkspaces.svelte";
  import Panel from "../../../components/Panel.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Working from "../../../components/Working.svelte";
  import { api } from "../../../lib/api";
  import { app } from "../../../lib/app.svelte";
  import type { Listed } from "../../../lib/bindings";
  import { Query } from "../../../lib/query.svelte";
  import { Task } from "../../../lib/task.svelte";

  const query = new Query<Listed[]>();
  const load = () => query.load(() => api.mirrorWorkspaces(null));
  const pulling = new Task();
  void load();
</script>

<Loaded {query}>
  {#snippet children(all)}
    <Panel heading="Other workspaces" note="A copy is verified as it comes, and opens in place of this one">
      {#snippet actions()}<Button data-testid="mirror-refresh" onclick={load}>Refresh</Button>{/snippet}
      <MirrorWorkspaces
        workspaces={all.filter(({ workspace }) => workspace !== app.workspace?.id)}
        none="No other workspace syncs to this mirror yet."
        label="Open a read-only copy"
        busy={pulling.busy}
        choose={({ workspace }) => pulling.run(() => api.pullCopy(workspace).then(app.refresh))}
      />
    </Panel>
  {/snippet}
</Loaded>
{#if pulling.busy}<Working label="Fetching" />{/if}
<ProblemNotice problem={pulling.problem} />
