//! Recognises rows that are already sealed.
//!
//! This reads the sealed bodies themselves. There is no stored index that could be edited to make a new row look old.

use std::collections::{BTreeMap, HashMap, VecDeque};

use rusqlite::Connection;
use tailproof_proof::record::{Fields, field_text};
use tailproof_proof::{Date, Sha384};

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
    /// By content, the records that nothing supersedes and no row has matched yet. Two alike rows are two records.
    unmatched: HashMap<Key, VecDeque<(u64, Option<Date>)>>,
    /// By content, how many records have been superseded by one that says something else.
    outdated: HashMap<Key, u32>,
    /// By id, the records that nothing supersedes.
    current: HashMap<Key, Vec<u64>>,
}

/// A sealed record that says what a row says.
pub(super) enum Match {
    Current { seq: u64, date: Option<Date> },
    Outdated,
}

impl Known {
    pub(super) fn load(db: &Connection, chain: &Chain, record_type: &str, id_column: Option<&str>) -> Result<Self> {
        let (mut known, subject) = (Self::default(), Subject::new(chain.kind, &chain.name));
        let id_column = id_column.map(str::to_lowercase);
        let mut standing: BTreeMap<u64, (Key, Option<Key>, Option<Date>)> = BTreeMap::new();
        records::each::<Problem>(db, chain.number, chain.length, |record| {
            let unreadable = || Problem::damaged(format!("record #{} of {} cannot be read", record.seq, chain.name));
            let entry = record.parsed_entry().ok_or_else(unreadable)?;
            if entry.record_type != record_type {
                return Ok(());
            }
            let fields = record.parsed_body().ok_or_else(unreadable)?.fields;
            let id = fields.iter().find(|(name, _)| id_column.as_ref().is_some_and(|id| *id == name.to_lowercase()));
            let (content, id) = (content_key(&fields), id.and_then(|(_, id)| id_key(&subject, &field_text(id))));
            if let Some((before, ..)) = entry.supersedes.and_then(|seq| standing.remove(&seq)) {
                *known.outdated.entry(before).or_default() += u32::from(before != content);
            }
            standing.insert(entry.seq, (content, id, entry.date));
            Ok(())
        })?;
        for (seq, (content, id, date)) in standing {
            known.unmatched.entry(content).or_insert_with(|| VecDeque::with_capacity(1)).push_back((seq, date));
            id.into_iter().for_each(|id| known.current.entry(id).or_default().push(seq));
        }
        Ok(known)
    }

    /// Finds a sealed record that stands for this row, and lets it stand for no other.
    pub(super) fn claim(&mut self, content: &Key) -> Option<Match> {
        let current = self.unmatched.get_mut(content).and_then(VecDeque::pop_front);
        current.map(|(seq, date)| Match::Current { seq, date }).or_else(|| {
            *self.outdated.get_mut(content).filter(|left| **left > 0)? -= 1;
            Some(Match::Outdated)
        })
    }

    /// The record that a changed row with this id corrects, if there is just one.
    pub(super) fn corrected_by(&self, id: &Key) -> Option<u64> {
        self.current.get(id).filter(|current| current.len() == 1).map(|current| current[0])
    }
}
