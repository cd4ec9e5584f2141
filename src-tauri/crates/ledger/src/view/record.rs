//! One record in full: what it says, how each layer holds it, and its bytes.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::audit::{Examined, delay_warning};
use tailproof_proof::catalog::{self, CUSTODY, ChainKind, ORIGINAL_TIME, RecordType, VOID};
use tailproof_proof::checkpoint::Checkpoint;
use tailproof_proof::record::{Attachment, Body, Entry, Source, field_text};
use tailproof_proof::report::{Break, Integrity, Layer};
use tailproof_proof::tree::{self, Hash, Subtrees};
use tailproof_proof::{Sha384, Signature, Time};
use ts_rs::TS;

use super::coverage::Coverage;
use super::timeline::ChainReader;
use super::{LayerStatus, LayerView, TimelineRow};
use crate::cell::compare::{Change, exact_changes};
use crate::custody::originals;
use crate::import::excerpt::import_of;
use crate::import::table::row_word;
use crate::review::{self, Checklist};
use crate::store::chains::Chain;
use crate::store::records::{self, Stored};
use crate::store::tree::Tree;
use crate::store::{self, checkpoints};
use crate::{Problem, Result, Workspace};

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RecordView {
    pub chain: u32,
    pub chain_name: String,
    pub index: u64,
    pub row: TimelineRow,
    pub basis: Option<&'static str>,
    /// Whether it holds, and since when.
    pub summary: String,
    pub first_break: Option<Break>,
    pub warnings: Vec<String>,
    /// In the order of the source file's columns.
    pub fields: Vec<Field>,
    pub attachments: Vec<Attachment>,
    pub source: Option<Source>,
    /// The ledger or bundle that it was taken from, or that it has as its attachment.
    pub original: Option<Source>,
    /// What the source's places are called: "line" or "row".
    pub place: &'static str,
    /// Why a person corrected or voided the record that this one supersedes.
    pub reason: Option<String>,
    /// How it differs from that record.
    pub changes: Vec<Change>,
    /// What a reviewer might query. They say nothing of whether it is unchanged.
    pub notes: Vec<String>,
    /// It is the operator's, it holds, and nothing supersedes it yet.
    pub can_change: bool,
    pub layers: Vec<LayerView>,
    pub digests: Vec<Field>,
    /// Its inclusion proof in the first checkpoint that covers it, from the leaf up.
    pub path: Vec<Sha384>,
    /// The same path, with what each hash stands for.
    pub proof: Option<Proof>,
    pub entry: String,
    pub body: String,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Proof {
    pub checkpoint: u64,
    pub leaf: Sha384,
    pub steps: Vec<PathStep>,
    /// As the checkpoint signs it.
    pub root: Sha384,
    /// The steps lead from the record's hash to that root.
    pub holds: bool,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct PathStep {
    /// The hash of some other records, and how many they are.
    pub sibling: Sha384,
    pub records: u64,
    /// They were sealed before this record, and so are on its left.
    pub earlier: bool,
    pub result: Sha384,
}

impl Proof {
    fn of(stored: &Stored, signed: &Checkpoint, path: &[Sha384]) -> Self {
        let leaf = Sha384::leaf(&stored.hash);
        let mut result = leaf;
        let step = |(leaves, sibling): (std::ops::Range<u64>, &Sha384)| {
            let earlier = leaves.end <= stored.index;
            result = if earlier { Sha384::node(sibling, &result) } else { Sha384::node(&result, sibling) };
            PathStep { sibling: *sibling, records: leaves.end - leaves.start, earlier, result }
        };
        let steps = tree::siblings(stored.index, signed.size).into_iter().zip(path).map(step).collect();
        Self { checkpoint: signed.size, leaf, steps, root: signed.root, holds: result == signed.root }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize, TS)]
pub struct Field {
    pub name: String,
    pub value: String,
}

impl Workspace {
    pub fn record(&self, chain: u32, seq: u64) -> Result<RecordView> {
        let db = store::snapshot(&self.db)?;
        let (mut reader, seq) = (ChainReader::new(&db, chain)?, seq.min(i64::MAX as u64));
        let absent = Problem::input(format!("{} has no record #{seq}.", reader.chain.name), "Go back to its timeline.");
        let record = reader.read(seq)?.ok_or(absent)?;
        let row = reader.row(seq, Some(&record))?;
        let (stored, examined) = record;
        let first_break = reader.first_break().filter(|_| row.integrity != Integrity::Intact).cloned();
        let note =
            checkpoints::first_covering(&db, stored.index)?.and_then(|size| checkpoints::get(&db, size).ok().flatten());
        let checkpoint = note.map(|note| note.checkpoint);

        let sealed = row.recorded_at.map(|at| ("Sealed".to_owned(), at));
        let (status, detail) = match checkpoint {
            Some(_) => (LayerStatus::Holds, "It follows the record before it, and a signed checkpoint covers it."),
            None => (LayerStatus::Waiting, "It follows the record before it. The next checkpoint will cover it."),
        };
        let mut layers = vec![
            LayerView::new(
                "Seal",
                LayerStatus::Holds,
                "Its contents match their digests and the operator's signature.",
                sealed,
            ),
            LayerView::new(
                "Hash chain",
                status,
                detail,
                checkpoint.as_ref().map(|signed| (format!("Checkpoint {}", signed.size), signed.time)),
            ),
        ];
        let in_use = self.layers_in_use()?;
        for layer in Layer::ALL {
            layers.push(LayerView::outside(&db, &reader.coverage, layer, stored.index, in_use.contains(&layer))?);
        }
        if first_break.is_some() {
            layers = layers.into_iter().map(LayerView::disowned).collect();
        }

        let path = checkpoint
            .as_ref()
            .and_then(|signed| Tree::new(&db).prove_inclusion(stored.index, signed.size).ok())
            .unwrap_or_default();
        let delay = row.recorded_at.zip(row.proven_at).and_then(|(sealed, proven)| delay_warning(sealed, proven));
        let (body, is_operators) = (examined.body(), RecordType::named(&row.record_type).is_some());
        let original = body.map(|body| original(&db, &row.record_type, body)).transpose()?.flatten();
        let earlier = body
            .and_then(|body| body.text(ORIGINAL_TIME)?.parse::<Time>().ok())
            .filter(|_| original.is_some() && first_break.is_none());
        let earlier = earlier.map(|time| {
            format!(" When it was taken into custody, its original showed that it existed by {}.", time.in_words())
        });
        Ok(RecordView {
            original,
            chain,
            chain_name: reader.chain.name.clone(),
            index: stored.index,
            basis: RecordType::named(&row.record_type).map(|known| known.basis),
            summary: summary(&row, &reader.coverage, stored.index) + &earlier.unwrap_or_default(),
            first_break,
            warnings: Vec::from_iter(delay.map(|warning| format!("This record was {warning}"))),
            place: body.and_then(|body| body.source.as_ref()).map_or("line", |source| row_word(&source.name)),
            reason: body.and_then(|body| body.reason.clone()),
            changes: examined
                .entry()
                .zip(body)
                .map(|(entry, body)| changes(&db, entry, body))
                .transpose()?
                .unwrap_or_default(),
            notes: (examined.entry().zip(body).filter(|_| is_operators && row.superseded_by.is_none()))
                .map(|(entry, body)| notes(&db, &reader.chain, entry, body))
                .transpose()?
                .unwrap_or_default(),
            can_change: (is_operators || row.record_type == VOID)
                && row.superseded_by.is_none()
                && row.integrity == Integrity::Intact
                && !self.is_a_copy()?,
            fields: body.map(|body| fields(&db, stored.index, body)).transpose()?.unwrap_or_default(),
            attachments: body.map(|body| body.attachments.clone()).unwrap_or_default(),
            source: body.and_then(|body| body.source.clone()),
            layers,
            digests: digests(&stored, &examined),
            proof: checkpoint.map(|signed| Proof::of(&stored, &signed, &path)),
            path,
            entry: String::from_utf8_lossy(&stored.entry).into_owned(),
            body: String::from_utf8_lossy(&stored.body).into_owned(),
            row,
        })
    }
}

fn summary(row: &TimelineRow, coverage: &Coverage, index: u64) -> String {
    match (row.integrity, coverage.unchanged_since(index)) {
        (Integrity::Break, _) => "The break in this chain starts at this record.".to_owned(),
        (Integrity::AfterBreak, _) => {
            "An earlier record of this chain was altered, so this one cannot be relied on.".to_owned()
        }
        (Integrity::InDoubt, _) => {
            "Something that this record rests on was altered, so it cannot be relied on.".to_owned()
        }
        (Integrity::Intact, Some(holds)) => holds,
        (Integrity::Intact, None) => "Sealed and unchanged, but no outside witness has dated it yet.".to_owned(),
    }
}

fn original(db: &Connection, record_type: &str, body: &Body) -> Result<Option<Source>> {
    let attached = body.attachments.first().filter(|_| record_type == CUSTODY);
    let attached = attached.map(|file| Source { name: file.name.clone(), sha384: file.sha384, row: None });
    let Some(file) = attached.or(body.source.clone()) else { return Ok(None) };
    Ok(originals(db)?.iter().any(|original| original.sha384 == file.sha384).then_some(file))
}

/// Canonical JSON sorts a body's fields. The import's activity record remembers the file's own order.
fn fields(db: &Connection, index: u64, body: &Body) -> Result<Vec<Field>> {
    let import = body.source.as_ref().map(|source| import_of(db, index, source)).transpose()?.flatten();
    let columns = import.as_ref().and_then(|import| import.fields.get("columns")?.as_array());
    let mut fields: Vec<_> =
        body.fields.iter().map(|(name, value)| Field { name: name.clone(), value: field_text(value) }).collect();
    fields.sort_by_cached_key(|field| {
        let place = columns.and_then(|columns| columns.iter().position(|column| *column == field.name));
        (place.unwrap_or(usize::MAX), catalog::PROVENANCE.iter().position(|name| *name == field.name))
    });
    Ok(fields)
}

/// How a record differs from the one that it supersedes.
pub(crate) fn changes(db: &Connection, entry: &Entry, body: &Body) -> Result<Vec<Change>> {
    let earlier = entry.supersedes.filter(|_| entry.record_type != VOID).map(|seq| records::get(db, entry.chain, seq));
    let earlier = earlier.transpose()?.flatten().and_then(|record| record.parsed_entry().zip(record.parsed_body()));
    let Some((old, old_body)) = earlier.filter(|(old, _)| old.record_type != VOID) else { return Ok(Vec::new()) };
    let mut changes = Vec::from_iter(Change::of_date(old.date, entry.date));
    let [before, after] = [&old, entry].map(|side| catalog::label(&side.record_type));
    changes.extend((before != after).then(|| Change::new("Record type", &before, &after)));
    changes.extend(exact_changes(&old_body.fields, &body.fields));
    changes.retain(|change| !catalog::is_provenance(&change.name));
    let only_in = |one: &Body, other: &Body| {
        let own =
            one.attachments.iter().filter(|file| other.attachments.iter().all(|theirs| theirs.sha384 != file.sha384));
        Vec::from_iter(own.map(|file| file.name.clone()))
    };
    changes.extend(only_in(&old_body, body).iter().map(|name| Change::new("Attachment", name, "")));
    changes.extend(only_in(body, &old_body).iter().map(|name| Change::new("Attachment", "", name)));
    Ok(changes)
}

fn notes(db: &Connection, chain: &Chain, entry: &Entry, body: &Body) -> Result<Vec<String>> {
    let checklist = Checklist::of(body.fields.keys());
    // A scan's entry is on the page, where it cannot be checked.
    let record_type = if body.source.is_none() && !body.attachments.is_empty() { "" } else { &entry.record_type };
    let mut notes = checklist.notes(record_type, &body.fields, entry.date, entry.recorded_at.in_utc().date());
    let own = checklist.hours(&body.fields, entry.date, Some(entry.seq)).filter(|_| chain.kind == ChainKind::Aircraft);
    let mut hours = Vec::from_iter(own);
    hours.extend(review::hours_around(db, chain, &hours, &[entry.seq].into())?);
    notes.extend(review::running_backwards(hours).into_iter().map(|(_, note)| note));
    Ok(notes)
}

fn digests(stored: &Stored, examined: &Examined) -> Vec<Field> {
    let entry = examined.entry();
    let values = [
        ("Record hash (SHA-384)", Some(hex::encode(&stored.hash))),
        ("Record hash (SHA3-256)", Some(hex::encode(&stored.hash3))),
        ("Body digest (SHA-384)", entry.map(|entry| entry.body.sha2.to_string())),
        ("Body digest (SHA3-256)", entry.map(|entry| entry.body.sha3.to_string())),
        ("Signature (Ed25519)", stored.signature.as_slice().try_into().ok().map(|bytes| Signature(bytes).to_string())),
        ("Signer's key", entry.map(|entry| entry.key.to_string())),
    ];
    values.into_iter().filter_map(|(name, value)| Some(Field { name: name.to_owned(), value: value? })).collect()
}
