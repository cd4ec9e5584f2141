<script lang="ts">
  import FileInput from "@lucide/svelte/icons/file-input";
  import Button from "../../components/Button.svelte";
  import ChosenFile from "../../components/ChosenFile.svelte";
  import DropZone from "../../components/DropZone.svelte";
  import History from "../../components/History.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Working from "../../components/Working.svelte";
  import { api } from "../../lib/api";
  import { importFlow } from "./flow.svelte";
  import Options from "./Options.svelte";
  import Preview from "./Preview.svelte";
  import Result from "./Result.svelte";
  import SealBar from "./SealBar.svelte";

  const flow = importFlow();
  const { preview, sealing } = flow;
</script>

<Page
  name="import"
  title="Import"
  subtitle="Seal records from a file. You see what will happen before anything is written."
>
  <ProblemNotice problem={flow.picking.problem} />
  {#if sealing.result}
    <Result summary={sealing.result} again={() => flow.take(null)} />
  {:else if flow.file}
    <fieldset class="card divided" disabled={sealing.busy}>
      <ChosenFile file={flow.file}>
        <Button kind="ghost" data-testid="import-discard" onclick={() => flow.take(null)}>Discard</Button>
        <Button data-testid="import-choose" onclick={flow.choose}>Choose another</Button>
      </ChosenFile>
      {#key flow.file}<Options {flow} />{/key}
    </fieldset>
    {#if preview.loading && (preview.problem || !preview.value)}
      <Working label="Reading the file" />
    {:else if preview.problem}
      <ProblemNotice problem={preview.problem} retry={preview.reload} />
    {:else if preview.value}
      <Preview preview={preview.value} />
      <SealBar {flow} summary={preview.value.summary} />
    {/if}
  {:else}
    <DropZone
      icon={FileInput}
      heading="Drop a file of records here"
      detail="CSV or JSON Lines with named columns, one type of record to a file. Rows that are already sealed are skipped."
    >
      <Button kind="primary" busy={flow.picking.busy} data-testid="import-choose" onclick={flow.choose}>
        Choose a file
      </Button>
    </DropZone>
  {/if}
  {#if !flow.file || sealing.result}
    <History heading="Earlier imports" none="Nothing has been imported yet." fetch={api.importHistory} />
  {/if}
</Page>
