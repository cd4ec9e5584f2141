//! One record in full: what it says, how each layer holds it, and its bytes.

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::audit::{Examined, delay_warning};
use tailproof_proof::catalog::RecordType;
use tailproof_proof::record::{Attachment, Body, Source, field_text};
use tailproof_proof::report::{Break, Integrity, Layer};
use tailproof_proof::tree::Subtrees;
use tailproof_proof::{Sha384, Signature};
use ts_rs::TS;

use super::coverage::Coverage;
use super::timeline::ChainReader;
use super::{LayerStatus, LayerView, TimelineRow};
use crate::import::earlier_imports;
use crate::store::records::Stored;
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
