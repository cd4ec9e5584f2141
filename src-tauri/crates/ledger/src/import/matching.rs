//! Whether a row is new, already sealed, or a correction of a sealed record.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use rusqlite::Connection;
use tailproof_proof::{Date, Sha384};

use super::known::{self, Comparison, Known, Match, Sealed};
use super::mapping::Survey;
use super::plan::{Filing, Placed};
use super::table::{Row, Source, format_of};
use super::targets::Targets;
use super::warnings::Tally;
use super::{Change, RowFate};
use crate::Result;
use crate::cell::compare::{Content, Rules, column_key};
use crate::store::chains::Chain;
use crate::subject::Subject;

pub(super) struct Matcher<'a> {
    db: Option<&'a Connection>,
    survey: &'a Survey,
    how: Comparison,
    /// These very bytes were imported before.
    is_a_repeat: bool,
    known: HashMap<(usize, &'static str), Option<Known>>,
    documents: HashMap<usize, HashSet<Sha384>>,
    /// With an id column: each new row's line and slot, by its content.
    new_rows: HashMap<u64, (u64, usize)>,
    changed_back: Tally,
    unlike: Tally,
    respelled: Tally,
    corrected_on_a_guess: Tally,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(db: Option<&'a Connection>, survey: &'a Survey, source: &Source, is_a_repeat: bool) -> Self {
        let mapping = &survey.mapping;
        // The type stands for its cell, however that is spelled.
        let implied = mapping.type_column.iter().filter(|_| mapping.person_column.is_none());
        let ignored = implied.chain(&mapping.changeable).map(|name| column_key(name)).collect();
        let [date_column, id_column, subject_column] =
            [&mapping.date_column, &mapping.id_column, &mapping.subject_column]
                .map(|name| name.as_deref().map(column_key));
        let case_counts = id_column.is_some() && !mapping.id_guessed;
        let rules = Rules { ignored, date_column, subject_column, case_counts };
        Self {
            db,
            survey,
            how: Comparison { rules, id_column, format: format_of(&source.name) },
            is_a_repeat,
            known: HashMap::new(),
            documents: HashMap::new(),
            new_rows: HashMap::new(),
            changed_back: Tally::default(),
            unlike: Tally::default(),
            respelled: Tally::default(),
            corrected_on_a_guess: Tally::default(),
        }
    }

    pub(super) fn file(
        &mut self,
        row: &Row,
        placed: &Placed,
        subject: &Subject,
        slot: usize,
        chain: Option<&Chain>,
    ) -> Result<Filing> {
        let sealed_in = self.db.zip(chain);
        if let Some(document) = &row.document {
            let digests = match self.documents.entry(slot) {
                Entry::Occupied(digests) => digests.into_mut(),
                Entry::Vacant(place) => place.insert(
                    sealed_in.map(|(db, chain)| known::attachments(db, chain)).transpose()?.unwrap_or_default(),
                ),
            };
            return Ok(Filing::new(
                slot,
                if digests.insert(document.attachment.sha384) { RowFate::New } else { RowFate::Duplicate },
            ));
        }
        let Some(((db, chain), record_type)) = sealed_in.zip(placed.record_type) else {
            return Ok(self.new_row(row, slot));
        };
        let (how, mapping) = (&self.how, &self.survey.mapping);
        let known = match self.known.entry((slot, record_type.name)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Known::load(db, chain, record_type.name, how)?),
        };
        let Some(known) = known else { return Ok(self.new_row(row, slot)) };

        let (content, id) =
            (Content::of(&row.fields, mapping.date_order, &how.rules), row.cell(mapping.id_column.as_deref()));
        let claimed = known.claim(db, &content, self.survey.given_date(row), how)?;
        let corrected = match claimed {
            Some(Match::Current(sealed)) => Some(*sealed).filter(|sealed| {
                self.survey.dates_are_given && sealed.entry.date != placed.date && !sealed.is_by_hand()
            }),
            // A value can change back. But an old file, imported again, undoes nothing.
            Some(Match::Superseded) if self.is_a_repeat => None,
            Some(Match::Superseded) if self.survey.ids.is_repeated(subject, &id) => None,
            _ if self.survey.ids.is_repeated(subject, &id) => return Ok(Filing::new(slot, RowFate::New)),
            Some(Match::Superseded) => {
                let current = known.with_id(db, &id, how)?.filter(|current| !current.is_by_hand());
                current.inspect(|_| self.changed_back.add(row.line))
            }
            None | Some(Match::Respelled) => match known.with_id(db, &id, how)? {
                Some(sealed) if !mapping.id_guessed => Some(sealed),
                Some(sealed) if is_plausible(&sealed, &content, placed.date, how) => {
                    self.corrected_on_a_guess.add(row.line);
                    Some(sealed)
                }
                Some(_) => {
                    self.unlike.add(row.line);
                    return Ok(Filing::new(slot, RowFate::New));
                }
                None => {
                    claimed.inspect(|_| self.respelled.add(row.line));
                    return Ok(self.new_row(row, slot));
                }
            },
        };
        let Some(sealed) = corrected else { return Ok(Filing::new(slot, RowFate::Duplicate)) };
        known.supersede(&sealed);
        let mut changes = sealed.changes_to(&content, how);
        changes.extend(changes.is_empty().then(|| Change::of_date(sealed.entry.date, placed.date)).flatten());
        Ok(Filing {
            supersedes: Some(sealed.entry.seq),
            changes,
            attachments: sealed.body.attachments,
            ..Filing::new(slot, RowFate::Correction)
        })
    }

    fn new_row(&mut self, row: &Row, slot: usize) -> Filing {
        if self.how.id_column.is_some() && self.survey.advice.remembered {
            self.new_rows.insert(Content::of(&row.fields, None, &self.how.rules).bucket(), (row.line, slot));
        }
        Filing::new(slot, RowFate::New)
    }

    pub(super) fn warnings(&self, targets: &Targets, place: &str) -> Vec<String> {
        let id = self.survey.mapping.id_column.as_deref().unwrap_or_default();
        let changed_back = self.changed_back.words(place).map(|rows| {
            format!("An earlier value comes back in {rows}. If this is an old export, do not seal it: it would undo later corrections.")
        });
        let unlike = self.unlike.words(place).map(|rows| {
            format!("A sealed record has the same {id} as {rows}, but is too unlike it to be corrected on a guess. Name {id} as the id column if it is one.")
        });
        let guessed = self.corrected_on_a_guess.words(place).map(|rows| {
            format!("{id} was guessed to be the id, which makes corrections of {rows}. If those are separate records, say that there is no id column.")
        });
        let respelled = self.respelled.words(place).map(|rows| {
            format!("A sealed record differs from {rows} only in how a number, a date or a time is written. If a spreadsheet did that, import the file as it was exported.")
        });
        let left_over = self
            .known
            .iter()
            .flat_map(|((slot, _), known)| known.iter().flat_map(Known::left_over).map(move |left| (*slot, left)));
        let moved = left_over.filter_map(|(from, (bucket, seq))| {
            self.new_rows.get(&bucket).filter(|(_, to)| *to != from).map(|(line, to)| (*line, seq, from, *to))
        });
        let mut moved = Vec::from_iter(moved);
        moved.sort();
        let moved = moved.into_iter().take(5).map(|(line, seq, from, to)| {
            let [from, to] = [from, to].map(|slot| &targets.all[slot].listed.name);
            format!("The row on {place} {line} is record #{seq} of {from}, now under {to}. If it was filed wrongly before, void that record.")
        });
        [changed_back, unlike, guessed, respelled].into_iter().flatten().chain(moved).collect()
    }
}

/// Whether a row with the same guessed id is close enough to be the same record: half of its other cells are as they
/// were, and so is its date. An inspection or a flight may have the same number each time.
fn is_plausible(sealed: &Sealed, row: &Content, date: Option<Date>, how: &Comparison) -> bool {
    let changes = sealed.changes_to(row, how);
    let revised = changes.iter().filter(|change| !change.before.is_empty()).count();
    revised * 2 < row.len() && (sealed.entry.date == date || sealed.entry.date.is_none())
}
