<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Task } from "../lib/task.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";
  import Working from "./Working.svelte";

  let { task, working, children }: { task: Task; working: string; children: Snippet } = $props();
</script>

<!-- A screen's last step, held in view at the foot of the window with its progress and its problem. -->
<div class="stack tight bar">
  <ProblemNotice problem={task.problem} />
  {#if task.busy}<Working label={working} />{:else}<div class="card row">{@render children()}</div>{/if}
</div>

<style>
  .bar {
    position: sticky;
    bottom: 0;
    margin: calc(-1 * var(--s4)) -2px calc(-1 * var(--s5));
    padding: var(--s4) 2px;
    background: linear-gradient(transparent, var(--canvas) var(--s3));
  }
  .row {
    gap: var(--s3);
    padding: var(--s3) var(--s4);
    border-color: var(--line-strong);
  }
</style>
