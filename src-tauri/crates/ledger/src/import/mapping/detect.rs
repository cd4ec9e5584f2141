//! Guesses at a table's columns, and at which of a file's tables is wanted.

use std::sync::LazyLock;

use regex::Regex;
use tailproof_proof::catalog::RecordType;

use super::columns::{AIRCRAFT, Chooser, DATE, PERSON, REGISTRATION};
use crate::cell::compare::column_key;
use crate::cell::dates::Reading;
use crate::cell::{Kind, pattern, squeezed};
use crate::import::table::Table;
use crate::subject::Subject;
use crate::{Problem, Result};

static ENDS_AS_A_MARK: LazyLock<Regex> = LazyLock::new(|| {
    pattern("(?:tail|reg|registration|registry|number|no|nbr|num|id|mark|code|kennzeichen|matricula)s?[0-9]*$")
});
/// The number of a directive or a bulletin reads like a date.
static DIRECTIVE: LazyLock<Regex> =
    LazyLock::new(|| pattern("^(?:ad|sb|adsb|.*directive|.*bulletin)(?:no|nbr|num|number|id|ref)?$"));

impl Chooser<'_> {
    pub(super) fn aircraft_column(&self, warnings: &mut Vec<String>) -> Option<String> {
        let names_one = |column: &str| self.fits(column, 5, |cell| !Subject::in_cell(cell, false).is_empty());
        let has_letters = |column: &str| self.fits(column, 3, |cell| cell.contains(char::is_alphabetic));
        let is_plain = |column: &str| {
            self.fits(column, 8, |cell| cell.split([',', ';', '/']).next().is_some_and(Subject::is_plainly_an_aircraft))
        };
        // A number such as 62 could be a registration, and in "Tail Wheel" it is not.
        let is_one =
            |column: &str| names_one(column) && (is_plain(column) || ENDS_AS_A_MARK.is_match(&squeezed(column)));
        (self.by_name(&REGISTRATION, is_one, warnings))
            .or_else(|| self.by_name(&AIRCRAFT, is_plain, warnings))
            .or_else(|| self.by_values(&REGISTRATION, is_plain, warnings))
            .or_else(|| self.by_name(&AIRCRAFT, |column| names_one(column) && has_letters(column), warnings))
            // The first rows may be the ones that lack it.
            .or_else(|| {
                ["registration", "registration number", "tail number", "tail", "reg"]
                    .iter()
                    .find_map(|name| self.named(name))
            })
    }

    pub(super) fn person_column(&self, warnings: &mut Vec<String>) -> Option<String> {
        self.by_name(&PERSON, |column| self.fits(column, 5, |cell| !Subject::in_cell(cell, true).is_empty()), warnings)
    }

    pub(super) fn date_column(&self, warnings: &mut Vec<String>) -> Option<String> {
        let has_dates = |column: &str| self.fits(column, 5, |cell| Reading::of(cell).any().is_some());
        // With no name to go by, it takes whole days that are already past.
        let today = crate::now().in_utc().date();
        let is_a_day = |cell: &str| {
            let date = Some(Reading::of(cell)).filter(|reading| reading.is_written_date()).and_then(Reading::any);
            date.is_some_and(|date| date.first_day() == date.last_day() && date.first_day().year() <= today.year())
        };
        let is_past = |column: &str| !DIRECTIVE.is_match(&squeezed(column)) && self.fits(column, 9, is_a_day);
        (self.by_name(&DATE, |column| DATE.doubt(&squeezed(column)) == 0 && has_dates(column), warnings))
            // Rows under a plain "Date" that cannot be read are rejected, which is better than sealing them undated.
            .or_else(|| self.named("date").or_else(|| self.named("event date")))
            .or_else(|| self.named("entry date").filter(|column| has_dates(column)))
            .or_else(|| self.by_values(&DATE, is_past, warnings))
            .or_else(|| {
                let column = self.by_name(&DATE, has_dates, &mut Vec::new())?;
                warnings.push(format!("{column} was taken as the date column, as no other says when it happened."));
                Some(column)
            })
    }

    /// The column of first names, if the person's column has only the last.
    pub(super) fn first_names(&self, person_column: &str) -> Option<String> {
        let is_last = ["lastname", "surname"].contains(&squeezed(person_column).as_str());
        ["first name", "given name", "forename"].iter().find_map(|name| self.named(name)).filter(|_| is_last)
    }

    /// The only unnamed column, if it counts the rows from 0, as pandas writes one.
    pub(super) fn index_column(&self) -> Option<String> {
        let [column] = Vec::from_iter(self.table.columns.iter().filter(|name| column_key(name).is_empty()))[..] else {
            return None;
        };
        let counts = (0..).zip(&self.table.sample).all(|(place, row)| row.cell(Some(column)) == place.to_string());
        (counts && self.table.rows > 1).then(|| column.clone())
    }

    /// The columns of the year, the month and the day, where the date is spread over three.
    pub(super) fn date_parts(&self) -> Option<[String; 3]> {
        let part = |endings: &[&str]| {
            let is_named = |column: &&String| endings.iter().any(|ending| squeezed(column).ends_with(ending));
            let is_counted = |column: &&String| self.fits(column, 9, |cell| cell.trim().parse::<u16>().is_ok());
            self.table.columns.iter().filter(is_named).find(is_counted).cloned()
        };
        Some([
            part(&["year"])?,
            part(&["month"]).filter(|name| !squeezed(name).contains("day"))?,
            part(&["dayofmonth"]).or_else(|| part(&["day"]))?,
        ])
    }

    /// A first line that is a record like the rest would be lost as column names.
    pub(super) fn require_header(&self) -> Result<()> {
        let is_data = |column: &&String| {
            let kind = Kind::of(column);
            matches!(kind, Kind::Date | Kind::Aircraft) && self.fits(column, 5, |cell| Kind::of(cell) == kind)
        };
        let Some(value) = self.table.columns.iter().find(is_data) else { return Ok(()) };
        let message =
            format!("{} has no line of column names: where they should be, it has the value {value}.", self.file);
        Err(Problem::input(message, "Add a first line that names each column. Nothing was imported."))
    }

    /// The one aircraft that the titles, the sheet's name or the file's name speak of.
    pub(super) fn titled_aircraft(&self) -> Option<String> {
        let headings = Vec::from_iter(self.table.skipped.iter().map(|line| line.text.as_str())).join(" ");
        let found = Subject::in_words(&format!("{} {headings} {}", self.table.titles.join(" "), self.file));
        if let [one] = &found[..] { Some(one.name.clone()) } else { None }
    }
}

