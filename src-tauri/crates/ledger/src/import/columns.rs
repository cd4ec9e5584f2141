//! Finds a column by the name that the user gave, or by its own name and values.

use super::table::{Row, Table};
use crate::subject::Subject;
use crate::{Problem, Result};

/// A column to look for. Names are compared in lower case, with only their letters and digits.
pub(super) struct Role {
    what: &'static str,
    /// Whole names, likeliest first.
    names: &'static [&'static str],
    /// Parts of names, tried after those.
    parts: &'static [&'static str],
    /// Parts that show a column to be about something else.
    never: &'static [&'static str],
    /// Parts that make it the last resort.
    unlikely: &'static [&'static str],
}

pub(super) const AIRCRAFT: Role = Role {
    what: "aircraft",
    names: &[
        "tail",
        "tailnumber",
        "tailno",
        "registration",
        "nnumber",
        "aircraft",
        "aircraftid",
        "reg",
        "regno",
        "n",
        "subject",
    ],
    parts: &["tail", "regist", "nnumber", "acreg"],
    never: &["detail", "retail", "hour", "time", "rotor", "wind", "cycle", "date", "serial", "fee"],
    unlikely: &["prev", "old", "other"],
};

pub(super) const PERSON: Role = Role {
    what: "person",
    names: &[
        "crewmember",
        "pilot",
        "pilotname",
        "employee",
        "employeename",
        "person",
        "trainee",
        "crew",
        "name",
        "subject",
    ],
    parts: &["crew", "pilot", "person", "employee", "trainee", "airman"],
    never: &["position", "role", "type", "hour", "time", "date", "check", "instruct", "autopilot", "base"],
    unlikely: &["cert", "number"],
};

pub(super) const DATE: Role = Role {
    what: "date",
    names: &["date", "eventdate"],
    parts: &["date", "completed", "performed", "timestamp"],
    never: &["update", "birth"],
    // These are about the paperwork or the future, and not about the event.
    unlikely: &["submi", "enter", "entry", "creat", "modif", "publi", "receiv", "due", "next", "expir"],
};

pub(super) struct Chooser<'a> {
    pub(super) table: &'a Table,
    pub(super) columns: &'a [String],
    pub(super) sample: &'a [Row],
}

fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Chooser<'_> {
    pub(super) fn named(&self, name: &str) -> Option<String> {
        let exact = self.columns.iter().find(|column| *column == name);
        exact.or_else(|| self.columns.iter().find(|column| squeezed(column) == squeezed(name))).cloned()
    }

    pub(super) fn choose(
        &self,
        given: Option<&str>,
        detect: impl FnOnce() -> Option<String>,
    ) -> Result<Option<String>> {
        let Some(given) = given else { return Ok(detect()) };
        if given.is_empty() {
            return Ok(None);
        }
        self.named(given).map(Some).ok_or_else(|| {
            let message = format!("{} has no column named {given:?}.", self.table.name);
            Problem::input(message, format!("Its columns are: {}.", self.columns.join(", ")))
        })
    }

    /// Whether most of what is filled in under a column fits.
    fn mostly(&self, column: &str, fits: impl Fn(&str) -> bool) -> bool {
        let cells = self.sample.iter().map(|row| row.cell(Some(column))).filter(|cell| !cell.trim().is_empty());
        let (fitting, other): (Vec<_>, Vec<_>) = cells.partition(|cell| fits(cell));
        !fitting.is_empty() && fitting.len() >= other.len()
    }

    /// The likeliest column for a role. It warns if another is as likely.
    pub(super) fn detect(
        &self,
        role: &Role,
        fits: impl Fn(&str) -> bool,
        warnings: &mut Vec<String>,
    ) -> Option<String> {
        let rank = |column: &str| {
            let name = squeezed(column);
            let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
            let by_part =
                || (has(role.parts) && !has(role.never)).then(|| role.names.len() + usize::from(has(role.unlikely)));
            role.names.iter().position(|whole| name == *whole).or_else(by_part).filter(|_| self.mostly(column, &fits))
        };
        let mut ranked: Vec<_> = self.columns.iter().filter_map(|column| Some((rank(column)?, column))).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        if let [(first, chosen), (second, rival), ..] = ranked[..]
            && first == second
        {
            warnings.push(format!(
                "{chosen} was taken as the {} column. Name the column if it should be {rival}.",
                role.what
            ));
        }
        ranked.first().map(|(_, column)| (*column).clone())
    }

    /// A first line that is a record like the rest would be lost as column names.
    pub(super) fn require_header(&self, is_date: impl Fn(&str) -> bool) -> Result<()> {
        let is_tail = |cell: &str| cell.len() > 3 && cell.starts_with('N') && Subject::aircraft(cell).is_some();
        let is_data = |column: &&String| {
            (is_date(column) && self.mostly(column, &is_date)) || (is_tail(column) && self.mostly(column, is_tail))
        };
        let Some(value) = self.columns.iter().find(is_data) else { return Ok(()) };
        let message =
            format!("{} has no line of column names: where they should be, it has the value {value}.", self.table.name);
        Err(Problem::input(message, "Add a first line that names each column. Nothing was imported."))
    }
}
