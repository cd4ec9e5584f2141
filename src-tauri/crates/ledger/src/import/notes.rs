//! Review notes on the rows that an import adds.

use std::collections::{BTreeMap, HashSet};

use rusqlite::Connection;
use tailproof_proof::catalog::ChainKind;

use super::plan::Placed;
use super::table::Row;
use super::targets::Targets;
use super::{ReviewNote, RowFate};
use crate::Result;
use crate::review::{self, Checklist, Hours};

pub(super) struct Notes {
    checklist: Checklist,
    today: jiff::civil::Date,
    found: Vec<ReviewNote>,
    /// By slot: the new rows' total times, and the records that they correct.
    hours: BTreeMap<usize, (Vec<Hours>, HashSet<u64>)>,
}

impl Notes {
    pub(super) fn new(columns: &[String]) -> Self {
        Self {
            checklist: Checklist::of(columns),
            today: crate::now().in_utc().date(),
            found: Vec::new(),
            hours: BTreeMap::new(),
        }
    }

    pub(super) fn read(&mut self, row: &Row, placed: &Placed, targets: &Targets) {
        if placed.fate() == RowFate::Duplicate {
            return;
        }
        let record_type = placed.record_type.filter(|_| row.document.is_none()).map_or("", |known| known.name);
        let notes = self.checklist.notes(record_type, &row.fields, placed.date, self.today);
        self.found.extend(notes.into_iter().map(|note| ReviewNote { row: row.line, note }));
        // A row on two aircraft gives the time of at most one of them.
        if let [filing] = &placed.filings[..]
            && targets.all[filing.slot].listed.kind == ChainKind::Aircraft
        {
            let (hours, corrected) = self.hours.entry(filing.slot).or_default();
            hours.extend(self.checklist.hours(&row.fields, placed.date, Some(row.line)));
            corrected.extend(filing.supersedes);
        }
    }

    pub(super) fn finish(mut self, db: Option<&Connection>, targets: &Targets) -> Result<Vec<ReviewNote>> {
        for (slot, (mut hours, corrected)) in self.hours {
            if let Some((db, chain)) = db.zip(targets.all[slot].existing.as_ref()) {
                hours.extend(review::hours_around(db, chain, &hours, &corrected)?);
            }
            self.found.extend(review::running_backwards(hours).into_iter().map(|(row, note)| ReviewNote { row, note }));
        }
        self.found.sort_by_key(|note| note.row);
        Ok(self.found)
    }
}
