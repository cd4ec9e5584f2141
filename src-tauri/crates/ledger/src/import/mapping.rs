//! Which columns say whose record a row is, when it happened, and which record it is.

use std::collections::HashSet;

use serde::Serialize;
use tailproof_proof::catalog::RecordType;
use ts_rs::TS;

use super::dates::{OrderClues, Reading};
use super::known::{Key, id_key};
use super::table::{Row, Table};
use super::{DateOrder, ImportOptions};
use crate::subject::Subject;
use crate::{Problem, Result, Watch};

const SAMPLE_ROWS: usize = 200;
/// Parts of column names, likeliest first. A leading `=` asks for the whole name.
const AIRCRAFT_NAMES: &[&str] =
    &["tail", "regist", "nnumber", "=aircraft", "aircraftid", "acreg", "=reg", "=regno", "=n", "=subject"];
const PERSON_NAMES: &[&str] = &["crew", "pilot", "person", "employee", "trainee", "airman", "=name", "=subject"];
const DATE_NAMES: &[&str] = &["=date", "eventdate", "date", "completed", "performed", "timestamp"];
/// Dates that are about the paperwork or the future, and not about the event.
const OTHER_DATES: &[&str] = &["submi", "enter", "entry", "creat", "modif", "publi", "receiv", "due", "next", "expir"];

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

        let person = record_type.is_about_a_person();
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
                let by = |names| {
                    chooser
                        .likely(names, |cell| !Subject::in_cell(cell, person).is_empty())
                        .first()
                        .map(ToString::to_string)
                };
                person.then(|| by(PERSON_NAMES)).flatten().or_else(|| by(AIRCRAFT_NAMES))
            })?,
        };
        let is_date = |cell: &str| Reading::of(cell, this_year) != Reading::Unreadable;
        let mut warnings = Vec::new();
        let date_column = chooser.choose(options.date_column.as_deref(), || chooser.date(is_date, &mut warnings))?;
        // A wrong guess here would turn distinct records into corrections, so none is made.
        let id_column = chooser.choose(options.id_column.as_deref(), || None)?;

        let (mut clues, mut ids, mut repeated_ids) = (OrderClues::default(), HashSet::new(), HashSet::new());
        table.read("Checking", watch, &mut |row| {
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
        if !repeated_ids.is_empty() {
            warnings.push(
                "Some ids stand on more than one row. Those rows are separate records, and correct nothing.".to_owned(),
            );
        }
        let (date_order, date_order_guessed) = date_order(table, options.date_order, clues, &mut warnings)?;
        let mapping = Mapping { subject_column, date_column, id_column, date_order, date_order_guessed };
        Ok(Self { columns, mapping, subject, repeated_ids, this_year, warnings })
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

struct Chooser<'a> {
    table: &'a Table,
    columns: &'a [String],
    sample: &'a [Row],
}

fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Chooser<'_> {
    fn choose(&self, given: Option<&str>, detect: impl FnOnce() -> Option<String>) -> Result<Option<String>> {
        let Some(given) = given else { return Ok(detect()) };
        if given.is_empty() {
            return Ok(None);
        }
        let exact = self.columns.iter().find(|column| *column == given);
        let found = exact.or_else(|| self.columns.iter().find(|column| squeezed(column) == squeezed(given)));
        found.cloned().map(Some).ok_or_else(|| {
            Problem::input(
                format!("{} has no column named {given:?}.", self.table.name),
                format!("Its columns are: {}.", self.columns.join(", ")),
            )
        })
    }

    fn date(&self, is_date: impl Fn(&str) -> bool, warnings: &mut Vec<String>) -> Option<String> {
        let mut likely = self.likely(DATE_NAMES, is_date);
        let is_other = |column: &&String| OTHER_DATES.iter().any(|word| squeezed(column).contains(word));
        likely.sort_by_key(is_other);
        if let [chosen, rival, ..] = likely[..]
            && squeezed(chosen) != "date"
            && is_other(&chosen) == is_other(&rival)
        {
            warnings.push(format!("The records are dated by {chosen}. Name the date column if it should be {rival}."));
        }
        // Rows under a plain "Date" that cannot be read are rejected, which is better than sealing them undated.
        likely.first().copied().or_else(|| self.columns.iter().find(|column| squeezed(column) == "date")).cloned()
    }

    /// The columns with a likely name in which most of what is filled in fits, likeliest first.
    fn likely(&self, names: &[&str], fits: impl Fn(&str) -> bool) -> Vec<&String> {
        let mostly_fits = |column: &&String| {
            let cells: Vec<_> =
                self.sample.iter().map(|row| row.cell(Some(column))).filter(|cell| !cell.trim().is_empty()).collect();
            !cells.is_empty() && cells.iter().filter(|cell| fits(cell)).count() * 2 >= cells.len()
        };
        let named = |name: &str, column: &str| {
            // These words hold "tail" and "date" by chance.
            let column = squeezed(column).replace("detail", "").replace("retail", "").replace("update", "");
            name.strip_prefix('=').map_or_else(|| column.contains(name), |whole| column == whole)
        };
        let rank = |column: &&String| names.iter().position(|name| named(name, column));
        let mut likely: Vec<_> =
            self.columns.iter().filter(|column| rank(column).is_some()).filter(mostly_fits).collect();
        likely.sort_by_key(rank);
        likely
    }
}
