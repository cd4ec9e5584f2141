//! Decides what becomes of each row. A preview and an import both go through here, so they cannot disagree.

use std::collections::HashMap;

use rusqlite::Connection;
use tailproof_proof::catalog::{ChainKind, RecordType};
use tailproof_proof::{Date, count};

use super::dates::Reading;
use super::known::{Known, Match, content_key, id_key};
use super::mapping::{Survey, subjects_of};
use super::table::{Row, Table};
use super::{ImportSummary, ImportedChain, Rejected, RowFate};
use crate::Result;
use crate::store::chains::{self, Chain};
use crate::subject::Subject;

/// A row's record on one chain.
pub(super) struct Filing {
    /// The chain's place in the summary.
    pub(super) slot: usize,
    pub(super) fate: RowFate,
    pub(super) supersedes: Option<u64>,
}

pub(super) struct Plan {
    record_type: RecordType,
    survey: Survey,
    existing: HashMap<(ChainKind, String), Chain>,
    slots: HashMap<(ChainKind, String), (usize, Known)>,
    /// These very bytes were imported before.
    is_a_repeat: bool,
    /// How many rows name no subject, and the first of them.
    unplaced: (u64, Option<u64>),
    pub(super) summary: ImportSummary,
}

impl Plan {
    pub(super) fn new(db: Option<&Connection>, table: &Table, record_type: RecordType, survey: Survey) -> Result<Self> {
        let chains = db.map(chains::all).transpose()?.unwrap_or_default();
        let mut warnings = [table.warnings.as_slice(), &survey.warnings].concat();
        let earlier = db.map(|db| super::earlier_imports(db, table.sha384)).transpose()?.unwrap_or_default();
        if let Some(other) = earlier.iter().filter_map(|body| body.text("type")).find(|name| *name != record_type.name)
        {
            warnings
                .push(format!("This file was imported before as {other}. Under another type, its rows count as new."));
        }
        let summary = ImportSummary {
            file: table.name.clone(),
            rows: 0,
            added: 0,
            duplicates: 0,
            corrections: 0,
            rejected: Vec::new(),
            warnings,
            columns: survey.columns.clone(),
            mapping: survey.mapping.clone(),
            chains: Vec::new(),
        };
        let existing = chains.into_iter().map(|chain| (Subject::new(chain.kind, &chain.name).key(), chain)).collect();
        Ok(Self {
            record_type,
            survey,
            existing,
            slots: HashMap::new(),
            is_a_repeat: !earlier.is_empty(),
            unplaced: (0, None),
            summary,
        })
    }

    /// Gives the row's date and filings. A rejected row has no filings.
    pub(super) fn place(&mut self, db: Option<&Connection>, row: &Row) -> Result<(Option<Date>, Vec<Filing>)> {
        let Survey { mapping, subject, repeated_ids, dates_are_given, this_year, .. } = &self.survey;
        self.summary.rows += 1;
        let written = row.cell(mapping.date_column.as_deref());
        let Ok(date) = Reading::of(&written, *this_year).date(mapping.date_order) else {
            let (column, cell) =
                (mapping.date_column.as_deref().unwrap_or_default(), written.chars().take(60).collect::<String>());
            let reason =
                format!("{cell:?} in {column} is not a date, or not one in this order. Write it like 2026-03-15.");
            self.summary.rejected.push(Rejected { row: row.line, reason });
            return Ok((None, Vec::new()));
        };

        let (content, id) = (content_key(&row.fields), row.cell(mapping.id_column.as_deref()));
        let mut filings = Vec::new();
        for named in
            subjects_of(row, subject.as_ref(), mapping.subject_column.as_deref(), self.record_type.is_about_a_person())
        {
            if named.kind == ChainKind::Company && subject.is_none() {
                self.unplaced = (self.unplaced.0 + 1, self.unplaced.1.or(Some(row.line)));
            }
            let (slot, known) = match self.slots.entry(named.key()) {
                std::collections::hash_map::Entry::Occupied(slot) => slot.into_mut(),
                std::collections::hash_map::Entry::Vacant(slot) => {
                    let chain = self.existing.get(slot.key());
                    let load =
                        |(db, chain)| Known::load(db, chain, self.record_type.name, mapping.id_column.as_deref());
                    let known = db.zip(chain).map(load).transpose()?.unwrap_or_default();
                    let name = chain.map_or(&named.name, |chain| &chain.name).clone();
                    let chain = chain.map(|chain| chain.number);
                    self.summary.chains.push(ImportedChain {
                        name,
                        kind: named.kind,
                        chain,
                        opened: chain.is_none(),
                        added: 0,
                    });
                    slot.insert((self.summary.chains.len() - 1, known))
                }
            };
            let corrected =
                id_key(&named, &id).filter(|id| !repeated_ids.contains(id)).and_then(|id| known.corrected_by(&id));
            let (fate, supersedes) = match (known.claim(&content), corrected) {
                (Some(Match::Current { seq, date: sealed }), _) if sealed != date && *dates_are_given => {
                    (RowFate::Correction, Some(seq))
                }
                // A value can change back. But an old file, imported again, undoes nothing.
                (Some(Match::Outdated), Some(seq)) if !self.is_a_repeat => (RowFate::Correction, Some(seq)),
                (Some(_), _) => (RowFate::Duplicate, None),
                (None, Some(seq)) => (RowFate::Correction, Some(seq)),
                (None, None) => (RowFate::New, None),
            };
            self.summary.chains[*slot].added += u64::from(fate != RowFate::Duplicate);
            filings.push(Filing { slot: *slot, fate, supersedes });
        }

        // A row counts once, however many chains it goes on.
        let fate = fate_of(&filings);
        self.summary.duplicates += u64::from(fate == RowFate::Duplicate);
        self.summary.added += u64::from(fate != RowFate::Duplicate);
        self.summary.corrections += u64::from(fate == RowFate::Correction);
        Ok((date, filings))
    }

    pub(super) fn finish(mut self) -> ImportSummary {
        let whom = if self.record_type.is_about_a_person() { "person" } else { "aircraft" };
        if let (rows, Some(line)) = self.unplaced {
            let rows = count(rows, "row");
            self.summary.warnings.push(match &self.summary.mapping.subject_column {
                Some(column) => format!(
                    "The company chain takes {rows} with no usable {whom} in {column}, the first on line {line}."
                ),
                None => format!(
                    "There is no {whom} column, so the company chain takes {rows}. Name the column if there is one."
                ),
            });
        }
        self.summary
    }
}

pub(super) fn fate_of(filings: &[Filing]) -> RowFate {
    let any = |fate| filings.iter().any(|filing| filing.fate == fate);
    [RowFate::Correction, RowFate::New, RowFate::Duplicate]
        .into_iter()
        .find(|fate| any(*fate))
        .unwrap_or(RowFate::Rejected)
}
