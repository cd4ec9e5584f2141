<script lang="ts">
  import { untrack } from "svelte";
  import Button from "../../components/Button.svelte";
  import Field from "../../components/Field.svelte";
  import type { VerifyFlow } from "./flow.svelte";

  let { flow }: { flow: VerifyFlow } = $props();

  let text = $state(untrack(() => flow.signers));
  const examined = $derived(flow.examined.value);
  const mismatch = $derived(
    flow.signers !== "" && examined?.kind === "report" && examined.report.identity?.confirmed === false,
  );

  function submit(event: SubmitEvent) {
    event.preventDefault();
    flow.signers = text.trim();
    flow.examine();
  }
</script>

<form class="stack tight" onsubmit={submit}>
  <Field
    label="Fingerprint from the operator"
    hint="Anyone can sign in any name. Get this from the operator, not from the bundle. Put commas between several."
    fault={mismatch ? "This is not the key that signed." : null}
  >
    <input class="input" spellcheck="false" autocomplete="off" data-testid="signer-input" bind:value={text} />
  </Field>
  <Button type="submit" data-testid="signer-confirm">Check the signer</Button>
</form>

<style>
  form {
    margin-top: var(--s2);
  }
</style>
