<script lang="ts">
  import { api } from "../lib/api";
  import { app } from "../lib/app.svelte";
  import { number } from "../lib/format";
  import { Task } from "../lib/task.svelte";
  import Button from "./Button.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";
  import ProgressBar from "./ProgressBar.svelte";

  let { label }: { label: string } = $props();

  // What was reported before this appeared belongs to earlier work.
  const earlier = app.progress;
  const progress = $derived(app.progress === earlier ? null : app.progress);
  const percent = $derived(progress?.total ? Math.min(100, (100 * progress.done) / progress.total) : undefined);
  const cancelling = new Task();
</script>

<div class="card pad row working" data-testid="working">
  <div class="grow stack tight">
    <div class="row">
      <strong class="grow clip" role="status">{progress?.stage ?? label}</strong>
      {#if progress?.done}
        <span class="soft small figures">
          {number(progress.done)}{progress.total ? ` of ${number(progress.total)}` : ""}
        </span>
      {/if}
    </div>
    <ProgressBar {label} {percent} />
  </div>
  <Button data-testid="cancel" onclick={() => cancelling.run(api.cancel)}>Cancel</Button>
</div>
<ProblemNotice problem={cancelling.problem} />

<style>
  .working {
    gap: var(--s4);
  }
</style>
