import { api } from "../../lib/api";
import { app, perWorkspace } from "../../lib/app.svelte";
import type { SettingsView } from "../../lib/bindings";
import type { Query } from "../../lib/query.svelte";
import { Task } from "../../lib/task.svelte";
import { toSettings, type Form } from "./form";

export class SettingsFlow {
  /** Only what the user has touched. It lies over the saved settings, so a reload cannot undo any typing. */
  edits = $state.raw<Partial<Form>>({});
  readonly saving = new Task<boolean>();

  change = (changes: Partial<Form>): void => {
    this.edits = { ...this.edits, ...changes };
    this.saving.result = null;
  };

  discard = (): void => {
    this.edits = {};
    this.saving.clear();
  };

  save(form: Form, shown: Query<SettingsView>): Promise<void> {
    const sent = this.edits;
    return this.saving.run(async () => {
      await api.saveSettings(toSettings(form));
      await Promise.all([shown.reload(), app.refresh()]);
      if (this.edits !== sent) return null;
      this.edits = {};
      return true;
    });
  }
}

export const settingsFlow = perWorkspace(() => new SettingsFlow());
