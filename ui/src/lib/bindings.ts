// Generated from the Rust types by `make bindings`. Do not edit.

export type Action = "open_chain" | "anchor" | "allow_anchoring" | "verify" | "reanchor" | "open_anchors" | "open_settings" | "open_keys" | "open_backups" | "open_mirror" | "acknowledge";

/**
 * What may help the user to settle the mapping.
 */
export type Advice = {
/**
 * An earlier import had these columns.
 */
remembered: boolean,
/**
 * The user's choices differ from that import's, and are saved even if no row is new.
 */
isNewMapping: boolean, suggestedType: string | null, suggestedSubject: string | null,
/**
 * The columns that have come or gone since that import.
 */
drift: Array<string>, };

export type Alert = { id: number, at: Time | null, message: string,
/**
 * The last verification still found the alteration.
 */
standing: boolean, acknowledged: boolean, };

export type AnchorFilter = { layer: Layer | null, chain: number | null, onlyTrouble: boolean, };

export type AnchorReport = { checkpoint: number | null, layer: Layer, witness: string, time: Time | null,
/**
 * Whether it gives trusted time. If not, `detail` says why.
 */
trusted: boolean, detail: string, };

export type AnchorRow = { id: number, layer: Layer, name: string, state: State,
/**
 * The time that its evidence states. `trusted` says whether it counts.
 */
time: Time | null, trusted: boolean, testnet: boolean, facts: Array<Field>,
/**
 * What went wrong, or what it is waiting for.
 */
error: string | null, nextTry: Time | null, expectedWait: string | null,
/**
 * A later request took its place.
 */
replaced: boolean, canReanchor: boolean, attempts: Array<Step>, };

export type AnchorRun = {
/**
 * Of the newest checkpoint that the run was about.
 */
size: number, root: Sha384,
/**
 * The hash of the log tree.
 */
algorithm: string,
/**
 * That checkpoint's earliest trusted time.
 */
anchoredAt: Time | null,
/**
 * Whether every layer that took part succeeded.
 */
allSucceeded: boolean, layers: Layers<LayerResult>, };

/**
 * Newest first.
 */
export type AnchorsPage = { total: number, offset: number, checkpoints: Array<CheckpointRow>,
/**
 * How many anchors need repair, under this filter.
 */
repairable: number, crossCheck: CrossCheck, };

export type AppState = { version: string, offline: boolean, workspace: WorkspaceInfo | null,
/**
 * Why the workspace last used could not be opened.
 */
problem: Problem | null, defaultFolder: string,
/**
 * Everything that may be contacted.
 */
services: Array<Service>,
/**
 * Start-up flags name the services, so the addresses in the settings are not used.
 */
endpointsFixed: boolean, recordTypes: Array<RecordType>, verifying: boolean, anchoring: boolean, preferences: Preferences, shortcuts: Array<Shortcut>, };

export type ArchiveRun = {
/**
 * None, if the archive had every closed period already.
 */
archived: Array<Archived>, warnings: Array<string>, };

export type Archived = {
/**
 * Such as `2025`, `2025-Q3` or `2025-07`.
 */
period: string, destination: string,
/**
 * Its name there.
 */
file: string, sha384: Sha384,
/**
 * In bytes.
 */
size: number, records: number, checkpoint: number,
/**
 * Of the bundle as it was read back.
 */
verdict: Verdict,
/**
 * It has every attachment.
 */
complete: boolean, };

export type Attachment = { name: string, size: number, sha384: Sha384, };

export type Attention = { severity: Severity, title: string, detail: string, action: Action | null,
/**
 * What the action applies to.
 */
chain: number | null, layer: Layer | null, alert: number | null, };

export type BackedUp = { file: string, at: Time,
/**
 * In bytes.
 */
size: number,
/**
 * How much of the log it has.
 */
logSize: number,
/**
 * If not, the workspace has lost a file, which the warnings name.
 */
complete: boolean, warnings: Array<string>, };

export type Backups = { last: BackedUp | null, schedule: Schedule | null, };

/**
 * A check that failed, and where.
 */
export type Break = { check: string, chain: number | null, seq: number | null,
/**
 * In another system's ledger: the record's place, from 0.
 */
position: number | null, checkpoint: number | null, file: string | null,
/**
 * A whole sentence, which names the place.
 */
message: string, expected: string | null, found: string | null, };

