<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import Paperclip from "@lucide/svelte/icons/paperclip";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Undo2 from "@lucide/svelte/icons/undo-2";
  import { onMount } from "svelte";
  import Button from "../../components/Button.svelte";
  import Field from "../../components/Field.svelte";
  import TextField from "../../components/TextField.svelte";
  import TypeSelect from "../../components/TypeSelect.svelte";
  import { api } from "../../lib/api";
  import type { Picked, RecordView } from "../../lib/bindings";
  import { claimDrops } from "../../lib/drops";
  import Documents from "./Documents.svelte";
  import FieldsEditor from "./FieldsEditor.svelte";
  import { changed } from "./forms";
  import SealDialog from "./SealDialog.svelte";

  let { record, open }: { record: RecordView; open: (seq: number) => void } = $props();

  const ACTS = {
    correct: {
      title: "Correct",
      label: "Seal the correction",
      about: "The record stays as it is. A new one takes its place.",
    },
    attach: {
      title: "Attach to",
      label: "Seal the attachments",
      about: "A new record with the same fields and these documents takes its place.",
    },
    void: {
      title: "Void",
      label: "Seal the void",
      about: "The record stays in the chain, marked as withdrawn. Importing its row again does not bring it back.",
    },
    reinstate: {
      title: "Undo the void in",
      label: "Bring the record back",
      about: "The withdrawn record is sealed again, as it was.",
    },
  };

  const { chain, row } = $derived(record);
  const blank = (documents: Picked[]) => ({
    reason: "",
    type: row.type,
    date: row.date ?? "",
    fields: record.fields.map((field) => ({ ...field })),
    detach: [] as string[],
    documents,
  });
  let act = $state<keyof typeof ACTS | null>(null);
  let form = $state(blank([]));

  function begin(what: keyof typeof ACTS, documents: Picked[] = []) {
    form = blank(documents);
    act = what;
  }

  onMount(() => claimDrops((files) => row.type !== "void" && (begin("attach", files), true)));

  function seal() {
    const { reason, type, date, fields, detach, documents } = $state.snapshot(form);
    if (act === "void") return api.voidRecord(chain, row.seq, reason);
    const edits = act === "correct" ? { type, date } : { type: null, date: null };
    const correction = { reason, ...edits, fields: changed(fields, record.fields), detach };
    return api.correctRecord(
      chain,
      row.seq,
      correction,
      documents.map(({ id }) => id),
    );
  }
</script>

{#if row.type === "void"}
  <Button icon={Undo2} data-testid="reinstate-record" onclick={() => begin("reinstate")}>Undo the void</Button>
{:else}
  <Button icon={Paperclip} data-testid="attach-record" onclick={() => begin("attach")}>Attach</Button>
  <Button icon={Pencil} data-testid="correct-record" onclick={() => begin("correct")}>Correct</Button>
  <Button icon={Ban} data-testid="void-record" onclick={() => begin("void")}>Void</Button>
{/if}
{#if act}
  {@const { title, label, about } = ACTS[act]}
  <SealDialog
    name="change"
    title="{title} record #{row.seq}"
    {label}
    wide={act === "correct"}
    {seal}
    done={({ seq }) => open(seq)}
    close={() => (act = null)}
  >
    <p class="soft">{about}</p>
    {#if act !== "attach"}
      <TextField
        label="Reason"
        hint="It is sealed too, and an inspector will read it."
        required
        data-testid="entry-reason"
        bind:value={form.reason}
      />
    {/if}
    {#if act === "correct"}
      <div class="form-grid">
        <Field label="Record type"><TypeSelect bind:value={form.type} /></Field>
        <TextField label="Event date" placeholder="YYYY-MM-DD" data-testid="entry-date" bind:value={form.date} />
      </div>
      <FieldsEditor bind:fields={form.fields} named={record.fields.length} />
      {#each record.attachments as { name }, index (index)}
        <label class="choice"><input type="checkbox" value={name} bind:group={form.detach} />Leave out {name}</label>
      {/each}
    {/if}
    {#if act === "correct" || act === "attach"}<Documents bind:documents={form.documents} />{/if}
  </SealDialog>
{/if}
