// The only module that talks to Rust. Every command rejects with a Problem.
import { invoke, type InvokeArgs } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import type * as B from "./bindings";
import { prompts } from "./prompts.svelte";
import { recovery } from "./recovery";

const attempt = recovery({
  passphrase_needed: prompts.passphrase.ask,
  async older_history(problem) {
    const agreed = await prompts.olderHistory.ask(problem);
    if (agreed) await call("continue_from_older_copy");
    return agreed;
  },
  async clock_jumped(problem) {
    const agreed = await prompts.clock.ask(problem);
    if (agreed) await call("confirm_clock");
    return agreed;
  },
});

function call<T = null>(command: string, args?: InvokeArgs): Promise<T> {
  return attempt(() => invoke<T>(command, args));
}

const pickAll = (purpose: B.PickPurpose) => call<B.Picked[]>("pick", { purpose });

export const api = {
  appState: () => call<B.AppState>("app_state"),
  keyringProblem: () => call<B.Problem | null>("keyring_problem"),
  pickAll,
  pick: async (purpose: B.PickPurpose) => (await pickAll(purpose))[0] ?? null,
  cancel: () => call("cancel"),

  createWorkspace: (request: B.NewWorkspace) => call("create_workspace", { request }),
  openWorkspace: (folder: number) => call("open_workspace", { folder }),
  openRecent: (folder: string) => call("open_recent", { folder }),
  forgetRecent: (folder: string) => call("forget_recent", { folder }),
  setTheme: (theme: B.Theme) => call("set_theme", { theme }),
  quit: () => call("quit"),
  openSample: () => call("open_sample"),
  closeWorkspace: () => call("close_workspace"),
  /** Part of a recovery, so it must not start another. */
  unlock: (passphrase: string) => invoke<null>("unlock", { passphrase }),

  allowAnchoring: () => call("allow_anchoring"),
  anchorNow: () => call<B.AnchorRun>("anchor_now"),
  verifyWorkspace: () => call<B.Report>("verify_workspace"),

  anchors: (filter: B.AnchorFilter, offset: number, limit: number) =>
    call<B.AnchorsPage>("anchors", { filter, offset, limit }),
  reanchor: (selection: B.Selection) => call<B.AnchorRun>("reanchor", { selection }),
  upgradeNow: () => call("upgrade_now"),
  acknowledgeAlert: (alert: number) => call("acknowledge_alert", { alert }),

  settings: () => call<B.SettingsView>("settings"),
  saveSettings: (settings: B.Settings) => call("save_settings", { settings }),

  tryService: (place: number) => call<B.Trial>("try_service", { place }),
  personal: () => call<B.PersonalView>("personal"),
  changePersonal: (step: B.PersonalStep) => call("change_personal", { step }),

  keys: () => call<B.KeyInfo[]>("keys"),
  changeKey: (step: B.KeyStep) => call("change_key", { step }),
  backUpKeys: (passphrase: string) => call<string[] | null>("back_up_keys", { passphrase }),
  /** `store` is the passphrase of a key file, or null for the keyring. */
  restoreKeys: (file: number, passphrase: string, store: string | null) =>
    call("restore_keys", { file, passphrase, store }),
  replaceLostKey: (reason: string, store: string | null) => call("replace_lost_key", { reason, store }),
  printFingerprint: () => call<string | null>("print_fingerprint"),

  backups: () => call<B.Backups>("backups"),
  backUp: () => call<B.BackedUp | null>("back_up"),
  /** With no `folder`, the schedule keeps the one that it has. With no days, it ends. */
  scheduleBackups: (folder: number | null, days: number) => call("schedule_backups", { folder, days }),
  restoreBackup: (file: number, folder: number | null) => call<B.Restored>("restore_backup", { file, folder }),
  salvage: () => call<B.Salvaged | null>("salvage"),
  archive: (folder: number) => call<B.ArchiveRun>("archive", { folder }),

  mirror: () => call<B.MirrorView>("mirror"),
  changeMirror: (step: B.MirrorStep) => call<string[]>("change_mirror", { step }),
  /** With no `login`, it asks the open workspace's mirror. */
  mirrorWorkspaces: (login: B.Login | null) => call<B.Listed[]>("mirror_workspaces", { login }),
  pullCopy: (workspace: string) => call("pull_copy", { workspace }),
  restoreFromMirror: (login: B.Login, workspace: string, folder: number | null) =>
    call<B.Restored>("restore_from_mirror", { login, workspace, folder }),

  /** With `ask`, it contacts the network's node for a quote. */
  evmStatus: (ask: boolean) => call<B.EvmStatus>("evm_status", { ask }),
  evmChooseNetwork: (choice: B.NetworkChoice) => call("evm_choose_network", { choice }),
  evmCreateWallet: () => call("evm_create_wallet"),
  evmDeploy: (kind: B.ContractKind) => call("evm_deploy", { kind }),
  evmUseContract: (address: string) => call("evm_use_contract", { address }),

  fleet: () => call<B.Fleet>("fleet"),
  timeline: (chain: number, order: B.TimelineOrder, filter: B.TimelineFilter, offset: number, limit: number) =>
    call<B.TimelinePage>("timeline", { chain, order, filter, offset, limit }),
  timelineMonths: (chain: number, filter: B.TimelineFilter) =>
    call<B.TimelineMonth[]>("timeline_months", { chain, filter }),
  fleetMonths: () => call<B.FleetMonth[]>("fleet_months"),
  search: (text: string) => call<B.Found>("search", { text }),
  markReviewed: (chain: number, seq: number, reviewer: string, note: string) =>
    call("mark_reviewed", { chain, seq, reviewer, note }),
  alerts: () => call<B.Alert[]>("alerts"),
  record: (chain: number, seq: number) => call<B.RecordView>("record", { chain, seq }),

  addRecord: (record: B.NewRecord, documents: number[]) => call<B.Entered>("add_record", { record, documents }),
  correctRecord: (chain: number, seq: number, correction: B.Correction, documents: number[]) =>
    call<B.Entered>("correct_record", { chain, seq, correction, documents }),
  voidRecord: (chain: number, seq: number, reason: string) => call<B.Entered>("void_record", { chain, seq, reason }),
  addAircraft: (registration: string, details: B.Field[]) => call<number>("add_aircraft", { registration, details }),
  renameAircraft: (chain: number, registration: string, date: string) =>
    call<string>("rename_aircraft", { chain, registration, date }),

  sourceExcerpt: (chain: number, seq: number) => call<B.Excerpt>("source_excerpt", { chain, seq }),
  readAttachment: (attachment: B.Attachment) => call<ArrayBuffer>("read_attachment", attachment),
  saveKept: (name: string, sha384: string) => call<string | null>("save_kept", { name, sha384 }),

  previewImport: (file: number, options: B.ImportOptions) => call<B.ImportPreview>("preview_import", { file, options }),
  runImport: (file: number, options: B.ImportOptions) => call<B.ImportSummary>("run_import", { file, options }),
  importTables: (file: number, options: B.ImportOptions) => call<B.TableSummary[]>("import_tables", { file, options }),
  saveRejected: (file: number, options: B.ImportOptions) => call<string | null>("save_rejected", { file, options }),
  importHistory: () => call<B.HistoryItem[]>("import_history"),

  previewExport: (request: B.ExportRequest) => call<B.ExportPreview>("preview_export", { request }),
  runExport: (request: B.ExportRequest) => call<B.Exported | null>("run_export", { request }),
  saveVerifyPage: () => call<string | null>("save_verify_page"),
  exportHistory: () => call<B.HistoryItem[]>("export_history"),

  examine: (question: B.Question) => call<B.Examined>("examine", { question }),
  recordsInside: (offset: number, limit: number) => call<B.Inside[]>("records_inside", { offset, limit }),
  /** Without `seal`, it only says what would happen. */
  takeCustody: (question: B.Question, options: B.CustodyOptions, seal: boolean) =>
    call<B.Taken>("take_custody", { question, options, seal }),
  pickKept: (name: string, sha384: string) => call<B.Picked>("pick_kept", { name, sha384 }),
};

type Events = {
  changed: null;
  progress: B.Progress;
  dropped: B.Picked[];
  dragging: boolean;
  ordered: B.Order | null;
  trouble: B.Problem;
};

/** Listens for the life of the window. */
export async function on<Name extends keyof Events>(name: Name, handle: (payload: Events[Name]) => void) {
  await listen<Events[Name]>(name, (event) => handle(event.payload));
}
