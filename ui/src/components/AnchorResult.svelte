<script lang="ts">
  import type { AnchorRun } from "../lib/bindings";
  import { time } from "../lib/format";
  import { STATES } from "../lib/status";
  import type { Task } from "../lib/task.svelte";
  import Badge from "./Badge.svelte";
  import Notice from "./Notice.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";

  let { task }: { task: Task<AnchorRun> } = $props();
</script>

<ProblemNotice problem={task.problem} />
{#if task.result}
  {@const { succeeded, endpoints } = task.result.layers.rfc3161}
  {@const refused = endpoints.length > 0 && endpoints.every(({ state }) => state === "failed")}
  <Notice
    tone={succeeded ? "good" : refused ? "alarm" : "caution"}
    heading={succeeded ? "Timestamp received" : "No trusted timestamp was received"}
    dismiss={task.clear}
    data-testid="anchor-result"
    data-succeeded={succeeded}
  >
    {#if !succeeded}<p>
        The records are still sealed. Each authority's trouble is below; try again once it is mended.
      </p>{/if}
    <ul>
      {#each endpoints as endpoint, index (index)}
        <li data-testid="endpoint" data-state={endpoint.state}>
          <span class="clip" title={endpoint.url}>{endpoint.name}</span>
          <Badge status={STATES[endpoint.state]} />
          <span class="soft">{endpoint.error ?? time(endpoint.time)}</span>
        </li>
      {/each}
    </ul>
  </Notice>
{/if}

<style>
  li {
    display: grid;
    grid-template-columns: 100px 96px 1fr;
    gap: var(--s2);
    margin-top: var(--s1);
  }
</style>
