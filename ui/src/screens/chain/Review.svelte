<script lang="ts">
  import ClipboardCheck from "@lucide/svelte/icons/clipboard-check";
  import Button from "../../components/Button.svelte";
  import Field from "../../components/Field.svelte";
  import TextField from "../../components/TextField.svelte";
  import { api } from "../../lib/api";
  import SealDialog from "../entry/SealDialog.svelte";

  type Props = { chain: number; name: string; last: number; label: string };
  let { chain, name, last, label }: Props = $props();

  // A record that arrives while the dialog is open has not been reviewed.
  let upTo = $state<number | null>(null);
  let reviewer = $state("");
  let note = $state("");

  async function show() {
    const seq = last;
    reviewer ||= (await api.personal()).name ?? "";
    upTo = seq;
  }
</script>

<Button icon={ClipboardCheck} data-testid="mark-reviewed" onclick={show}>{label}</Button>
{#if upTo !== null}
  {@const seq = upTo}
  <SealDialog
    name="review"
    title="Mark {name} as reviewed"
    label="Seal the review"
    seal={() => api.markReviewed(chain, seq, reviewer, note)}
    done={() => (note = "")}
    close={() => (upTo = null)}
  >
    <p class="soft">
      This says that you have looked through its records up to #{seq}. It is sealed for good, and Fleet then counts what
      comes after.
    </p>
    <TextField label="Your name" required data-testid="review-name" bind:value={reviewer} />
    <Field label="Note" hint="Optional. What you looked at, and what you found.">
      <textarea class="input" rows="3" data-testid="review-note" bind:value={note}></textarea>
    </Field>
  </SealDialog>
{/if}
