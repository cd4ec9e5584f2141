//! Review notes: what a quality manager would query in a record. They never stop it from being sealed.

use std::collections::HashSet;

use jiff::civil;
use rusqlite::Connection;
use tailproof_proof::Date;
use tailproof_proof::record::{Fields, field_text};

use crate::Result;
use crate::cell::{is_placeholder, lookup, number, seconds, squeezed};
use crate::store::chains::Chain;
use crate::store::records::{self, Stored};
use crate::store::{self};

/// Something that an entry must have, and parts of the names of the columns that hold it.
struct Item {
    what: &'static str,
    names: &'static [&'static str],
    /// Whether 14 CFR 43.9 and 43.11 ask for it.
    under: [bool; 2],
}

const ITEMS: [Item; 7] = [
    Item {
        what: "description of the work",
        names: &["description", "workperformed", "workdone", "correctiveaction"],
        under: [true, false],
    },
    Item { what: "type of inspection", names: &["inspectiontype", "typeofinspection"], under: [false, true] },
    Item { what: "total time in service", names: &TOTAL_TIME, under: [false, true] },
    Item {
        what: "signature",
        names: &["signature", "signedby", "signedoffby", "approvedby", "rtsby"],
        under: [true, true],
    },
    Item {
        what: "certificate number",
        names: &["certificateno", "certificatenum", "certno", "certnum", "licenseno", "licenceno"],
        under: [true, true],
    },
    Item {
        what: "kind of certificate",
        names: &["certificatekind", "certificatetype", "kindofcert", "certtype", "certkind"],
        under: [true, true],
    },
    Item { what: "certifying statement", names: &["statement"], under: [false, true] },
];
const TOTAL_TIME: [&str; 9] =
    ["totaltime", "timeinservice", "ttaf", "aftt", "actt", "ttis", "airframehours", "airframetime", "totalhours"];
/// These are about a part, or about the future.
const NOT_THE_AIRFRAME: [&str; 8] = ["engine", "prop", "part", "component", "apu", "due", "next", "pilot"];
const WORK_TYPES: [&str; 6] =
    ["work_order", "ad_compliance", "sb_compliance", "form_337", "part_install", "part_removal"];
/// In a pilot's logbook, "total time" is the length of one flight.
const LEAST_HOURS: f64 = 24.0;
/// How many sealed records on each side of some dates are looked through for a total time.
const NEIGHBOURS: u64 = 25;

/// Which of a table's columns hold what the rules ask for. Only what has a column can be found missing.
pub(crate) struct Checklist {
    items: Vec<(&'static Item, Vec<String>)>,
    has_dates: bool,
}

/// An aircraft's total time on one day. `row` is nothing for a record that is only there to compare with.
#[derive(Clone, Copy)]
pub(crate) struct Hours {
    date: Date,
    total: f64,
    row: Option<u64>,
}

impl Checklist {
    pub(crate) fn of<'a>(columns: impl IntoIterator<Item = &'a String>) -> Self {
        let columns = Vec::from_iter(columns.into_iter().map(|column| (squeezed(column), column)));
        let holding = |item: &'static Item| {
            let has = |name: &str, parts: &[&str]| parts.iter().any(|part| name.contains(part));
            let found = columns.iter().filter(|(name, _)| has(name, item.names) && !has(name, &NOT_THE_AIRFRAME));
            Some((item, Vec::from_iter(found.map(|(_, column)| (*column).clone()))))
                .filter(|(_, found)| !found.is_empty())
        };
        Self {
            items: ITEMS.iter().filter_map(holding).collect(),
            has_dates: columns.iter().any(|(name, _)| name.contains("date")),
        }
    }

    /// `today` is the day on which the record is sealed.
    pub(crate) fn notes(
        &self,
        record_type: &str,
        fields: &Fields,
        date: Option<Date>,
        today: civil::Date,
    ) -> Vec<String> {
        // It is already tomorrow somewhere.
        let future = date.filter(|date| date.first_day() > today.tomorrow().unwrap_or(today));
        let mut notes =
            Vec::from_iter(future.map(|date| format!("Its date, {date}, was in the future when it was imported.")));
        let (rule, section) = match record_type {
            "inspection" => (1, "43.11"),
            _ if WORK_TYPES.contains(&record_type) => (0, "43.9"),
            _ => return notes,
        };
        let is_empty = |column: &String| lookup(fields, column).is_none_or(|value| is_placeholder(&field_text(value)));
        let lacking = self.items.iter().filter(|(item, columns)| item.under[rule] && columns.iter().all(is_empty));
        let undated = (self.has_dates && date.is_none()).then_some("date");
        let lacking = Vec::from_iter(undated.into_iter().chain(lacking.map(|(item, _)| item.what)));
        notes.extend(
            (!lacking.is_empty())
                .then(|| format!("It has no {}, which 14 CFR {section} asks for.", lacking.join(" and no "))),
        );
        notes
    }

    pub(crate) fn hours(&self, fields: &Fields, date: Option<Date>, row: Option<u64>) -> Option<Hours> {
        let (_, columns) = self.items.iter().find(|(item, _)| item.names == TOTAL_TIME)?;
        let cell = field_text(lookup(fields, &columns[0])?);
        let total =
            number(&cell).or_else(|| Some(seconds(&cell)? as f64 / 3600.0)).filter(|total| *total > LEAST_HOURS)?;
        Some(Hours { date: date.filter(|date| date.first_day() == date.last_day())?, total, row })
    }
}