/// The place of the table that is named or numbered, or else of the likeliest.
pub(crate) fn pick_table(
    file: &str,
    tables: &[Table],
    given: Option<&str>,
    wanted: Option<RecordType>,
    is_fleet_list: bool,
) -> Result<usize> {
    if let Some(given) = given {
        // A sheet may be named with a number, so "#2" is always the second table.
        let by_name = || tables.iter().position(|table| table.name.eq_ignore_ascii_case(given.trim()));
        let by_number = || {
            given.trim_start_matches('#').parse::<usize>().ok()?.checked_sub(1).filter(|place| *place < tables.len())
        };
        return by_name().or_else(by_number).ok_or_else(|| {
            let names = Vec::from_iter((1..).zip(tables).map(|(number, table)| format!("{number} {:?}", table.name)));
            Problem::input(format!("{file} has no table {given:?}."), format!("Its tables are: {}.", names.join(", ")))
        });
    }
    let likelihood = |place: &usize| {
        let (table, warnings) = (&tables[*place], &mut Vec::new());
        let chooser = Chooser { file, table };
        let has_date = chooser.date_column(warnings).is_some() || chooser.date_parts().is_some();
        let is_crew = wanted.is_some_and(|wanted| wanted.is_about_a_person());
        let has_subject =
            if is_crew { chooser.person_column(warnings) } else { chooser.aircraft_column(warnings) }.is_some();
        let is_named = wanted.is_some_and(|wanted| squeezed(&table.name).contains(&squeezed(wanted.label)));
        let signs = if is_fleet_list {
            [has_subject, !has_date, true, true]
        } else {
            [has_date, table.rows > 1, !table.is_a_wrapper, has_subject]
        };
        (!table.is_hidden, is_named, signs, table.columns.len() > 1, table.rows)
    };
    Ok(if tables.len() == 1 { 0 } else { (0..tables.len()).rev().max_by_key(likelihood).unwrap_or(0) })
}
