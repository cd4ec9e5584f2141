<script lang="ts">
  import Clock from "@lucide/svelte/icons/clock";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import AnchorResult from "../../components/AnchorResult.svelte";
  import Button from "../../components/Button.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Modal from "../../components/Modal.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import ReportView from "../../components/report/ReportView.svelte";
  import Working from "../../components/Working.svelte";
  import { api } from "../../lib/api";
  import { app, live } from "../../lib/app.svelte";
  import AttentionList from "./AttentionList.svelte";
  import Chains from "./Chains.svelte";
  import Chart from "./Chart.svelte";
  import { fleetFlow } from "./flow.svelte";
  import Overview from "./Overview.svelte";

  const flow = fleetFlow();
  const query = live(api.fleet);
  let showReport = $state(false);

  async function showChecks() {
    if (!flow.hasReportFor(query.value)) await flow.verify();
    showReport = flow.verifying.result !== null;
  }
</script>

<Page name="fleet" title="Fleet" subtitle={app.workspace?.operator}>
  {#snippet actions()}
    {#if !app.workspace?.copy}<Button
        icon={Clock}
        busy={flow.anchoring.busy}
        data-testid="anchor-now"
        onclick={flow.anchor}
      >
        Timestamp now
      </Button>{/if}
    <Button icon={ShieldCheck} busy={flow.verifying.busy} data-testid="verify-now" onclick={flow.verify}>
      Verify now
    </Button>
  {/snippet}
  {#if flow.verifying.busy}<Working label="Verifying every record" />{/if}
  <ProblemNotice problem={flow.verifying.problem} retry={flow.verify} />
  <ProblemNotice problem={flow.acknowledging.problem} />
  <AnchorResult task={flow.anchoring} />
  <Loaded {query}>
    {#snippet children(fleet)}
      {#if fleet.chains.length > 0 || fleet.verdict === "altered"}<Overview {fleet} {showChecks} />{/if}
      {#if fleet.attention.length > 0}<AttentionList items={fleet.attention} {flow} />{/if}
      <Chains {fleet} bind:filter={flow.filter} />
      {#if fleet.verdict !== "altered"}<Chart />{/if}
    {/snippet}
  </Loaded>
</Page>

{#if showReport && flow.verifying.result}
  <Modal name="report" title="Verification of this workspace" wide close={() => (showReport = false)}>
    <ReportView report={flow.verifying.result} />
  </Modal>
{/if}
