//! One record in full: what it says, how each layer holds it, and its bytes.

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::audit::{Examined, delay_warning};
use tailproof_proof::catalog::RecordType;
use tailproof_proof::record::{Attachment, Body, Source, field_text};
use tailproof_proof::report::{Break, Integrity};
use tailproof_proof::tree::Subtrees;
use tailproof_proof::{Sha384, Signature, Time};
use ts_rs::TS;

use super::TimelineRow;
use super::coverage::Coverage;
use super::timeline::ChainReader;
use crate::import::earlier_imports;
use crate::store::records::Stored;
use crate::store::tree::Tree;
use crate::store::{self, checkpoints};
use crate::{Problem, Result, State, Workspace};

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
    pub layers: Vec<LayerView>,
    pub digests: Vec<Field>,
    /// Its inclusion proof in the first checkpoint that covers it, from the leaf up.
    pub path: Vec<Sha384>,
    pub entry: String,
    pub body: String,
}

#[derive(Debug, Clone, Serialize, TS)]
pub struct Field {
    pub name: String,
    pub value: String,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct LayerView {
    pub title: &'static str,
    pub status: LayerStatus,
    pub detail: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LayerStatus {
    Holds,
    Waiting,
    Failed,
    NotSetUp,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Step {
    pub label: String,
    pub at: Option<Time>,
    pub error: Option<String>,
}

impl Workspace {
    pub fn record(&self, chain: u32, seq: u64) -> Result<RecordView> {
        let db = store::snapshot(&self.db)?;
        let mut reader = ChainReader::new(&db, chain)?;
        let absent = Problem::input(format!("{} has no record #{seq}.", reader.chain.name), "Go back to its timeline.");
        let record = reader.read(seq)?.ok_or(absent)?;
        let row = reader.row(seq, Some(&record))?;
        let (stored, examined) = record;
        let first_break = reader.first_break().filter(|_| row.integrity != Integrity::Intact).cloned();
        let note =
            checkpoints::first_covering(&db, stored.index)?.and_then(|size| checkpoints::get(&db, size).ok().flatten());
        let checkpoint = note.map(|note| note.checkpoint);

        let layer = |title, status, detail: &str, steps| LayerView { title, status, detail: detail.to_owned(), steps };
        let step = |label: String, at| Step { label, at, error: None };
        let mut layers = vec![
            layer(
                "Seal",
                LayerStatus::Holds,
                "Its contents match their digests and the operator's signature.",
                vec![step("Sealed".into(), row.recorded_at)],
            ),
            match &checkpoint {
                Some(signed) => layer(
                    "Hash chain",
                    LayerStatus::Holds,
                    "It follows the record before it, and a signed checkpoint covers it.",
                    vec![step(format!("Checkpoint {}", signed.size), Some(signed.time))],
                ),
                None => layer(
                    "Hash chain",
                    LayerStatus::Waiting,
                    "It follows the record before it. The next checkpoint will cover it.",
                    Vec::new(),
                ),
            },
            timestamp_layer(&db, &reader.coverage, stored.index)?,
        ];
        if first_break.is_some() {
            for layer in &mut layers {
                layer.steps.clear();
                (layer.status, layer.detail) =
                    (LayerStatus::Failed, "This cannot vouch for the record as it now stands.".to_owned());
            }
        }
        layers.extend(
            ["Bitcoin", "EVM contract"]
                .map(|title| layer(title, LayerStatus::NotSetUp, "This layer is not in use.", Vec::new())),
        );

        let delay = row.recorded_at.zip(row.proven_at).and_then(|(sealed, proven)| delay_warning(sealed, proven));
        let body = examined.body();
        Ok(RecordView {
            chain,
            chain_name: reader.chain.name.clone(),
            index: stored.index,
            basis: RecordType::named(&row.record_type).map(|known| known.basis),
            summary: summary(&row, &reader.coverage, stored.index),
            first_break,
            warnings: Vec::from_iter(delay.map(|warning| format!("This record was {warning}"))),
            fields: body.map(|body| fields(&db, body)).transpose()?.unwrap_or_default(),
            attachments: body.map(|body| body.attachments.clone()).unwrap_or_default(),
            source: body.and_then(|body| body.source.clone()),
            layers,
            digests: digests(&stored, &examined),
            path: checkpoint
                .and_then(|signed| Tree::new(&db).prove_inclusion(stored.index, signed.size).ok())
                .unwrap_or_default(),
            entry: String::from_utf8_lossy(&stored.entry).into_owned(),
            body: String::from_utf8_lossy(&stored.body).into_owned(),
            row,
        })
    }
}

fn summary(row: &TimelineRow, coverage: &Coverage, index: u64) -> String {
    match (row.integrity, coverage.earliest(index).zip(row.proven_at)) {
        (Integrity::Break, _) => "The break in this chain starts at this record.".to_owned(),
        (Integrity::AfterBreak, _) => {
            "An earlier record of this chain was altered, so this one cannot be relied on.".to_owned()
        }
        (Integrity::InDoubt, _) => {
            "Something that this record rests on was altered, so it cannot be relied on.".to_owned()
        }
        (Integrity::Intact, Some((earliest, time))) => {
            format!(
                "Unchanged since {}, witnessed by {}.",
                time.in_words(),
                coverage.witnesses(earliest.size).join(" and ")
            )
        }
        (Integrity::Intact, None) => "Sealed and unchanged, but no outside witness has dated it yet.".to_owned(),
    }
}

/// Canonical JSON sorts a body's fields. The import's activity record remembers the file's own order.
fn fields(db: &Connection, body: &Body) -> Result<Vec<Field>> {
    let import = body
        .source
        .as_ref()
        .map(|source| earlier_imports(db, source.sha384))
        .transpose()?
        .and_then(|mut imports| imports.pop());
    let columns = import.as_ref().and_then(|import| import.fields.get("columns")?.as_array());
    let mut fields: Vec<_> =
        body.fields.iter().map(|(name, value)| Field { name: name.clone(), value: field_text(value) }).collect();
    fields.sort_by_cached_key(|field| {
        columns.and_then(|columns| columns.iter().position(|column| *column == field.name)).unwrap_or(usize::MAX)
    });
    Ok(fields)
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

fn timestamp_layer(db: &Connection, coverage: &Coverage, index: u64) -> Result<LayerView> {
    let earliest = coverage.earliest(index);
    let size = earliest.or(coverage.covering(index).last()).map(|standing| standing.size);
    // Only the last time that each endpoint reached each state, as a laptop may retry for days.
    let sql =
        "SELECT a.name, t.state, max(t.at) AS at, t.error FROM attempts t JOIN anchors a USING (size, layer, endpoint)
               WHERE t.size = ? AND t.layer = 'rfc3161' GROUP BY t.endpoint, t.state ORDER BY at";
    let steps = store::all(db, sql, [size], |row| {
        let (name, state, at): (String, State, String) = (row.get(0)?, row.get(1)?, row.get(2)?);
        Ok(Step { label: format!("{name}: {}", state.as_str()), at: at.parse().ok(), error: row.get(3)? })
    })?;
    let (status, detail) = match (earliest.and_then(|standing| standing.time), coverage.state(index)) {
        (Some(time), State::Expired) => (
            LayerStatus::Holds,
            format!(
                "It existed by {}. The authority's certificate has since expired, and the time still stands.",
                time.in_words()
            ),
        ),
        (Some(time), _) => (LayerStatus::Holds, format!("It existed by {}.", time.in_words())),
        (None, State::Failed) => (LayerStatus::Failed, "No authority gave a usable timestamp.".to_owned()),
        (None, _) => (LayerStatus::Waiting, "It has no trusted timestamp yet.".to_owned()),
    };
    Ok(LayerView { title: "Timestamp (RFC 3161)", status, detail, steps })
}
