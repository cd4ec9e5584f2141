<script lang="ts">
  import FileClock from "@lucide/svelte/icons/file-clock";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import Button from "../../components/Button.svelte";
  import ChosenFile from "../../components/ChosenFile.svelte";
  import DropZone from "../../components/DropZone.svelte";
  import Notice from "../../components/Notice.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import ReportView from "../../components/report/ReportView.svelte";
  import Working from "../../components/Working.svelte";
  import { app } from "../../lib/app.svelte";
  import Beside from "./Beside.svelte";
  import FileResult from "./FileResult.svelte";
  import { verifyFlow } from "./flow.svelte";
  import LedgerFacts from "./LedgerFacts.svelte";
  import LookUp from "./LookUp.svelte";
  import Records from "./Records.svelte";
  import SignerForm from "./SignerForm.svelte";
  import TakeCustody from "./TakeCustody.svelte";

  const flow = verifyFlow();
  const { examined } = flow;
  const report = $derived(
    examined.value && "report" in examined.value && !examined.problem ? examined.value.report : null,
  );
  const since = $derived(report?.checks.find(({ check, outcome }) => check === "since" && outcome === "passed"));
  const canBeTaken = $derived(
    app.workspace !== null &&
      report !== null &&
      report.verdict !== "altered" &&
      flow.wanted !== "data" &&
      report.identity?.workspace !== app.workspace.id,
  );
</script>

{#snippet choosers(first: boolean)}
  <Button kind={first ? "primary" : "plain"} data-testid="verify-choose" onclick={() => flow.choose("evidence")}>
    Choose {first ? "a" : "another"} file
  </Button>
  <Button data-testid="verify-choose-folder" onclick={() => flow.choose("folder")}>Choose a folder</Button>
{/snippet}

<Page
  name="verify"
  title="Verify"
  subtitle="Check a bundle, another system's ledger, a timestamp or a document, here on this machine."
>
  <ProblemNotice problem={flow.picking.problem} />
  {#if !flow.file}
    <DropZone
      icon={ShieldCheck}
      heading="Drop a bundle or a file here"
      detail="A bundle, zipped or unpacked; a ledger from PlaneConnection, AirIndex, FirstTry or Vorion; a timestamp (.tsr, .tst) or a Bitcoin proof (.ots). For any other file, this says whether it is one that you sealed."
    >
      {@render choosers(true)}
    </DropZone>
  {:else}
    <div class="card divided">
      <ChosenFile file={flow.file}>{@render choosers(false)}</ChosenFile>
      <Beside {flow} />
      {#if flow.question && canBeTaken}{#key flow.file}<TakeCustody question={flow.question} />{/key}{/if}
    </div>
    {#if examined.loading}
      <Working label="Checking the evidence" />
    {:else if examined.problem}
      <ProblemNotice problem={examined.problem} retry={flow.examine} />
      {#if flow.signers}<div class="card pad"><SignerForm {flow} /></div>{/if}
    {:else if examined.value?.kind === "file"}
      <FileResult check={examined.value.check} />
    {:else if examined.value?.kind === "ledger"}
      {@const { report } = examined.value}
      <LookUp {flow} {report} />
      <ReportView {report}>{#snippet about()}<LedgerFacts {report} />{/snippet}</ReportView>
      {#if report.total > 0}<Records total={report.total} verified={report.verdict === "verified"} />{/if}
    {:else if examined.value?.kind === "report"}
      {#if since}<Notice tone="good" heading={since.detail} />{/if}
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
