import { api } from "../../lib/api";
import { app, perWorkspace } from "../../lib/app.svelte";
import type { AnchorRun, Exported, ExportRequest } from "../../lib/bindings";
import { Task } from "../../lib/task.svelte";
import { blankForm } from "./request";

export class ExportFlow {
  form = $state(blankForm());
  readonly anchoring = new Task<AnchorRun>();
  readonly saving = new Task<Exported>();

  /** Begins a new export of one chain. */
  startWith(chain: number): void {
    if (this.saving.busy) return;
    this.form = { ...blankForm(), chainScope: "chosen", chains: [chain] };
    this.saving.clear();
  }

  async save(request: ExportRequest): Promise<void> {
    this.anchoring.clear();
    await this.saving.run(() => api.runExport(request));
    await app.refresh();
  }
}

export const exportFlow = perWorkspace(() => new ExportFlow());