export type BundleRecord = { chain: number, chainName: string, seq: number, label: string, date: Date | null, recordedAt: Time, provenAt: Time | null,
/**
 * Nothing when it is withheld.
 */
summary: string | null, supersedes: number | null, integrity: Integrity, };

/**
 * When the window cuts a checkpoint. It never cuts one unless there are new records.
 */
export type Cadence = "after_import" | "daily";

export type ChainKind = "keys" | "activity" | "aircraft" | "person" | "company";

export type ChainReport = { chain: number, name: string, kind: ChainKind,
/**
 * With its system records.
 */
records: number, withheld: number, };

export type ChainSummary = { chain: number, name: string, kind: ChainKind,
/**
 * Such as make and model.
 */
detail: string | null, serial: string | null,
/**
 * Its earlier registrations.
 */
former: string | null,
/**
 * Without system records.
 */
records: number, lastDate: string | null,
/**
 * Its records, by their state over all layers.
 */
states: StateCounts,
/**
 * The state of its newest record: over all layers, and on each.
 */
state: State, layers: Layers<State>, lastVerified: Time | null, review: Review | null,
/**
 * The number of its newest record.
 */
last: number,
/**
 * Its own first break, or else one that puts it in doubt.
 */
firstBreak: Break | null, };

/**
 * One field that a correction changes.
 */
export type Change = { name: string, before: string, after: string, };

export type Check = { check: string, title: string, outcome: Outcome, detail: string, };

export type CheckpointMark = { size: number, time: Time, provenAt: Time | null, witnesses: Array<string>, state: State, };

export type CheckpointRow = { size: number, time: Time,
/**
 * The operator's records that it adds, and the chains that they are on.
 */
records: number, chains: Array<string>, anchors: Array<AnchorRow>, };

export type Contract = { address: string, kind: ContractKind, };

export type ContractKind = "universal" | "record";

/**
 * What is not named stays as it was.
 */
export type Correction = { reason: string, type: string | null,
/**
 * Empty for none.
 */
date: string | null, fields: Array<Field>,
/**
 * The names of attachments to leave out of the new record.
 */
detach: Array<string>, };

/**
 * How the current pass over the log stands.
 */
export type CrossCheck = {
/**
 * Also the cursor: every record below this index has been checked.
 */
checked: number, consistent: number, inconsistent: number,
/**
 * The records in the log.
 */
total: number,
/**
 * When this pass first reached the end. After that it goes on with new records as they come.
 */
finishedAt: Time | null,
/**
 * The size of the last checkpoint that was checked.
 */
checkpoint: number, };

export type CustodyOptions = {
/**
 * The aircraft, or "company", in place of the one that the evidence names.
 */
subject: string | null,
/**
 * Take it even though it differs from an earlier export. The earlier records stay.
 */
keepBoth: boolean, };

/**
 * When something happened, as its source wrote it: a day, or only a month.
 */
export type Date = string;

export type DateOrder = "mdy" | "dmy";

export type EndpointResult = { id: number, checkpoint: number, name: string, url: string, state: State, time: Time | null, error: string | null, };

/**
 * Where a new record stands.
 */
export type Entered = { chain: number, name: string, seq: number, supersedes: number | null,
/**
 * If not, the record at `seq` had the documents already, and only their kept copies were renewed.
 */
sealed: boolean, };

/**
 * Amounts are in the network's currency.
 */
export type EvmQuote = { balance: string | null, feeGwei: string, anchorCost: string,
/**
 * Of UniversalAnchor, the larger contract.
 */
deployCost: string, warnings: Array<string>, };

export type EvmStatus = { presets: Array<Network>, network: Network | null, wallet: string | null, contract: Contract | null, quote: EvmQuote | null,
/**
 * Why there is no quote.
 */
problem: Problem | null, ready: boolean, };

export type Examined = { "kind": "report", report: Report,
/**
 * How many the file lists, if it is a bundle.
 */
records: number | null, } | { "kind": "ledger", report: LedgerReport, } | { "kind": "stamp" } | { "kind": "file", check: FileCheck, };

