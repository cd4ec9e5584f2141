//! Recognises rows that are already sealed.
//!
//! This reads the sealed bodies themselves. There is no stored index that could be edited to make a new row look old.

use std::collections::HashMap;

use rusqlite::Connection;
use tailproof_proof::Sha384;
use tailproof_proof::record::{Fields, field_text};

use crate::store::chains::Chain;
use crate::store::records;
use crate::subject::Subject;
use crate::{Problem, Result};

pub(super) type Key = [u8; 16];

fn key_of(text: &str) -> Key {
    let mut key = Key::default();
    key.copy_from_slice(&Sha384::of(text.as_bytes()).0[..16]);
    key
}

/// Equal for rows that say the same. Column order, the case of names, empty cells, padding and line endings all
/// change between exports of one table, and so do not count.
pub(super) fn content_key(fields: &Fields) -> Key {
    let cells =
        fields.iter().map(|(name, value)| (name, field_text(value))).filter(|(_, text)| !text.trim().is_empty());
    let mut cells: Vec<_> = cells
        .map(|(name, text)| (name.to_lowercase(), text.trim().replace("\r\n", "\n").replace('\r', "\n")))
        .collect();
    cells.sort();
    key_of(&serde_json::json!(cells).to_string())
}

pub(super) fn id_key(subject: &Subject, id: &str) -> Option<Key> {
    (!id.trim().is_empty()).then(|| key_of(&format!("{}\n{}", subject.key().1, id.trim())))
}

/// What one chain held, of one type, before this import.
#[derive(Default)]
pub(super) struct Known {
    /// How many records say this, and have not yet been matched to a row. Two alike rows are two records.
    unmatched: HashMap<Key, u32>,
    /// The records under each id that nothing has superseded.
    current: HashMap<Key, Vec<u64>>,
}

impl Known {
    pub(super) fn load(db: &Connection, chain: &Chain, record_type: &str, id_column: Option<&str>) -> Result<Self> {
        let (mut known, subject) = (Self::default(), Subject::new(chain.kind, &chain.name));
        let id_column = id_column.map(str::to_lowercase);
        records::each::<Problem>(db, chain.number, chain.length, |record| {
            let unreadable = || Problem::damaged(format!("record #{} of {} cannot be read", record.seq, chain.name));
            let entry = record.parsed_entry().ok_or_else(unreadable)?;
            if entry.record_type != record_type {
                return Ok(());
            }
            let body = record.parsed_body().ok_or_else(unreadable)?;
            *known.unmatched.entry(content_key(&body.fields)).or_default() += 1;
            let id = id_column
                .as_ref()
                .and_then(|column| body.fields.iter().find(|(name, _)| name.to_lowercase() == *column));
            if let Some(id) = id.and_then(|(_, id)| id_key(&subject, &field_text(id))) {
                let current = known.current.entry(id).or_default();
                current.retain(|seq| Some(*seq) != entry.supersedes);
                current.push(entry.seq);
            }
            Ok(())
        })?;
        Ok(known)
    }

    /// Says whether a sealed record stands for this row, and if so lets it stand for no other.
    pub(super) fn claim(&mut self, content: &Key) -> bool {
        self.unmatched.get_mut(content).filter(|left| **left > 0).map(|left| *left -= 1).is_some()
    }

    /// The record that a changed row with this id corrects, if there is just one.
    pub(super) fn corrected_by(&self, id: &Key) -> Option<u64> {
        self.current.get(id).filter(|current| current.len() == 1).map(|current| current[0])
    }
}
