<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import Button from "../../components/Button.svelte";
  import Modal from "../../components/Modal.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import { Task } from "../../lib/task.svelte";

  let { name, sha384 }: { name: string; sha384: string } = $props();

  const saving = new Task<string>();
</script>

<Button
  icon={Download}
  busy={saving.busy}
  title={saving.result}
  data-testid="save-copy"
  onclick={() => saving.run(() => api.saveKept(name, sha384))}
>
  {saving.result ? "Saved" : "Save a copy"}
</Button>
{#if saving.problem}
  <Modal name="unsaved" title="No copy was saved" close={saving.clear}>
    <ProblemNotice problem={saving.problem} />
  </Modal>
{/if}