/**
 * A record's row, and those around it.
 */
export type Excerpt = { file: string, table: string, place: string, row: number, columns: Array<string>,
/**
 * Each row's number and cells.
 */
rows: Array<[number, Array<string>]>, };

/**
 * The counts leave out system records.
 */
export type ExportPreview = { chains: number, disclosed: number, withheld: number,
/**
 * The records of these chains that no trusted timestamp covers.
 */
untimestamped: number,
/**
 * How many files in custody gave records to these chains.
 */
originals: number, timestamped: boolean, provenAt: Time | null, warnings: Array<string>, };

/**
 * No chains means every aircraft. No types means all of them, with safety reports only if they are asked for.
 */
export type ExportRequest = { chains: Array<number>, types: Array<string>, safetyReports: boolean,
/**
 * Carry the ledgers and bundles that are in custody, even those that hold what the scope withholds.
 */
originals: boolean, from: string | null, to: string | null, };

export type Exported = { file: string,
/**
 * In bytes.
 */
size: number, checkpoint: number, chains: number, disclosed: number, withheld: number,
/**
 * If not, the bundle is unproven.
 */
timestamped: boolean,
/**
 * It has every attachment of the records that it discloses. If not, it is unproven too.
 */
complete: boolean, provenAt: Time | null, warnings: Array<string>, };

export type Field = { name: string, value: string, };

export type FileCheck = { file: string, sha384: Sha384,
/**
 * Verified only if it is sealed, its record holds, and that has a trusted time.
 */
verdict: Verdict, summary: string,
/**
 * The first few records that seal these very bytes.
 */
sealed: Array<SealedFile>,
/**
 * If there is none: those that seal another file of the same name.
 */
namesakes: Array<SealedFile>, provenAt: Time | null, };

export type Fleet = {
/**
 * Nothing while there are records that no verification has seen.
 */
verdict: Verdict | null, summary: string, lastVerified: Time | null, records: number,
/**
 * Over all layers.
 */
states: StateCounts, layers: Layers<StateCounts>, provenAt: Time | null, notSetUp: Array<Layer>,
/**
 * The EVM network's name, if it is not a main one.
 */
testnet: string | null, crossCheck: CrossCheck, attention: Array<Attention>,
/**
 * Aircraft, crew and the company.
 */
chains: Array<ChainSummary>, };

export type FleetMonth = {
/**
 * `YYYY-MM`.
 */
month: string, states: StateCounts, };

export type Found = {
/**
 * Newest first.
 */
hits: Array<Hit>, more: boolean, };

export type HistoryItem = { at: Time, user: string, file: string, detail: string, };

export type Hit = { chain: number, chainName: string, row: TimelineRow,
/**
 * The field that matched, if the record's summary does not show it.
 */
excerpt: string | null, };

/**
 * Who the evidence says that it is from.
 */
export type Identity = { workspace: WorkspaceId, operator: string,
/**
 * The first key.
 */
key: PublicKey, fingerprint: string,
/**
 * Whether the person verifying named this key.
 */
confirmed: boolean, };

/**
 * What is not given is taken from the last import of the same columns, or else is detected. For a column, an empty
 * name means that there is none.
 */
export type ImportOptions = {
/**
 * A record type, `fleet_list`, or empty.
 */
type: string, typeColumn: string | null, subjectColumn: string | null, dateColumn: string | null, idColumn: string | null, subject: string | null,
/**
 * For the rows and documents that have none.
 */
date: string | null, dateOrder: DateOrder | null, changeable: Array<string> | null, sameAs: { [key in string]: string } | null,
/**
 * A table's name, or its number from 1.
 */
table: string | null, headerRow: number | null,
/**
 * Take every line below the header as a row, even one that looks like a total or a footer.
 */
allRows: boolean, encoding: string | null, };

export type ImportPreview = { summary: ImportSummary,
/**
 * The first few of each fate, in the file's order.
 */
rows: Array<PreviewRow>, };

/**
 * `rows` is always `added` + `duplicates` + the number rejected. `corrections` counts some of `added`.
 */
