//! Guesses at a table's columns, and at which of a file's tables is wanted.

use tailproof_proof::catalog::RecordType;

use super::columns::{AIRCRAFT, Chooser, DATE, PERSON, REGISTRATION};
use crate::cell::dates::Reading;
use crate::cell::{Kind, squeezed};
use crate::import::table::Table;
use crate::subject::Subject;
use crate::{Problem, Result};

impl Chooser<'_> {
    pub(super) fn aircraft_column(&self, warnings: &mut Vec<String>) -> Option<String> {
        let names_one = |column: &str| self.fits(column, 5, |cell| !Subject::in_cell(cell, false).is_empty());
        let has_letters = |column: &str| self.fits(column, 3, |cell| cell.contains(char::is_alphabetic));
        let is_plain = |column: &str| {
            self.fits(column, 8, |cell| cell.split([',', ';', '/']).next().is_some_and(Subject::is_plainly_an_aircraft))
        };
        (self.by_name(&REGISTRATION, names_one, warnings))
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
        (self.by_name(&DATE, has_dates, warnings))
            // Rows under a plain "Date" that cannot be read are rejected, which is better than sealing them undated.
            .or_else(|| self.named("date").or_else(|| self.named("event date")))
            .or_else(|| self.by_values(&DATE, |column| self.fits(column, 9, is_a_day), warnings))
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
        let found = Subject::in_words(&format!("{} {}", self.table.titles.join(" "), self.file));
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
        let signs =
            if is_fleet_list { [has_subject, !has_date, true] } else { [has_date, table.rows > 1, has_subject] };
        (!table.is_hidden, is_named, signs, table.columns.len() > 1, table.rows)
    };
    Ok(if tables.len() == 1 { 0 } else { (0..tables.len()).rev().max_by_key(likelihood).unwrap_or(0) })
}
