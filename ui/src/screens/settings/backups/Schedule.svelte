<script lang="ts">
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Segmented from "../../../components/Segmented.svelte";
  import { api } from "../../../lib/api";
  import type { Schedule } from "../../../lib/bindings";
  import { Task } from "../../../lib/task.svelte";

  let { schedule }: { schedule: Schedule | null } = $props();

  const days = $derived(String(schedule?.everyDays ?? 0));
  const names = $derived({ [days]: `Every ${days} days`, 0: "Off", 1: "Daily", 7: "Weekly" });
  const changing = new Task();

  function change(every: string, asks = !schedule) {
    void changing.run(async () => {
      const folder = asks ? await api.pick("folder") : null;
      if (folder || !asks) await api.scheduleBackups(folder?.id ?? null, Number(every));
    });
  }
</script>

<div class="row">
  <Segmented name="schedule" label="How often" options={Object.entries(names)} bind:value={() => days, change} />
</div>
{#if schedule}
  <p class="small">
    <span class="soft">Into</span>
    <code data-testid="schedule-folder">{schedule.folder}</code>
    <button type="button" class="link" onclick={() => change(days, true)}>Change folder</button>
  </p>
{/if}
<ProblemNotice problem={changing.problem} />
