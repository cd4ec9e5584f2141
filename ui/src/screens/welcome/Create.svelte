<script lang="ts">
  import Button from "../../components/Button.svelte";
  import Field from "../../components/Field.svelte";
  import KeyChoice from "../../components/KeyChoice.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Services from "../../components/Services.svelte";
  import { app } from "../../lib/app.svelte";
  import type { Picked } from "../../lib/bindings";
  import { takeFocus } from "../../lib/focus";
  import { Task } from "../../lib/task.svelte";
  import { createWorkspace } from "../../lib/workspace";
  import Folder from "./Folder.svelte";

  let { back }: { back: () => void } = $props();

  let operator = $state("");
  let folder = $state<Picked | null>(null);
  let allowAnchoring = $state(false);
  let keyChoice: KeyChoice;
  let tried = $state(false);
  const creating = new Task();

  function submit(event: SubmitEvent) {
    event.preventDefault();
    tried = true;
    const key = keyChoice.answer();
    if (!key || !operator.trim()) return;
    const request = { operator: operator.trim(), folder: folder?.id ?? null, allowAnchoring, ...key };
    void creating.run(() => createWorkspace(request));
  }
</script>

<h1>Create a workspace</h1>
<form class="stack" onsubmit={submit}>
  <div class="card divided">
    <div class="pad stack tight">
      <Field
        label="Operator name"
        fault={tried && !operator.trim() ? "Enter the name of your company or operation." : null}
      >
        <input
          class="input"
          placeholder="As it should appear on every bundle"
          data-testid="create-operator"
          bind:value={operator}
          {@attach takeFocus}
        />
      </Field>
      <Folder name="create" bind:folder />
    </div>
    <KeyChoice {tried} bind:this={keyChoice} />
    <div class="pad stack tight">
      <label class="choice">
        <input type="checkbox" data-testid="create-allow-anchoring" bind:checked={allowAnchoring} />
        <span><strong>Allow timestamps</strong> <span class="soft">to prove when records were sealed</span></span>
      </label>
      <div class="small stack tight"><Services services={app.state.services} brief /></div>
    </div>
  </div>
  <ProblemNotice problem={creating.problem} />
  <div class="row">
    <Button data-testid="create-back" disabled={creating.busy} onclick={back}>Back</Button>
    <span class="grow"></span>
    <Button type="submit" kind="primary" busy={creating.busy} data-testid="create-submit">Create workspace</Button>
  </div>
</form>
