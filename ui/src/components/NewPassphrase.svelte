<script lang="ts">
  import { passphraseFaults } from "../lib/passphrase";
  import TextField from "./TextField.svelte";

  /** `tried`: the form has been submitted, so faults are worth pointing out. */
  let { name, tried }: { name: string; tried: boolean } = $props();

  let passphrase = $state("");
  let again = $state("");
  const faults = $derived(passphraseFaults(passphrase, again));

  /** Null while it is too short, or the two differ. */
  export const answer = (): string | null => (faults.passphrase || faults.again ? null : passphrase);
</script>

<div class="form-grid" style:--across="2">
  <TextField
    label="Passphrase"
    type="password"
    fault={tried ? faults.passphrase : null}
    data-testid="{name}-passphrase"
    bind:value={passphrase}
  />
  <TextField
    label="Passphrase again"
    type="password"
    fault={tried ? faults.again : null}
    data-testid="{name}-passphrase-again"
    bind:value={again}
  />
</div>
