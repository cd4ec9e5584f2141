<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import Working from "../../../components/Working.svelte";
  import { api } from "../../../lib/api";
  import type { ArchiveRun } from "../../../lib/bindings";
  import { Task } from "../../../lib/task.svelte";

  const archiving = new Task<ArchiveRun>();
  const years = $derived(archiving.result?.archived.map(({ period }) => period).join(", "));

  async function archive() {
    const folder = await api.pick("folder");
    return folder && api.archive(folder.id);
  }
</script>

<div class="row">
  <Button busy={archiving.busy} data-testid="archive" onclick={() => archiving.run(archive)}>
    Archive closed years…
  </Button>
  <span class="soft small" role="status" data-testid="archived">
    {#if archiving.result}{years ? `Written and read back: ${years}.` : "No closed year is missing there."}{/if}
  </span>
</div>
{#if archiving.busy}<Working label="Archiving" />{/if}
<Warnings warnings={archiving.result?.warnings ?? []} />
<ProblemNotice problem={archiving.problem} />
