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
  import AddRecord from "../entry/AddRecord.svelte";
  import Details from "./Details.svelte";
  import { importFlow } from "./flow.svelte";
  import MoreOptions from "./MoreOptions.svelte";
  import Options from "./Options.svelte";
  import Preview from "./Preview.svelte";
  import Result from "./Result.svelte";
  import SealBar from "./SealBar.svelte";
  import Suggestions from "./Suggestions.svelte";

  const flow = importFlow();
  const { preview, sealing } = flow;
</script>

<Page
  name="import"
  title="Import"
  subtitle="Seal records from a file. You see what will happen before anything is written."
>
  {#snippet actions()}<AddRecord />{/snippet}
  <ProblemNotice problem={flow.picking.problem} />
  {#if sealing.result}
    <Result {flow} summary={sealing.result} />
  {:else if flow.file}
    <fieldset class="card divided" disabled={sealing.busy}>
      <ChosenFile file={flow.file}>
        <Button kind="ghost" data-testid="import-discard" onclick={flow.next}>
          {flow.waiting.length > 0 ? `Skip to the next (${flow.waiting.length} left)` : "Discard"}
        </Button>
        <Button data-testid="import-choose" onclick={() => flow.choose("records")}>Choose another</Button>
      </ChosenFile>
      {#key flow.file}
        <Options {flow} />
        {#if !preview.value?.summary.documents}<MoreOptions {flow} />{/if}
      {/key}
    </fieldset>
    {#if preview.loading && (preview.problem || !preview.value)}
      <Working label="Reading the file" />
    {:else if preview.problem}
      <ProblemNotice problem={preview.problem} retry={preview.reload} />
    {:else if preview.value}
      <Suggestions {flow} summary={preview.value.summary} />
      <Preview preview={preview.value} />
      <Details {flow} summary={preview.value.summary} sealed={false} />
      <SealBar {flow} summary={preview.value.summary} />
    {/if}
  {:else}
    <DropZone
      icon={FileInput}
      heading="Drop records or documents here"
      detail="A spreadsheet, CSV or JSON file, or PDFs, photos and folders of them. What is already sealed is skipped."
    >
      <Button
        kind="primary"
        busy={flow.picking.busy}
        data-testid="import-choose"
        onclick={() => flow.choose("records")}
      >
        Choose files
      </Button>
      <Button data-testid="import-choose-folder" onclick={() => flow.choose("folder")}>Choose a folder</Button>
    </DropZone>
  {/if}
  {#if !flow.file || sealing.result}
    <History heading="Earlier imports" none="Nothing has been imported yet." fetch={api.importHistory} />
  {/if}
</Page>
