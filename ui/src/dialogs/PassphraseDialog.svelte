<script lang="ts">
  import Field from "../components/Field.svelte";
  import Modal from "../components/Modal.svelte";
  import ProblemNotice from "../components/ProblemNotice.svelte";
  import { api } from "../lib/api";
  import { prompts } from "../lib/prompts.svelte";
  import { Task } from "../lib/task.svelte";

  let passphrase = $state("");
  let input = $state<HTMLInputElement>();
  const unlocking = new Task();

  async function unlock() {
    if (unlocking.busy) return;
    await unlocking.run(() => api.unlock(passphrase));
    // An older history is met again by the retried command, which knows how to ask about it.
    if (!unlocking.problem || unlocking.problem.code === "older_history") prompts.passphrase.answer(true);
    else input?.select();
  }
</script>

<Modal
  name="passphrase"
  title="Unlock the signing key"
  close={() => prompts.passphrase.answer(false)}
  confirm={{ label: "Unlock", run: unlock, busy: unlocking.busy }}
>
  <p class="soft">This step has to be signed. Enter the passphrase of this workspace's key file.</p>
  <Field label="Passphrase">
    <input
      class="input"
      type="password"
      autocomplete="off"
      data-testid="passphrase-input"
      bind:this={input}
      bind:value={passphrase}
    />
  </Field>
  <ProblemNotice problem={unlocking.problem} />
</Modal>