export type ImportSummary = { file: string, rows: number, added: number, duplicates: number, corrections: number, rejected: Array<Rejected>, warnings: Array<string>, columns: Array<string>, mapping: Mapping, chains: Array<ImportedChain>,
/**
 * Each row is a PDF or a photo.
 */
documents: boolean,
/**
 * What the file's places are called: "line" or "row".
 */
place: string, tables: Array<TableSummary>,
/**
 * The titles, totals and footers of the chosen table. They are not among `rows`.
 */
skipped: Array<Skipped>, nearMisses: Array<NearMiss>,
/**
 * For a person to look into. They never stop an import.
 */
notes: Array<ReviewNote>, advice: Advice, };

export type ImportedChain = { name: string, kind: ChainKind,
/**
 * Nothing in a preview, if the import would open it.
 */
chain: number | null, opened: boolean, added: number, };

/**
 * A record of the evidence that was last examined.
 */
export type Inside = BundleRecord | LedgerRecord;

/**
 * What a set of breaks means for one record.
 */
export type Integrity = "intact" | "break" | "after_break" | "in_doubt";

export type KeyInfo = { key: PublicKey, fingerprint: string, name: string, state: KeyState, addedAt: Time, endedAt: Time | null, reason: string | null,
/**
 * It is the first, or an earlier key added it. If not, it took the place of a lost one.
 */
endorsed: boolean,
/**
 * It is endorsed, or this user has said that they trust it.
 */
trusted: boolean, backedUpAt: Time | null, };

export type KeyState = "signing" | "spare" | "retired" | "revoked";

export type KeyStep = { "step": "create", name: string, } | { "step": "rotate", name: string, } | { "step": "use", key: string, } | { "step": "retire", key: string, } | { "step": "revoke", key: string, reason: string, };

export type KeyStore = "os" | "file" | "memory";

export type LastSync = { at: Time,
/**
 * How much of the log the mirror then had.
 */
size: number, };

/**
 * An outside witness of time.
 */
export type Layer = "rfc3161" | "ots" | "evm";

export type LayerResult = {
/**
 * Whether it took part.
 */
setUp: boolean,
/**
 * A token gives trusted time, a calendar has committed, or a transaction is sent.
 */
succeeded: boolean, endpoints: Array<EndpointResult>, };

export type LayerStatus = "holds" | "waiting" | "failed" | "not_set_up";

export type LayerView = { title: string, status: LayerStatus,
/**
 * On the three outside layers.
 */
state: State | null, testnet: boolean, detail: string, steps: Array<Step>, };

/**
 * Something for each outside layer.
 */
export type Layers<T> = { rfc3161: T, ots: T, evm: T, };

export type LedgerRecord = { position: number, subject: string | null, label: string, date: Date | null, provenAt: Time | null, summary: string, hash: string, integrity: Integrity, };

export type LedgerReport = {
/**
 * `planeconnection`, `airindex`, `firsttry` or `vorion`.
 */
format: string, vendor: string,
/**
 * Each point that the format leaves open, and how this file settles it.
 */
reading: { [key in string]: string }, readingInWords: string, total: number,
/**
 * The records that held, before any break.
 */
checked: number,
/**
 * The last hash of each chain, with spaces between, or the root of a batch: what to compare with a copy from elsewhere.
 */
head: string | null, signatures: Signatures | null, verdict: Verdict,
/**
 * The verdict in a sentence or two.
 */
summary: string, firstBreak: Break | null,
/**
 * The first break of each chain, then those that no record is to blame for.
 */
breaks: Array<Break>, checks: Array<Check>, warnings: Array<string>,
/**
 * What the evidence does not prove.
 */
limits: Array<string>,
/**
 * The time by which all of it is proven to have existed.
 */
provenAt: Time | null, identity: Identity | null, scope: Scope | null, chains: Array<ChainReport>, anchors: Array<AnchorReport>, };

/**
 * A workspace as the mirror lists it. None of this is verified until a copy is pulled.
 */
export type Listed = { workspace: WorkspaceId, fingerprint: string, operator: string,
/**
 * The role that syncs it.
 */
role: string,
/**
 * Of its log, with system and activity records.
 */
size: number, receivedAt: Time | null, };

export type Login = { address: string, password: string, };