/// The total times that a chain's standing records give, over and around the days of these.
pub(crate) fn hours_around(db: &Connection, chain: &Chain, new: &[Hours], except: &HashSet<u64>) -> Result<Vec<Hours>> {
    let days = || new.iter().map(|hours| hours.date.first_day());
    let Some((first, last)) = days().min().zip(days().max()) else { return Ok(Vec::new()) };
    let (mut found, mut checklist) = (Vec::new(), (Vec::new(), Checklist::of([])));
    for span in [
        format!("date < ?3 AND ?4 = ?4 ORDER BY date DESC LIMIT {NEIGHBOURS}"),
        "date BETWEEN ?3 AND ?4".to_owned(),
        format!("date > ?4 ORDER BY date LIMIT {NEIGHBOURS}"),
    ] {
        let sql =
            format!("{} AS own WHERE chain = ?1 AND +seq < ?2 AND {} AND {span}", records::SELECT, records::STANDS);
        let read = |row: &rusqlite::Row<'_>| {
            let record = Some(Stored::read(row)?).filter(|record| !except.contains(&record.seq));
            Ok(record.and_then(|record| record.parsed(chain).ok()).and_then(|(entry, body)| {
                if !body.fields.keys().eq(&checklist.0) {
                    checklist = (body.fields.keys().cloned().collect(), Checklist::of(body.fields.keys()));
                }
                checklist.1.hours(&body.fields, entry.date, None)
            }))
        };
        found.extend(
            store::all(db, &sql, (chain.number, chain.length, first.to_string(), last.to_string()), read)?
                .into_iter()
                .flatten(),
        );
    }
    Ok(found)
}

/// A note for each row whose total time is out of step with the day before or after it. Within one day the order of
/// records is not known, so only different days are compared.
pub(crate) fn running_backwards(mut all: Vec<Hours>) -> Vec<(u64, String)> {
    all.sort_by(|a, b| a.date.first_day().cmp(&b.date.first_day()).then(a.total.total_cmp(&b.total)));
    let days = Vec::from_iter(all.chunk_by(|a, b| a.date == b.date));
    let mut notes = Vec::new();
    for (before, after) in days.iter().zip(days.iter().skip(1)) {
        let (Some(highest), Some(lowest)) = (before.last(), after.first()) else { continue };
        // Some systems keep whole hours, and others tenths.
        let slack = if highest.total.fract() == 0.0 || lowest.total.fract() == 0.0 { 0.99 } else { 0.05 };
        let (own, other, than) =
            if lowest.row.is_some() { (lowest, highest, "less") } else { (highest, lowest, "more") };
        if let Some(row) = own.row.filter(|_| lowest.total + slack < highest.total) {
            let round = |hours: &Hours| (hours.total * 100.0).round() / 100.0;
            notes.push((
                row,
                format!(
                    "Total time runs backwards: {} on {} is {than} than {} on {}.",
                    round(own),
                    own.date,
                    round(other),
                    other.date
                ),
            ));
        }
    }
    notes
}
