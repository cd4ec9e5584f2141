<script lang="ts">
  import Modal from "../components/Modal.svelte";
  import Notice from "../components/Notice.svelte";
  import Services from "../components/Services.svelte";
  import { prompts } from "../lib/prompts.svelte";
  import PassphraseDialog from "./PassphraseDialog.svelte";

  const { clock, consent, olderHistory, passphrase } = prompts;
</script>

{#if consent.subject}
  <Modal
    name="consent"
    title="Allow timestamps?"
    close={() => consent.answer(false)}
    confirm={{ label: "Allow and timestamp", run: () => consent.answer(true) }}
  >
    <p>
      A timestamp is an outside witness that your records existed, as they are, at a given time. Once you allow it,
      Tailproof asks for one now and whenever there are new records, and follows each one up in the background.
    </p>
    <div class="stack tight"><Services services={consent.subject} /></div>
  </Modal>
{/if}

{#if olderHistory.subject}
  <Modal
    name="older-history"
    title="This is an older copy of the workspace"
    close={() => olderHistory.answer(false)}
    confirm={{ label: "Continue from this copy", run: () => olderHistory.answer(true) }}
  >
    <Notice tone="caution" heading={olderHistory.subject.message}><p>{olderHistory.subject.remedy}</p></Notice>
    <p class="soft">Continuing is recorded for good, and later reports will mention it.</p>
  </Modal>
{/if}

{#if clock.subject}
  <Modal
    name="clock"
    title="Is this computer's clock right?"
    close={() => clock.answer(false)}
    confirm={{ label: "The clock is right", run: () => clock.answer(true) }}
  >
    <Notice tone="caution" heading={clock.subject.message} />
    <p class="soft">A record keeps the time of its sealing for good. If the clock is wrong, cancel and set it first.</p>
  </Modal>
{/if}

{#if passphrase.subject}<PassphraseDialog />{/if}