export type Mapping = {
/**
 * The type of every row, or of those whose type column names none.
 */
type: string | null, typeColumn: string | null, subjectColumn: string | null,
/**
 * For the crew records of a file that has several types.
 */
personColumn: string | null, dateColumn: string | null,
/**
 * The columns of the year, month and day, if there is no date column.
 */
dateParts: [string, string, string] | null, dateOrder: DateOrder | null,
/**
 * The dates fit both orders, and none was given.
 */
dateOrderGuessed: boolean, idColumn: string | null, idGuessed: boolean,
/**
 * A change in these columns alone does not make a row new or changed.
 */
changeable: Array<string>,
/**
 * Names in the file, and the chains that they were meant for.
 */
sameAs: { [key in string]: string },
/**
 * The code page, for a file that is not in Unicode.
 */
encoding: string | null,
/**
 * The options for which the user said that there is no column.
 */
declined: Array<string>, };

export type MirrorStep = { "step": "set_up", login: Login, } | { "step": "sync" } | { "step": "catch_up" } | { "step": "stop" };

export type MirrorView = { address: string | null, last: LastSync | null,
/**
 * How many records of the log came after the last sync.
 */
behind: number, problem: Problem | null, };

/**
 * A name that has no chain, and is one slip away from a name that has.
 */
export type NearMiss = { written: string, known: string,
/**
 * The first that has it.
 */
row: number, };

export type Network = { name: string, chainId: number, rpc: string, currency: string, testnet: boolean, feeCeilingGwei: number, };

export type NetworkChoice = { chainId: number, rpc: string,
/**
 * The most that will ever be offered for a unit of gas.
 */
feeCeilingGwei: number, };

export type NewRecord = { type: string,
/**
 * An aircraft, a person, or "company".
 */
subject: string, date: string | null, fields: Array<Field>, };

export type NewWorkspace = { operator: string, folder: number | null,
/**
 * With none, the key goes in the OS keyring.
 */
passphrase: string | null, allowAnchoring: boolean, };

export type Order = "open" | "close" | "import" | "export" | "verify" | "quit" | "search" | "back" | "fleet" | "anchors" | "activity" | "settings" | "timestamp" | "shortcuts";

export type Outcome = "passed" | "failed" | "not_made";

export type PathStep = {
/**
 * The hash of some other records, and how many they are.
 */
sibling: Sha384, records: number,
/**
 * They were sealed before this record, and so are on its left.
 */
earlier: boolean, result: Sha384, };

export type PersonalStep = { "step": "name", name: string, } | { "step": "trust_roots", file: number, } | { "step": "trust_key", key: string, } | { "step": "distrust", fingerprint: string, };

export type PersonalView = {
/**
 * What the activity chain calls them, beside their account.
 */
name: string | null, roots: Array<TrustedRoot>,
/**
 * The fingerprints of the keys that they trust in place of lost ones.
 */
keys: Array<string>, };

export type PickPurpose = "records" | "attachments" | "evidence" | "data" | "earlier_bundle" | "signer_keys" | "backup" | "key_backup" | "roots" | "folder";

/**
 * A file or folder that the user chose, or several documents. The page passes back its id, and so can never name a path of its own.
 */
export type Picked = { id: number, name: string, path: string,
/**
 * It is a ledger or a bundle, and so for Verify and not for Import.
 */
evidence: boolean, };

export type Preferences = { theme: Theme,
/**
 * Newest first.
 */
recent: Array<Recent>, };

export type PreviewRow = { row: number, subject: string | null, date: Date | null, type: string | null, fate: RowFate,
/**
 * One for each column.
 */
cells: Array<string>, changes: Array<Change>, };

export type Problem = { code: ProblemCode, message: string, remedy: string, };

export type ProblemCode = "bad_input" | "no_workspace" | "workspace_exists" | "newer_format" | "no_keyring" | "keyring_locked" | "key_missing" | "passphrase_needed" | "wrong_passphrase" | "older_history" | "clock_jumped" | "altered" | "busy" | "cancelled" | "storage" | "remote";

export type Progress = { stage: string, done: number,
/**
 * 0 if it is not known.
 */
total: number, };

export type Proof = { checkpoint: number, leaf: Sha384, steps: Array<PathStep>,
/**
 * As the checkpoint signs it.
 */
root: Sha384,
/**
 * The steps lead from the record's hash to that root.
 */
holds: boolean, };

