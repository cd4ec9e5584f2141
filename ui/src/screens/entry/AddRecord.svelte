<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import Button from "../../components/Button.svelte";
  import Field from "../../components/Field.svelte";
  import TextField from "../../components/TextField.svelte";
  import TypeSelect from "../../components/TypeSelect.svelte";
  import { api } from "../../lib/api";
  import type { Picked } from "../../lib/bindings";
  import { nav } from "../../lib/nav.svelte";
  import Documents from "./Documents.svelte";
  import FieldsEditor from "./FieldsEditor.svelte";
  import { formFor } from "./forms";
  import SealDialog from "./SealDialog.svelte";

  let { subject = "" }: { subject?: string } = $props();

  const blank = () => ({ type: "", subject, date: "", documents: [] as Picked[], ...formFor("", []) });
  let form = $state(blank());
  let showing = $state(false);

  function open() {
    form = blank();
    showing = true;
  }

  const retype = (type: string) => Object.assign(form, { type }, formFor(type, form.fields));

  function seal() {
    const { type, subject, date, fields, documents } = $state.snapshot(form);
    const record = { type, subject, date, fields: fields.filter(({ name, value }) => name || value) };
    return api.addRecord(
      record,
      documents.map(({ id }) => id),
    );
  }
</script>

<Button icon={Plus} data-testid="add-record" onclick={open}>Add a record</Button>
{#if showing}
  <SealDialog
    name="add-record"
    title="Add a record by hand"
    label="Seal the record"
    wide
    {seal}
    done={({ chain, seq }) => nav.go({ screen: "record", chain, seq })}
    close={() => (showing = false)}
  >
    <div class="form-grid">
      <Field label="Record type">
        <TypeSelect required data-testid="entry-type" bind:value={() => form.type, retype}>
          <option value="" disabled>Choose a type</option>
        </TypeSelect>
      </Field>
      <TextField label="Aircraft, person or “Company”" required data-testid="entry-subject" bind:value={form.subject} />
      <TextField label="Event date" placeholder="YYYY-MM-DD" data-testid="entry-date" bind:value={form.date} />
    </div>
    <FieldsEditor bind:fields={form.fields} named={form.named} />
    <Documents bind:documents={form.documents} />
  </SealDialog>
{/if}
