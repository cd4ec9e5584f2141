//! Finds a column by the name that the user gave, or by its own name and values.

use crate::cell::squeezed;
use crate::import::table::Table;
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
    /// Parts that make it a late choice, the worst last.
    unlikely: &'static [&'static str],
}

pub(super) const REGISTRATION: Role = Role {
    what: "aircraft",
    names: &["tail", "tailnumber", "tailno", "registration", "nnumber", "aircraftid", "reg", "regno", "nno", "regnum"],
    parts: &["tail", "regist", "nnumber", "acreg", "aircraftreg", "acftreg", "regisno", "kennzeichen", "matricul"],
    never: &[
        "detail",
        "retail",
        "hour",
        "time",
        "rotor",
        "wind",
        "cycle",
        "date",
        "serial",
        "fee",
        "registrant",
        "part",
    ],
    unlikely: &["prev", "old", "other", "former"],
};

/// These may hold a model, such as 737, in place of a registration.
pub(super) const AIRCRAFT: Role = Role {
    what: "aircraft",
    names: &["aircraft", "n", "subject", "ac", "acft", "plane", "airplane", "ship", "aircraftno", "aircraftnumber"],
    parts: &["aircraftid", "acftid"],
    never: &[],
    unlikely: &[],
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
        "student",
        "studentname",
        "crew",
        "fullname",
        "name",
        "lastname",
        "surname",
        "subject",
    ],
    parts: &["crew", "pilot", "person", "employee", "trainee", "airman"],
    never: &[
        "position",
        "role",
        "type",
        "hour",
        "time",
        "date",
        "check",
        "instruct",
        "autopilot",
        "base",
        "examiner",
        "cert",
        "licen",
        "rating",
    ],
    unlikely: &["number"],
};

pub(super) const DATE: Role = Role {
    what: "date",
    names: &["date", "eventdate"],
    parts: &["date", "completed", "performed", "timestamp", "datum", "fecha", "occurred", "complied", "signedoff"],
    never: &["update", "birth", "dob"],
    // These are about the paperwork or the future, and not about the event.
    unlikely: &[
        "entry",
        "enter",
        "creat",
        "submi",
        "receiv",
        "publi",
        "modif",
        "export",
        "print",
        "issue",
        "effective",
        "mfg",
        "manufact",
        "due",
        "next",
        "expir",
    ],
};

pub(super) const TYPE: Role = Role {
    what: "type",
    names: &["recordtype", "type", "entrytype", "kind", "category", "recordcategory", "documenttype", "logtype"],
    parts: &[],
    never: &[],
    unlikely: &[],
};

impl Role {
    /// How late a choice a name is: 0 if nothing speaks against it.
    pub(super) fn doubt(&self, name: &str) -> usize {
        self.unlikely.iter().rposition(|part| name.contains(part)).map_or(0, |place| place + 1)
    }
}

/// Whether a cell is a name that tables of records often have, and that is never a value.
pub(crate) fn is_usual_name(cell: &str) -> bool {
    let name = if cell.len() <= 40 { squeezed(cell) } else { return false };
    let is_a_date = cell.split_whitespace().count() <= 3 && (name.starts_with("date") || name.ends_with("date"));
    (is_a_date && !name.ends_with("update") && !name.ends_with("todate"))
        || REGISTRATION.names.contains(&name.as_str())
        || ["aircraft", "description", "remarks", "tailnum", "registrationnumber", "crewmember"]
            .contains(&name.as_str())
}

pub(super) struct Chooser<'a> {
    pub(super) file: &'a str,
    pub(super) table: &'a Table,
}

impl Chooser<'_> {
    pub(super) fn named(&self, name: &str) -> Option<String> {
        let (columns, wanted) = (&self.table.columns, squeezed(name));
        let exact = columns.iter().find(|column| *column == name);
        exact.or_else(|| columns.iter().find(|column| !wanted.is_empty() && squeezed(column) == wanted)).cloned()
    }

    pub(super) fn require(&self, name: &str) -> Result<String> {
        self.named(name).ok_or_else(|| {
            let message = format!("{} has no column named {name:?}.", self.file);
            Problem::input(message, format!("Its columns are: {}.", self.table.columns.join(", ")))
        })
    }

    /// The column that was given, or else the one that was used last time, or else one that is found.
    /// An empty name means that there is none.
    pub(super) fn choose(
        &self,
        given: Option<&str>,
        remembered: Option<&str>,
        detect: impl FnOnce() -> Option<String>,
    ) -> Result<Option<String>> {
        match (given, remembered) {
            (Some(""), _) | (None, Some("")) => Ok(None),
            (Some(given), _) => self.require(given).map(Some),
            (None, remembered) => Ok(remembered.and_then(|name| self.named(name)).or_else(detect)),
        }
    }

    /// What is filled in under a column, in the first rows.
    pub(super) fn values(&self, column: &str) -> Vec<String> {
        let cells = self.table.sample.iter().filter(|row| row.fault.is_none()).map(|row| row.cell(Some(column)));
        cells.filter(|cell| !crate::cell::is_placeholder(cell)).collect()
    }

    /// Whether at least this many tenths of a column's values fit.
    pub(super) fn fits(&self, column: &str, tenths: usize, fits: impl Fn(&str) -> bool) -> bool {
        let values = self.values(column);
        !values.is_empty() && values.iter().filter(|cell| fits(cell)).count() * 10 >= values.len() * tenths
    }

    /// The likeliest column for a role, by name, among those that `suits`.
    pub(super) fn by_name(
        &self,
        role: &Role,
        suits: impl Fn(&str) -> bool,
        warnings: &mut Vec<String>,
    ) -> Option<String> {
        let rank = |name: &str| {
            let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
            let by_part = || (has(role.parts) && !has(role.never)).then(|| role.names.len() + role.doubt(name));
            role.names.iter().position(|whole| name == *whole).or_else(by_part)
        };
        self.best(role, rank, suits, warnings)
    }

    /// The first column that `suits`, whatever its name, unless that shows it to be about something else.
    pub(super) fn by_values(
        &self,
        role: &Role,
        suits: impl Fn(&str) -> bool,
        warnings: &mut Vec<String>,
    ) -> Option<String> {
        let rank = |name: &str| (!role.never.iter().chain(role.unlikely).any(|part| name.contains(part))).then_some(0);
        self.best(role, rank, suits, warnings)
    }

    /// Warns if another is as likely.
    fn best(
        &self,
        role: &Role,
        rank: impl Fn(&str) -> Option<usize>,
        suits: impl Fn(&str) -> bool,
        warnings: &mut Vec<String>,
    ) -> Option<String> {
        let ranked = self.table.columns.iter().filter_map(|column| Some((rank(&squeezed(column))?, column)));
        let mut ranked = Vec::from_iter(ranked.filter(|(_, column)| suits(column)));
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
}
