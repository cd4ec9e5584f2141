//! Decides what becomes of each row. A preview and an import both go through here, so they cannot disagree.

use rusqlite::Connection;
use tailproof_proof::Date;
use tailproof_proof::catalog::RecordType;
use tailproof_proof::record::{Attachment, Fields};

use super::fleet_list::FleetList;
use super::mapping::Survey;
use super::matching::Matcher;
use super::notes::Notes;
use super::table::{Row, Source, Table};
use super::targets::Targets;
use super::warnings::{self, Tally};
use super::{Change, ImportSummary, Rejected, RowFate};
use crate::Result;
use crate::subject::Subject;

/// What a row means for one chain.
pub(super) struct Filing {
    /// The chain's place among the targets.
    pub(super) slot: usize,
    pub(super) fate: RowFate,
    pub(super) supersedes: Option<u64>,
    pub(super) changes: Vec<Change>,
    /// Those of the record that it corrects.
    pub(super) attachments: Vec<Attachment>,
    /// In a fleet list: what to open or describe the chain with, in place of a record.
    pub(super) details: Option<Fields>,
}

impl Filing {
    pub(super) fn new(slot: usize, fate: RowFate) -> Self {
        Self { slot, fate, supersedes: None, changes: Vec::new(), attachments: Vec::new(), details: None }
    }
}

/// A rejected row has no filings.
#[derive(Default)]
pub(super) struct Placed {
    pub(super) record_type: Option<RecordType>,
    pub(super) date: Option<Date>,
    pub(super) filings: Vec<Filing>,
}

impl Placed {
    /// A row counts once, however many chains it goes on.
    pub(super) fn fate(&self) -> RowFate {
        let any = |fate: &RowFate| self.filings.iter().any(|filing| filing.fate == *fate);
        [RowFate::Correction, RowFate::New, RowFate::Duplicate].into_iter().find(any).unwrap_or(RowFate::Rejected)
    }
}

pub(super) struct Plan<'a> {
    db: Option<&'a Connection>,
    survey: &'a Survey,
    pub(super) targets: Targets,
    matcher: Matcher<'a>,
    fleet_list: Option<FleetList>,
    notes: Notes,
    /// The rows that name no subject.
    unplaced: Tally,
    summary: ImportSummary,
}

impl<'a> Plan<'a> {
    /// `summary` is all that is known before the rows are.
    pub(super) fn new(
        db: Option<&'a Connection>,
        source: &Source,
        table: &Table,
        survey: &'a Survey,
        mut summary: ImportSummary,
    ) -> Result<Self> {
        let earlier = db.map(|db| super::earlier_imports(db, source.sha384)).transpose()?.unwrap_or_default();
        let is_same_table =
            |body: &&tailproof_proof::record::Body| body.text("table").is_none_or(|name| name == table.name);
        let mut types = earlier.iter().filter(is_same_table).filter_map(|body| body.text("type"));
        if let Some(other) = types.find(|name| survey.mapping.record_type.as_ref().is_some_and(|now| now != name)) {
            summary
                .warnings
                .push(format!("This file was imported before as {other}. Under another type, its rows count as new."));
        }
        let targets = Targets::new(db, &survey.mapping.same_as)?;
        Ok(Self {
            db,
            survey,
            fleet_list: survey
                .mapping
                .is_fleet_list()
                .then(|| FleetList::new(db, source, table, survey, &targets))
                .transpose()?,
            targets,
            matcher: Matcher::new(db, survey, source, !earlier.is_empty()),
            notes: Notes::new(&table.columns),
            unplaced: Tally::default(),
            summary,
        })
    }

    pub(super) fn place(&mut self, row: &Row) -> Result<Placed> {
        let placed = self.file(row)?.unwrap_or_else(|reason| {
            self.summary.rejected.push(Rejected { row: row.line, reason });
            Placed::default()
        });
        for filing in placed.filings.iter().filter(|filing| filing.fate != RowFate::Duplicate) {
            self.targets.all[filing.slot].listed.added += 1;
        }
        let (fate, summary) = (placed.fate(), &mut self.summary);
        summary.rows += 1;
        summary.duplicates += u64::from(fate == RowFate::Duplicate);
        summary.added += u64::from(matches!(fate, RowFate::New | RowFate::Correction));
        summary.corrections += u64::from(fate == RowFate::Correction);
        Ok(placed)
    }

    pub(super) fn rejection(&mut self, row: &Row) -> Result<Option<String>> {
        Ok(self.file(row)?.err())
    }

    /// The inner `Err` is the reason to reject the row.
    fn file(&mut self, row: &Row) -> Result<Result<Placed, String>> {
        let survey = self.survey;
        let read =
            || row.fault.clone().map_or(Ok(()), Err).and_then(|()| Ok((survey.type_of(row)?, survey.date_of(row)?)));
        let (record_type, date) = match read() {
            Ok(read) => read,
            Err(reason) => return Ok(Err(reason)),
        };
        let is_crew = record_type.is_some_and(|known| known.is_about_a_person());
        let cell = survey.subject_cell(row, is_crew);
        let mut subjects = self.targets.meant(survey.subjects_of(row, is_crew), &cell, is_crew, row.line)?;
        if let Some(list) = &mut self.fleet_list {
            let filing = list.file(row, &subjects, &cell, &mut self.targets);
            return Ok(filing.map(|filing| Placed { filings: vec![filing], ..Placed::default() }));
        }
        if subjects.is_empty() {
            self.unplaced.add(row.line);
            subjects.push(Subject::company());
        }

        let mut placed = Placed { record_type, date, filings: Vec::new() };
        for subject in &subjects {
            // An old and a new registration may stand in one cell.
            let slot = self.targets.slot(subject, date, row.line);
            if placed.filings.iter().all(|filing| filing.slot != slot) {
                let filing =
                    self.matcher.file(row, &placed, subject, slot, self.targets.all[slot].existing.as_ref())?;
                placed.filings.push(filing);
            }
        }
        self.notes.read(row, &placed, &self.targets);
        Ok(Ok(placed))
    }

    pub(super) fn finish(self) -> Result<ImportSummary> {
        let Self { db, survey, targets, matcher, notes, unplaced, mut summary, .. } = self;
        summary.near_misses = targets.near_misses();
        summary.notes = notes.finish(db, &targets)?;
        let mut found = warnings::of(&summary, unplaced, &targets.aliases_used);
        found.extend(matcher.warnings(&targets, summary.place));
        if summary.added > 0 && !survey.advice.drift.is_empty() {
            found.push(warnings::drift(&survey.advice.drift));
        }
        summary.warnings.extend(found);
        summary.chains = targets.all.into_iter().map(|target| target.listed).collect();
        Ok(summary)
    }
}
