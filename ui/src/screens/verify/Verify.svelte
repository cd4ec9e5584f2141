<script lang="ts">
  import FileClock from "@lucide/svelte/icons/file-clock";
  import GitCompare from "@lucide/svelte/icons/git-compare-arrows";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import Button from "../../components/Button.svelte";
  import ChosenFile from "../../components/ChosenFile.svelte";
  import DropZone from "../../components/DropZone.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import ReportView from "../../components/report/ReportView.svelte";
  import Working from "../../components/Working.svelte";
  import FileResult from "./FileResult.svelte";
  import { verifyFlow } from "./flow.svelte";
  import LookUp from "./LookUp.svelte";
  import Records from "./Records.svelte";
  import SignerForm from "./SignerForm.svelte";

  const flow = verifyFlow();
  const { examined } = flow;
  const isBundle = $derived(examined.value?.kind === "report" && examined.value.records !== null);
</script>

{#snippet choosers(first: boolean)}
  <Button kind={first ? "primary" : "plain"} data-testid="verify-choose" onclick={() => flow.choose("evidence")}>
    Choose {first ? "a" : "another"} file
  </Button>
  <Button data-testid="verify-choose-folder" onclick={() => flow.choose("folder")}>Choose a folder</Button>
{/snippet}

<Page name="verify" title="Verify" subtitle="Check a bundle, a timestamp or a document, here on this machine.">
  <ProblemNotice problem={flow.picking.problem} />
  {#if !flow.file}
    <DropZone
      icon={ShieldCheck}
      heading="Drop a bundle or a file here"
      detail="A bundle, zipped or unpacked, a timestamp (.tsr, .tst) or a Bitcoin proof (.ots). For any other file, this says whether it is one that you sealed."
    >
      {@render choosers(true)}
    </DropZone>
  {:else}
    <div class="card divided">
      <ChosenFile file={flow.file}>{@render choosers(false)}</ChosenFile>
      {#if flow.data}
        <ChosenFile file={flow.data}>
          <span class="soft">{isBundle ? "The earlier bundle" : "The stamped file"}</span>
          <Button data-testid="verify-forget-data" onclick={flow.forgetData}>Remove</Button>
        </ChosenFile>
      {:else if isBundle}
        <div class="row earlier">
          <p class="grow soft">
            Have an earlier bundle from this operator? It shows whether anything was rewritten since.
          </p>
          <Button icon={GitCompare} data-testid="verify-since" onclick={() => flow.choose("earlier_bundle")}>
            Compare with it…
          </Button>
        </div>
      {/if}
    </div>
    {#if examined.loading}
      <Working label="Checking the evidence" />
    {:else if examined.problem}
      <ProblemNotice problem={examined.problem} retry={flow.examine} />
      {#if flow.signers}<div class="card pad"><SignerForm {flow} /></div>{/if}
    {:else if examined.value?.kind === "file"}
      <FileResult check={examined.value.check} />
    {:else if examined.value?.kind === "report"}
      <LookUp {flow} report={examined.value.report} />
      <ReportView report={examined.value.report}>
        {#snippet signerForm()}<SignerForm {flow} />{/snippet}
      </ReportView>
      {#if examined.value.records}<Records total={examined.value.records} />{/if}
    {:else}
      <DropZone
        icon={FileClock}
        heading="Which file does this stamp?"
        detail="A timestamp holds only a digest, so it has to be checked against the original. Drop that file here, or choose it."
      >
        <Button kind="primary" data-testid="verify-choose-data" onclick={() => flow.choose("data")}>
          Choose the stamped file
        </Button>
      </DropZone>
    {/if}
  {/if}
</Page>

<style>
  .earlier {
    padding: var(--s2) var(--s4);
  }
</style>