/**
 * An Ed25519 public key.
 */
export type PublicKey = string;

/**
 * What is to be checked, and against what.
 */
export type Question = { file: number,
/**
 * The file that a timestamp is for, the bundle that this one should extend, or the keys of a ledger's signers.
 */
data: number | null, signers: Array<string>,
/**
 * The user has asked for the blockchains to be looked up.
 */
online: boolean, };

export type Recent = { folder: string, operator: string, };

/**
 * One of the kinds of record that an operator imports.
 */
export type RecordType = { name: string, label: string, domain: string,
/**
 * The rule or guidance that calls for such a record.
 */
basis: string, };

export type RecordView = { chain: number, chainName: string, index: number, row: TimelineRow, basis: string | null,
/**
 * Whether it holds, and since when.
 */
summary: string, firstBreak: Break | null, warnings: Array<string>,
/**
 * In the order of the source file's columns.
 */
fields: Array<Field>, attachments: Array<Attachment>, source: Source | null,
/**
 * The ledger or bundle that it was taken from, or that it has as its attachment.
 */
original: Source | null,
/**
 * What the source's places are called: "line" or "row".
 */
place: string,
/**
 * Why a person corrected or voided the record that this one supersedes.
 */
reason: string | null,
/**
 * How it differs from that record.
 */
changes: Array<Change>,
/**
 * What a reviewer might query. They say nothing of whether it is unchanged.
 */
notes: Array<string>,
/**
 * It is the operator's, it holds, and nothing supersedes it yet.
 */
canChange: boolean, layers: Array<LayerView>, digests: Array<Field>,
/**
 * Its inclusion proof in the first checkpoint that covers it, from the leaf up.
 */
path: Array<Sha384>,
/**
 * The same path, with what each hash stands for.
 */
proof: Proof | null, entry: string, body: string, };

export type Rejected = {
/**
 * The line of the file.
 */
row: number, reason: string, };

/**
 * Only the verifier can make one.
 */
export type Report = { verdict: Verdict,
/**
 * The verdict in a sentence or two.
 */
summary: string, firstBreak: Break | null,
/**
 * The first break of each chain, then those that no record is to blame for.
 */
breaks: Array<Break>, checks: Array<Check>, warnings: Array<string>,
/**
 * What the evidence does not prove.
 */
limits: Array<string>,
/**
 * The time by which all of it is proven to have existed.
 */
provenAt: Time | null, identity: Identity | null, scope: Scope | null, chains: Array<ChainReport>, anchors: Array<AnchorReport>, };

export type Restored = { workspace: WorkspaceId, operator: string, folder: string, backedUpAt: Time, records: number, verdict: Verdict, summary: string, warnings: Array<string>, };

export type Review = {
/**
 * The last record that it covers.
 */
seq: number, reviewer: string, note: string, at: Time,
/**
 * How many of the operator's records have been sealed after that one.
 */
since: number, };

export type ReviewNote = { row: number, note: string, };

export type RowFate = "new" | "duplicate" | "correction" | "rejected";

export type Salvaged = { file: string,
/**
 * With system and activity records.
 */
records: number,
/**
 * Of those, the ones that follow a lost record, and so can be checked only in part.
 */
unlinked: number,
/**
 * The runs of indexes in the log that are lost, each as its first and last. The log may have gone on further.
 */
lost: Array<[number, number]>, checkpoints: number, files: number,
/**
 * The names of the files that records name, and that are missing or changed.
 */
filesLost: Array<string>,
/**
 * The database is sound after all, and every record and file holds.
 */
whole: boolean, };

export type Schedule = { folder: string, everyDays: number, };

export type Scope = { chains: Array<number>, types: Array<string> | null, from: Date | null, to: Date | null, };

export type SealedFile = { chain: number, chainName: string, seq: number, label: string,
/**
 * The name that it was sealed under.
 */
name: string, recordedAt: Time, supersededBy: number | null, };

/**
 * With no ids: all that has failed or has only expired evidence, narrowed by layer and chain.
 */
export type Selection = { ids: Array<number>, layer: Layer | null, chain: number | null, };

export type Service = { name: string,
/**
 * Without any password or query, so that it is safe to show and to store.
 */
url: string, role: string, };

