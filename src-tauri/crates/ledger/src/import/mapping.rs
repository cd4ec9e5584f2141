//! Which columns say whose record a row is, when it happened, and which record it is.

use std::collections::HashSet;

use serde::Serialize;
use tailproof_proof::catalog::RecordType;
use ts_rs::TS;

use super::columns::{self, Chooser};
use super::dates::{OrderClues, Reading};
use super::known::{Key, id_key};
use super::table::{Row, Table};
use super::{DateOrder, ImportOptions};
use crate::subject::Subject;
use crate::{Problem, Result, Watch};

const SAMPLE_ROWS: usize = 200;

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Mapping {
    pub subject_column: Option<String>,
    pub date_column: Option<String>,
    pub id_column: Option<String>,
    pub date_order: Option<DateOrder>,
    /// The dates fit both orders, and none was given.
    pub date_order_guessed: bool,
}

/// What must be known of the whole file before any row is sealed.
pub(super) struct Survey {
    pub(super) columns: Vec<String>,
    pub(super) mapping: Mapping,
    /// The subject of every row, if one was named.
    pub(super) subject: Option<Subject>,
    /// An id that stands on two rows of one file names no single record, so it cannot mark a correction.
    pub(super) repeated_ids: HashSet<Key>,
    /// The user said how to date the rows, so a sealed row that now gets another date is to be corrected.
    pub(super) dates_are_given: bool,
    pub(super) this_year: i16,
    pub(super) warnings: Vec<String>,
}

impl Survey {
    pub(super) fn of(
        table: &Table,
        record_type: RecordType,
        options: &ImportOptions,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let this_year = crate::now().in_utc().year();
        let mut sample = Vec::new();
        let columns = table.read("Checking", watch, &mut |row| {
            sample.extend((sample.len() < SAMPLE_ROWS).then_some(row));
            Ok(())
        })?;
        if sample.is_empty() {
            return Err(Problem::input(
                format!("{} has no rows.", table.name),
                "It needs a line of column names, and then a line for each record.",
            ));
        }

        let (person, mut warnings) = (record_type.is_about_a_person(), Vec::new());
        let chooser = Chooser { table, columns: &columns, sample: &sample };
        let subject = options.subject.as_deref().map(|name| named_subject(name, person)).transpose()?;
        let subject_column = match (&subject, options.subject_column.as_deref()) {
            (Some(_), Some(column)) if !column.is_empty() => {
                return Err(Problem::input(
                    "Both a subject and a subject column were given.",
                    "Give one or the other.",
                ));
            }
            (Some(_), _) => None,
            (None, given) => chooser.choose(given, || {
                let fits = |cell: &str| !Subject::in_cell(cell, person).is_empty();
                let people = person.then(|| chooser.detect(&columns::PERSON, fits, &mut warnings));
                people.flatten().or_else(|| chooser.detect(&columns::AIRCRAFT, fits, &mut warnings))
            })?,
        };
        let is_date = |cell: &str| Reading::of(cell, this_year) != Reading::Unreadable;
        chooser.require_header(is_date)?;
        // Rows under a plain "Date" that cannot be read are rejected, which is better than sealing them undated.
        let find_date = || chooser.detect(&columns::DATE, is_date, &mut warnings).or_else(|| chooser.named("date"));
        let date_column = chooser.choose(options.date_column.as_deref(), find_date)?;
        // A wrong guess here would turn distinct records into corrections, so none is made.
        let id_column = chooser.choose(options.id_column.as_deref(), || None)?;

        let mut folded = None;
        let (mut clues, mut ids, mut repeated_ids) = (OrderClues::default(), HashSet::new(), HashSet::new());
        table.read("Checking", watch, &mut |row| {
            folded = folded.or(row.looks_folded.then_some(row.line));
            let date = row.cell(date_column.as_deref());
            clues.add(row.line, &date, Reading::of(&date, this_year));
            let subjects = subjects_of(&row, subject.as_ref(), subject_column.as_deref(), person);
            let keys = subjects.iter().filter_map(|subject| id_key(subject, &row.cell(id_column.as_deref())));
            repeated_ids.extend(keys.filter(|key| !ids.insert(*key)));
            Ok(())
        })?;

        if date_column.is_none() && options.date_column.is_none() {
            warnings.push(
                "No date column was found, so the records have no date. Name the column if there is one.".to_owned(),
            );
        }
        warnings.extend(folded.map(|line| {
            format!("A quoted cell on line {line} seems to hold the next row. Check for a lone quote mark.")
        }));
        if !repeated_ids.is_empty() {
            warnings.push(
                "Some ids stand on more than one row. Those rows are separate records, and correct nothing.".to_owned(),
            );
        }
        let (date_order, date_order_guessed) = date_order(table, options.date_order, clues, &mut warnings)?;
        let mapping = Mapping { subject_column, date_column, id_column, date_order, date_order_guessed };
        let dates_are_given = mapping.date_column.is_some()
            && !date_order_guessed
            && (options.date_order.is_some() || options.date_column.is_some());
        Ok(Self { columns, mapping, subject, repeated_ids, dates_are_given, this_year, warnings })
    }
}

/// The chains that a row goes on. With no usable subject, that is the company's.
pub(super) fn subjects_of(row: &Row, named: Option<&Subject>, column: Option<&str>, person: bool) -> Vec<Subject> {
    let found = named.map_or_else(|| Subject::in_cell(&row.cell(column), person), |subject| vec![subject.clone()]);
    if found.is_empty() { vec![Subject::company()] } else { found }
}

fn named_subject(name: &str, person: bool) -> Result<Subject> {
    if name.trim().eq_ignore_ascii_case("company") {
        return Ok(Subject::company());
    }
    person.then(|| Subject::in_cell(name, true).pop()).flatten().map_or_else(|| Subject::require_aircraft(name), Ok)
}

/// One order holds for the whole column. Gives it, and whether it is a guess.
fn date_order(
    table: &Table,
    given: Option<DateOrder>,
    clues: OrderClues,
    warnings: &mut Vec<String>,
) -> Result<(Option<DateOrder>, bool)> {
    Ok(match (given, clues.only_mdy, clues.only_dmy, clues.either) {
        (Some(order), ..) => (Some(order), false),
        (None, Some((line, mdy)), Some((other, dmy)), _) => {
            let message = format!(
                "{}: line {line} has the month first ({mdy}), and line {other} has the day first ({dmy}).",
                table.name
            );
            return Err(Problem::input(
                message,
                "Write all the dates one way, such as 2026-03-15. Nothing was imported.",
            ));
        }
        (None, Some(_), ..) => (Some(DateOrder::Mdy), false),
        (None, _, Some(_), _) => (Some(DateOrder::Dmy), false),
        (None, _, _, Some((line, cell))) => {
            // Countries that write dates with dots put the day first.
            let dotted = cell.split_whitespace().next().is_some_and(|date| date.contains('.'));
            let (order, first) = if dotted { (DateOrder::Dmy, "day") } else { (DateOrder::Mdy, "month") };
            warnings.push(format!("Dates such as {cell} on line {line} fit both orders, and were read with the {first} first. Give the date order to be sure."));
            (Some(order), true)
        }
        _ => (None, false),
    })
}
