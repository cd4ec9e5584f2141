<script lang="ts">
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import { app } from "../../lib/app.svelte";
  import type { Picked } from "../../lib/bindings";
  import { Task } from "../../lib/task.svelte";

  /** With no `folder`, the workspace goes in the default one. */
  let { name, folder = $bindable() }: { name: string; folder: Picked | null } = $props();

  const picking = new Task();
  const pick = () => picking.run(async () => (folder = (await api.pick("folder")) ?? folder));
</script>

<div class="row small">
  <span class="soft label">Kept in</span>
  <code class="grow" data-testid="{name}-folder">{folder?.path ?? app.state.defaultFolder}</code>
  <button type="button" class="link label" data-testid="{name}-pick-folder" onclick={pick}>Change folder</button>
</div>
<ProblemNotice problem={picking.problem} />

<style>
  .label {
    flex: none;
  }
</style>
