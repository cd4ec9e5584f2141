<script lang="ts">
  import LifeBuoy from "@lucide/svelte/icons/life-buoy";
  import { api } from "../lib/api";
  import type { Salvaged } from "../lib/bindings";
  import { count } from "../lib/format";
  import { Task } from "../lib/task.svelte";
  import Button from "./Button.svelte";
  import Notice from "./Notice.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";

  const saving = new Task<Salvaged>();
</script>

<div>
  <Button icon={LifeBuoy} busy={saving.busy} data-testid="salvage" onclick={() => saving.run(api.salvage)}>
    Salvage what can be read…
  </Button>
</div>
{#if saving.result}
  {@const { file, records, files, filesLost, lost, whole } = saving.result}
  {@const missing = lost.reduce((sum, [first, last]) => sum + last - first + 1, 0)}
  <Notice
    tone={whole ? "good" : "caution"}
    heading="Saved {count(records, 'record')} and {count(files, 'file')}."
    data-testid="salvaged"
  >
    <p>
      {#if whole}Nothing is damaged.{:else}Lost: {missing > 0 ? `${count(missing, "record")}, and ` : ""}any that came
        after these. The README.txt in <code>{file}</code> says how to go on.{/if}
    </p>
    {#if filesLost.length > 0}<p>Missing or changed: {filesLost.slice(0, 10).join(", ")}</p>{/if}
  </Notice>
{/if}
<ProblemNotice problem={saving.problem} />
