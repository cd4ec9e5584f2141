<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Task } from "../lib/task.svelte";
  import Foot from "./Foot.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";
  import Working from "./Working.svelte";

  let { task, working, children }: { task: Task; working: string; children: Snippet } = $props();
</script>

<!-- A screen's last step, with its progress and its problem. -->
<Foot>
  <ProblemNotice problem={task.problem} />
  {#if task.busy}<Working label={working} />{:else}<div class="card row">{@render children()}</div>{/if}
</Foot>

<style>
  .row {
    gap: var(--s3);
    padding: var(--s3) var(--s4);
    border-color: var(--line-strong);
  }
</style>
