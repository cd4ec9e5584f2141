import { api } from "../../lib/api";
import { app, perWorkspace } from "../../lib/app.svelte";
import type { ImportOptions, ImportPreview, ImportSummary, Picked, TableSummary } from "../../lib/bindings";
import { Query } from "../../lib/query.svelte";
import { Task } from "../../lib/task.svelte";
import { verifyFlow } from "../verify/flow.svelte";

/** Nothing carries over from the last file, but what the workspace remembers for the same columns. */
const UNSET: ImportOptions = {
  type: "",
  typeColumn: null,
  subjectColumn: null,
  dateColumn: null,
  idColumn: null,
  subject: null,
  date: null,
  dateOrder: null,
  changeable: null,
  sameAs: null,
  table: null,
  headerRow: null,
  allRows: false,
  encoding: null,
};

export class ImportFlow {
  /** The file in hand, then those that came with it. */
  #files = $state.raw<Picked[]>([]);
  options = $state.raw(UNSET);
  /** Kept apart from the preview, so that another can be chosen when that fails. */
  tables = $state.raw<TableSummary[]>([]);
  readonly picking = new Task();
  readonly preview = new Query<ImportPreview>();
  readonly sealing = new Task<ImportSummary>();
  readonly saving = new Task<string>();

  get file(): Picked | undefined {
    return this.#files[0];
  }

  get waiting(): Picked[] {
    return this.#files.slice(1);
  }

  choose = (purpose: "records" | "folder") =>
    this.picking.run(async () => {
      const files = await api.pickAll(purpose);
      if (files.length > 0) this.take(files);
    });

  take(files: Picked[]): void {
    if (this.sealing.busy) return;
    if (files[0]?.evidence) verifyFlow().show(files[0]);
    this.#files = files.slice(files[0]?.evidence ? 1 : 0);
    this.tables = [];
    this.restart({});
  }

  next = (): void => this.take(this.waiting);

  /** For another table or header, to which the columns that were chosen do not apply. */
  restart(options: Partial<ImportOptions>): void {
    this.options = UNSET;
    this.preview.clear();
    this.change(options);
  }

  change(changes: Partial<ImportOptions>): void {
    const { file } = this;
    const options = (this.options = { ...this.options, ...changes });
    this.sealing.clear();
    this.saving.clear();
    if (file) void this.preview.load(() => this.#read(file, options));
  }

  async #read(file: Picked, options: ImportOptions): Promise<ImportPreview> {
    const list = (tables: TableSummary[]) => file === this.file && (this.tables = tables);
    try {
      const preview = await api.previewImport(file.id, options);
      list(preview.summary.tables);
      return preview;
    } catch (error) {
      const wasStopped = (error as { code?: string }).code === "cancelled";
      if (this.tables.length === 0 && !wasStopped) list(await api.importTables(file.id, options).catch(() => []));
      throw error;
    }
  }

  seal = async (): Promise<void> => {
    const { file, options } = this;
    if (!file) return;
    await this.sealing.run(() => api.runImport(file.id, options));
    await app.refresh();
  };

  saveRejected = () => this.saving.run(async () => (this.file ? api.saveRejected(this.file.id, this.options) : null));
}

export const importFlow = perWorkspace(() => new ImportFlow());