/**
 * An empty list of addresses means the public services.
 */
export type Settings = { strategy: Strategy, skip: Array<Layer>, cadence: Cadence, authorities: Array<string>, calendars: Array<string>, esplora: Array<string>,
/**
 * The user's own node, run with `-rest`. It takes the place of the Esplora sources.
 */
bitcoinCore: string | null, };

export type SettingsView = { settings: Settings, defaults: Settings, };

export type Severity = "alarm" | "warning" | "note";

/**
 * A SHA-384 digest.
 */
export type Sha384 = string;

export type Shortcut = { order: Order, label: string, keys: string, needsWorkspace: boolean, };

export type Signatures = { valid: number, invalid: number, unsigned: number,
/**
 * Signed, but by nobody whose key was given.
 */
unknownSigner: number, };

/**
 * A line that is not a record, or a file that is not a document.
 */
export type Skipped = { row: number,
/**
 * Such as "a title" or "a total".
 */
reason: string,
/**
 * How it begins.
 */
text: string, };

/**
 * The imported file and the line in it that a record came from.
 */
export type Source = { name: string, sha384: Sha384, row: number | null, };

/**
 * Best first. A record's state is the best among all checkpoints that cover it, at all endpoints.
 */
export type State = "verified" | "confirmed" | "anchored" | "expired" | "pending" | "failed";

export type StateCounts = { pending: number, anchored: number, confirmed: number, verified: number, expired: number, failed: number, };

export type Step = { label: string, at: Time | null, failed: boolean,
/**
 * What went wrong, or what it was waiting for.
 */
note: string | null, };

export type Strategy = "full" | "rfc3161-only" | "ots-only" | "evm-only";

export type TableSummary = { name: string, rows: number, hidden: boolean, chosen: boolean, };

/**
 * `records` is `added`, `duplicates` and `withheld` together.
 */
export type Taken = { file: string,
/**
 * Such as "Vorion ledger".
 */
source: string, verdict: Verdict, summary: string, records: number, added: number, duplicates: number, withheld: number,
/**
 * The chains that get records.
 */
chains: Array<string>,
/**
 * The first ways in which it contradicts what was taken before.
 */
differences: Array<string>, warnings: Array<string>, };

export type Theme = "system" | "light" | "dark";

/**
 * An instant, written in UTC to the millisecond.
 */
export type Time = string;

/**
 * A record must meet all that is given.
 */
export type TimelineFilter = { type: string, from: string, to: string, state: State | null,
/**
 * Words, or parts of words, in any order.
 */
text: string,
/**
 * Only the records after this one.
 */
after: number | null, };

export type TimelineMonth = {
/**
 * `YYYY-MM`.
 */
month: string, records: number,
/**
 * Of its newest record, in the order of dates.
 */
offset: number, };

export type TimelineOrder = "date" | "sealed";

export type TimelinePage = { chain: ChainSummary, total: number, offset: number, rows: Array<TimelineRow>,
/**
 * The offset of the row where the break starts.
 */
breakAt: number | null, };

export type TimelineRow = { seq: number, type: string, label: string, date: Date | null, recordedAt: Time | null, summary: string, system: boolean,
/**
 * The record is gone, and this row stands where it was.
 */
missing: boolean, supersedes: number | null, supersededBy: number | null, attachments: number,
/**
 * In the activity chain: who did it.
 */
user: string | null, state: State, provenAt: Time | null, integrity: Integrity,
/**
 * In sealing order only: the first checkpoint that ends this chain at this record.
 */
checkpoint: CheckpointMark | null, };

export type Trial = { service: Service,
/**
 * It answered, and its answer is of use.
 */
works: boolean,
/**
 * A sentence.
 */
detail: string, };

export type TrustedRoot = { name: string, fingerprint: string, };

export type Verdict = "verified" | "unproven" | "altered";

/**
 * A workspace's name, which is also the fingerprint of its first key.
 */
export type WorkspaceId = string;

export type WorkspaceInfo = { id: WorkspaceId, operator: string, fingerprint: string, folder: string, keyStore: KeyStore, sample: boolean,
/**
 * It is another workstation's, from the mirror.
 */
copy: boolean, anchoringAllowed: boolean, };
