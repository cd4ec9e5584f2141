import { reanchor, timestampNow } from "../../lib/anchoring";
import { api } from "../../lib/api";
import { app, perWorkspace } from "../../lib/app.svelte";
import type { AnchorRun, Fleet, Layer, Report } from "../../lib/bindings";
import { Task } from "../../lib/task.svelte";

export class FleetFlow {
  filter = $state("");
  readonly verifying = new Task<Report>();
  readonly anchoring = new Task<AnchorRun>();
  readonly acknowledging = new Task();
  #reportedAt: string | null = null;

  anchor = () => this.anchoring.run(timestampNow);

  reanchor = (layer: Layer | null) => this.anchoring.run(() => reanchor({ ids: [], layer, chain: null }));

  acknowledge = (alert: number) => this.acknowledging.run(() => api.acknowledgeAlert(alert).then(app.refresh));

  verify = () =>
    this.verifying.run(async () => {
      const report = await api.verifyWorkspace();
      this.#reportedAt = (await api.fleet()).lastVerified;
      await app.refresh();
      return report;
    });

  /** Whether the report in hand is that of the latest verification, which may have run in the background. */
  hasReportFor(fleet: Fleet | null): boolean {
    const report = this.verifying.result;
    return report !== null && report.verdict === fleet?.verdict && this.#reportedAt === fleet.lastVerified;
  }
}

export const fleetFlow = perWorkspace(() => new FleetFlow());
