// Generated from the Rust types by `make bindings`. Do not edit.

/** Every command rejects with one of these. */
export type Problem = { code: ProblemCode; message: string; remedy: string };
export type ProblemCode = "bad_input" | "no_workspace" | "workspace_exists" | "newer_format" | "no_keyring" | "keyring_locked" | "key_missing" | "passphrase_needed" | "wrong_passphrase" | "older_history" | "altered" | "busy" | "cancelled" | "storage";

export type Verdict = "verified" | "unproven" | "altered";
export type Outcome = "passed" | "failed" | "not_made";
export type State = "pending" | "anchored" | "confirmed" | "verified" | "expired" | "failed";
export type Layer = "rfc3161" | "ots" | "evm";
export type ChainKind = "keys" | "activity" | "aircraft" | "person" | "company";
export type KeyStore = "os" | "file" | "memory";
export type DateOrder = "mdy" | "dmy";

export type Check = { check: string; title: string; outcome: Outcome; detail: string };
/** `message` is a whole sentence that already names the chain and record. */
export type Break = { check: string; chain: number | null; seq: number | null; checkpoint: number | null; file: string | null; message: string; expected: string | null; found: string | null };
export type Identity = { workspace: string; operator: string; key: string; fingerprint: string; confirmed: boolean };
export type ChainReport = { chain: number; name: string; kind: ChainKind; records: number; withheld: number };
/** `trusted` is false for a token that only corroborates or whose root is unknown; `detail` says why. */
export type AnchorReport = { checkpoint: number | null; layer: Layer; witness: string; time: string | null; trusted: boolean; detail: string };
export type Scope = { chains: number[]; types: string[] | null; from: string | null; to: string | null };
export type Report = {
  verdict: Verdict;
  /** One sentence: "Unchanged since 14 Mar 2026, 09:12 UTC, witnessed by DigiCert." */
  summary: string;
  firstBreak: Break | null;
  /** The first break of each chain, then those that no record is to blame for. */
  breaks: Break[];
  checks: Check[];
  warnings: string[];
  /** What the evidence does not prove. Always shown. */
  limits: string[];
  provenAt: string | null;
  identity: Identity | null;
  scope: Scope | null;
  chains: ChainReport[];
  anchors: AnchorReport[];
};

export type RecordType = { name: string; label: string; domain: string; basis: string };
export type Authority = { name: string; url: string };
export type WorkspaceInfo = { id: string; operator: string; fingerprint: string; folder: string; keyStore: KeyStore; sample: boolean; anchoringAllowed: boolean };
export type AppState = { version: string; offline: boolean; workspace: WorkspaceInfo | null; /** Why the workspace last used could not be opened. */ problem: Problem | null; defaultFolder: string; authorities: Authority[]; recordTypes: RecordType[]; /** What the background is doing now. */ verifying: boolean; anchoring: boolean };
/** A file or folder that the user chose. The page passes back its id, never a path. */
export type Picked = { id: number; name: string; path: string };
export type PickPurpose = "records" | "evidence" | "data" | "folder";
export type NewWorkspace = { operator: string; folder: number | null; passphrase: string | null; allowAnchoring: boolean };
export type Progress = { stage: string; done: number; total: number };

export type StateCounts = { pending: number; anchored: number; confirmed: number; verified: number; expired: number; failed: number };
export type ChainSummary = {
  chain: number; name: string; kind: ChainKind;
  /** Such as make and model. */
  detail: string | null;
  /** The user's records: system records are left out. */
  records: number;
  lastDate: string | null;
  /** The RFC 3161 state of its records, counted. */
  states: StateCounts;
  /** The RFC 3161 state of its newest record. */
  state: State;
  lastVerified: string | null;
  firstBreak: Break | null;
};
export type Action = "open_chain" | "anchor" | "allow_anchoring" | "verify" | "import";
export type Severity = "alarm" | "warning" | "note";
export type Attention = { severity: Severity; title: string; detail: string; action: Action | null; chain: number | null };
export type Fleet = {
  /** Null until the first verification has finished. */
  verdict: Verdict | null;
  summary: string;
  lastVerified: string | null;
  records: number;
  states: StateCounts;
  provenAt: string | null;
  notSetUp: Layer[];
  attention: Attention[];
  /** Aircraft, crew and company chains. */
  chains: ChainSummary[];
};

