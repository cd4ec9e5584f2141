<script lang="ts">
  import type { LucideIcon } from "@lucide/svelte";
  import { Task } from "../lib/task.svelte";
  import Button from "./Button.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";

  /** `save` asks where, and gives the path. */
  type Props = { name: string; label: string; icon: LucideIcon; save: () => Promise<string | null> };
  let { name, label, icon, save }: Props = $props();

  const saving = new Task<string>();
</script>

<div class="row">
  <Button {icon} busy={saving.busy} data-testid={name} onclick={() => saving.run(save)}>{label}</Button>
  <span class="soft small clip" role="status" title={saving.result} data-testid="{name}-saved">
    {saving.result && `Saved as ${saving.result}`}
  </span>
</div>
<ProblemNotice problem={saving.problem} />
