<script lang="ts">
  import Paperclip from "@lucide/svelte/icons/paperclip";
  import X from "@lucide/svelte/icons/x";
  import { onMount } from "svelte";
  import Button from "../../components/Button.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import type { Picked } from "../../lib/bindings";
  import { claimDrops } from "../../lib/drops";
  import { Task } from "../../lib/task.svelte";

  let { documents = $bindable() }: { documents: Picked[] } = $props();

  const picking = new Task();
  const choose = (purpose: "attachments" | "folder") =>
    picking.run(async () => documents.push(...(await api.pickAll(purpose))));

  onMount(() => claimDrops((files) => documents.push(...files) > 0));
</script>

<div class="stack tight">
  {#each documents as { id, name, path }, index (id)}
    <div class="row" data-testid="document" title={path}>
      <Paperclip size={14} class="soft" /><span class="grow clip">{name}</span>
      <Button kind="ghost" icon={X} aria-label="Leave out {name}" onclick={() => documents.splice(index, 1)} />
    </div>
  {/each}
  <div class="row">
    <Button icon={Paperclip} data-testid="choose-documents" onclick={() => choose("attachments")}>Attach files</Button>
    <Button onclick={() => choose("folder")}>Attach a folder</Button>
    <span class="soft small">or drop them here</span>
  </div>
  <ProblemNotice problem={picking.problem} />
</div>