export type TimelineOrder = "date" | "sealed";
/** `break`: the break starts here. `after_break`: sealed later in the chain. `in_doubt`: the workspace is altered and no record can be blamed. */
export type Integrity = "intact" | "break" | "after_break" | "in_doubt";
export type CheckpointMark = { size: number; time: string; provenAt: string | null; witnesses: string[]; state: State };
export type TimelineRow = {
  seq: number; type: string; label: string; date: string | null; recordedAt: string | null; summary: string;
  system: boolean;
  /** The record is gone, and this row stands where it was. */
  missing: boolean;
  supersedes: number | null; supersededBy: number | null;
  state: State; provenAt: string | null; integrity: Integrity;
  /** In sealing order only: the checkpoint whose newest record of this chain is this one. */
  checkpoint: CheckpointMark | null;
};
/** Newest first. */
export type TimelinePage = { chain: ChainSummary; total: number; offset: number; rows: TimelineRow[]; /** The offset of the row where the break starts. */ breakAt: number | null };

export type Field = { name: string; value: string };
export type Source = { name: string; sha384: string; row: number };
export type Attachment = { name: string; size: number; sha384: string };
export type Step = { label: string; at: string | null; error: string | null };
export type LayerStatus = "holds" | "waiting" | "failed" | "not_set_up";
export type LayerView = { title: string; status: LayerStatus; detail: string; steps: Step[] };
export type RecordView = {
  chain: number; chainName: string; index: number; row: TimelineRow; basis: string | null;
  /** One sentence on whether this record holds, and since when. */
  summary: string;
  firstBreak: Break | null; warnings: string[];
  /** In the source file's column order. Empty values are included. */
  fields: Field[]; attachments: Attachment[]; source: Source | null;
  /** Hash chain, checkpoint, RFC 3161, Bitcoin, EVM. */
  layers: LayerView[];
  /** Hashes, signature and key, complete. */
  digests: Field[];
  /** Its inclusion proof, from the leaf up; empty until a checkpoint covers it. */
  path: string[];
  entry: string; body: string;
};

/** For the two columns: null means detect it, and "" means that there is none. */
export type ImportOptions = { type: string; subjectColumn: string | null; dateColumn: string | null; idColumn: string | null; subject: string | null; dateOrder: DateOrder | null };
export type Rejected = { row: number; reason: string };
export type ImportedChain = { name: string; kind: ChainKind; /** Null if this import opens it and has not run yet. */ chain: number | null; opened: boolean; added: number };
export type Mapping = { subjectColumn: string | null; dateColumn: string | null; idColumn: string | null; dateOrder: DateOrder | null; /** The dates fit both orders and none was given. */ dateOrderGuessed: boolean };
export type ImportSummary = { file: string; rows: number; added: number; duplicates: number; corrections: number; rejected: Rejected[]; warnings: string[]; columns: string[]; mapping: Mapping; chains: ImportedChain[] };
export type RowFate = "new" | "duplicate" | "correction" | "rejected";
export type PreviewRow = { row: number; subject: string | null; date: string | null; fate: RowFate; /** One for each of `columns`. */ cells: string[] };
export type ImportPreview = { summary: ImportSummary; /** The first 50. */ rows: PreviewRow[] };
export type HistoryItem = { at: string; user: string; file: string; detail: string };

/** No chains means every aircraft. No types means all, with safety reports only if `safetyReports`. */
export type ExportRequest = { chains: number[]; types: string[]; safetyReports: boolean; from: string | null; to: string | null };
export type ExportPreview = { chains: number; disclosed: number; withheld: number; /** Records of these chains that no trusted timestamp covers. */ untimestamped: number; timestamped: boolean; provenAt: string | null };
export type Exported = { file: string; size: number; checkpoint: number; chains: number; disclosed: number; withheld: number; timestamped: boolean; provenAt: string | null; warnings: string[] };

export type EndpointResult = { name: string; url: string; state: State; time: string | null; error: string | null };
export type LayerResult = { setUp: boolean; succeeded: boolean; endpoints: EndpointResult[] };
export type AnchorRun = { size: number; root: string; algorithm: string; anchoredAt: string | null; allSucceeded: boolean; layers: { rfc3161: LayerResult; ots: LayerResult; evm: LayerResult } };

export type EvidenceKind = "bundle" | "token";
/** `report` is null for a token until the file that it stamps is given. */
export type Examined = { kind: EvidenceKind; report: Report | null; records: number };
export type BundleRecord = { chain: number; chainName: string; seq: number; label: string; date: string | null; recordedAt: string; provenAt: string | null; /** Null when withheld. */ summary: string | null; supersedes: number | null; integrity: Integrity };
