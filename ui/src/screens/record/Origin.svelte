<script lang="ts">
  import Button from "../../components/Button.svelte";
  import Grid from "../../components/Grid.svelte";
  import Modal from "../../components/Modal.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import type { Excerpt, RecordView, Source } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { Task } from "../../lib/task.svelte";
  import { verifyFlow } from "../verify/flow.svelte";
  import SaveCopy from "./SaveCopy.svelte";

  let { record }: { record: RecordView } = $props();

  const { source, original, place } = $derived(record);
  const excerpt = new Task<Excerpt>();
  const show = () => excerpt.run(() => api.sourceExcerpt(record.chain, record.row.seq));
  const checking = new Task();
  const check = ({ name, sha384 }: Source) =>
    checking.run(async () => verifyFlow().show(await api.pickKept(name, sha384)));
</script>

<Panel heading="Source" data-testid="record-source">
  {#snippet actions()}
    {#if original}
      <Button busy={checking.busy} data-testid="check-original" onclick={() => check(original)}>
        Check the original
      </Button>
      <SaveCopy name={original.name} sha384={original.sha384} />
    {:else if source}
      <Button busy={excerpt.busy} data-testid="show-source" onclick={show}>Show the {place}</Button>
      <SaveCopy name={source.name} sha384={source.sha384} />
    {/if}
  {/snippet}
  <dl class="facts pad">
    <dt>Came from</dt>
    <dd>
      {(original ?? source)?.name ?? "Not from a file of rows"}{source?.row && !original
        ? `, ${place} ${number(source.row)}`
        : ""}
    </dd>
    <dt>Sealed</dt>
    <dd>{time(record.row.recordedAt)} <span class="soft">by this computer's clock</span></dd>
    {#if record.basis}<dt>Regulatory basis</dt>
      <dd>{record.basis}</dd>{/if}
  </dl>
</Panel>
<ProblemNotice problem={excerpt.problem ?? checking.problem} />

{#if excerpt.result}
  {@const { file, table, row, columns, rows } = excerpt.result}
  <Modal name="source" title={table ? `${file}, ${table}` : file} wide close={excerpt.clear}>
    <p class="soft">From the workspace's copy, which is the file that was sealed.</p>
    <div class="card">
      <Grid label="Rows of the file" {columns}>
        {#snippet heads()}<th>No.</th>{/snippet}
        {#each rows as [line, cells] (line)}
          <tr aria-current={line === row} data-testid="source-row">
            <td class="soft figures">{number(line)}</td>
            {#each cells as cell, index (index)}<td class="clip" title={cell}>{cell}</td>{/each}
          </tr>
        {/each}
      </Grid>
    </div>
  </Modal>
{/if}

<style>
  dl {
    --label: 34%;
  }
  tr[aria-current="true"] {
    background: var(--accent-wash);
    font-weight: 600;
  }
</style>
