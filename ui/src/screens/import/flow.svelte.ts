import { api } from "../../lib/api";
import { app, perWorkspace } from "../../lib/app.svelte";
import type { ImportOptions, ImportPreview, ImportSummary, Picked } from "../../lib/bindings";
import { Query } from "../../lib/query.svelte";
import { Task } from "../../lib/task.svelte";

/** Nothing carries over from the last file: a type left over by mistake would be sealed for good. */
const UNSET: ImportOptions = {
  type: "",
  subjectColumn: null,
  dateColumn: null,
  idColumn: null,
  subject: null,
  dateOrder: null,
};

export class ImportFlow {
  file = $state.raw<Picked | null>(null);
  options = $state.raw(UNSET);
  readonly picking = new Task();
  readonly preview = new Query<ImportPreview>();
  readonly sealing = new Task<ImportSummary>();

  choose = () =>
    this.picking.run(async () => {
      const file = await api.pick("records");
      if (file) this.take(file);
    });

  take(file: Picked | null): void {
    if (this.sealing.busy) return;
    this.file = file;
    this.options = UNSET;
    this.preview.clear();
    this.sealing.clear();
  }

  change(changes: Partial<ImportOptions>): void {
    const { file } = this;
    const options = (this.options = { ...this.options, ...changes });
    this.sealing.clear();
    if (file && options.type) void this.preview.load(() => api.previewImport(file.id, options));
  }

  seal = async (): Promise<void> => {
    const { file, options } = this;
    if (!file) return;
    await this.sealing.run(() => api.runImport(file.id, options));
    await app.refresh();
  };
}

export const importFlow = perWorkspace(() => new ImportFlow());
