//! A list of aircraft. It opens chains, adds their details, and follows an airframe to its new registration.

use std::collections::{HashMap, HashSet};

use rusqlite::Connection;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::record::{Fields, field_text};

use super::mapping::Survey;
use super::plan::Filing;
use super::table::{Row, Source, Table};
use super::targets::Targets;
use super::{Change, RowFate};
use crate::aircraft::{self, DETAILS};
use crate::cell::{is_placeholder, squeezed};
use crate::subject::Subject;
use crate::{Problem, Result};

pub(super) struct FleetList {
    /// Each detail, and the column that gives it.
    columns: Vec<(&'static str, String)>,
    /// By registration: the details that are sealed, or that an earlier row gave.
    details: HashMap<String, Fields>,
    /// By airframe: the registration of each aircraft that has a chain, and that the list does not name.
    unlisted: HashMap<String, String>,
}

fn text(details: &Fields, name: &str) -> String {
    details.get(name).map(field_text).unwrap_or_default()
}

/// Registrations change and are given out again. The make, model and serial number stay with the airframe.
fn airframe(details: &Fields) -> Option<String> {
    let [make, model, serial] = DETAILS.map(|name| squeezed(&text(details, name)));
    let (make, is_a_number) = (String::from_iter(make.chars().take(4)), serial.contains(|c: char| c.is_ascii_digit()));
    (!model.is_empty() && is_a_number).then(|| format!("{make} {model} {}", serial.trim_start_matches('0')))
}

impl FleetList {
    pub(super) fn new(
        db: Option<&Connection>,
        source: &Source,
        table: &Table,
        survey: &Survey,
        targets: &Targets,
    ) -> Result<Self> {
        if survey.mapping.subject_column.is_none() || source.holds_documents() {
            return Err(Problem::input(
                format!("{} has no column of registrations.", source.name),
                "A fleet list needs one. Name the column if there is one.",
            ));
        }
        let column = |words: &[&str]| {
            let is_about_another =
                |name: &str| ["engine", "prop", "part", "apu", "year", "date"].iter().any(|part| name.contains(part));
            let is_named = |name: String| {
                !is_about_another(&name) && words.iter().any(|word| word.len() > 3 && name.contains(word))
            };
            let exact = table.columns.iter().find(|column| words.contains(&squeezed(column).as_str()));
            exact.or_else(|| table.columns.iter().find(|column| is_named(squeezed(column)))).cloned()
        };
        let model = column(&["model"]).or_else(|| column(&["type", "typecode"]));
        let make = column(&["make", "manufacturer", "mfr"]).filter(|make| Some(make) != model.as_ref());
        let columns = DETAILS.into_iter().zip([make, model, column(&["serial", "sn", "msn"])]);

        let mut listed = HashSet::new();
        source.read(table, "Checking", &(), &mut |row| {
            listed.extend(survey.subjects_of(&row, false).into_iter().map(|subject| subject.name));
            Ok(())
        })?;
        let (mut details, mut unlisted) = (HashMap::new(), HashMap::new());
        for (db, chain) in db.into_iter().flat_map(|db| targets.register.chains().map(move |chain| (db, chain))) {
            if chain.kind == ChainKind::Aircraft {
                let known = aircraft::details(db, chain.number)?;
                unlisted.extend(
                    airframe(&known).filter(|_| !listed.contains(&chain.name)).map(|key| (key, chain.name.clone())),
                );
                details.insert(chain.name.clone(), known);
            }
        }
        Ok(Self {
            columns: columns.filter_map(|(detail, column)| Some((detail, column?))).collect(),
            details,
            unlisted,
        })
    }

    /// `Err` with the reason to reject the row.
    pub(super) fn file(
        &mut self,
        row: &Row,
        subjects: &[Subject],
        cell: &str,
        targets: &mut Targets,
    ) -> Result<Filing, String> {
        let [subject] = subjects else {
            return Err(format!("{cell:?} is not one registration. Write it like N123AB or C-GABC."));
        };
        let cells = self
            .columns
            .iter()
            .map(|(detail, column)| ((*detail).to_owned(), row.cell(Some(column)).trim().to_owned()));
        let given = Fields::from_iter(
            cells.filter(|(_, text)| !is_placeholder(text)).map(|(detail, text)| (detail, text.into())),
        );

        // A list may still use an aircraft's former registration.
        let mut name = targets.register.find(subject, None).map_or(&subject.name, |chain| &chain.name).clone();
        let mut changes = Vec::new();
        if !self.details.contains_key(&name)
            && let Some(former) = airframe(&given).and_then(|key| self.unlisted.remove(&key))
        {
            changes.push(Change::new("Registration", &former, &name));
            name = former;
        }
        let [serial, other] = [Some(&given), self.details.get(&name)]
            .map(|side| side.map(|side| text(side, "serial")).unwrap_or_default());
        let bare = |serial: &str| squeezed(serial).trim_start_matches('0').to_owned();
        if !serial.is_empty() && !other.is_empty() && bare(&serial) != bare(&other) {
            return Err(format!(
                "{} is known with the serial number {other}, and not {serial}. If the registration has passed to another aircraft, change the first one's, and add this one by hand.",
                subject.name
            ));
        }

        let slot = targets.slot(&Subject::new(ChainKind::Aircraft, &name), None, row.line);
        let Some(known) = self.details.get_mut(&name) else {
            self.details.insert(name, given.clone());
            return Ok(Filing { details: Some(given), ..Filing::new(slot, RowFate::New) });
        };
        let mut details = Fields::new();
        if !changes.is_empty() {
            details.insert(aircraft::FORMER.to_owned(), name.into());
            targets.all[slot].listed.name.clone_from(&subject.name);
        }
        for (detail, now) in given {
            let (before, after) = (text(known, &detail), field_text(&now));
            if bare(&before) != bare(&after) {
                changes.push(Change::new(&detail, &before, &after));
                known.insert(detail.clone(), now.clone());
                details.insert(detail, now);
            }
        }
        let fate = if changes.is_empty() { RowFate::Duplicate } else { RowFate::Correction };
        Ok(Filing { details: Some(details), changes, ..Filing::new(slot, fate) })
    }
}
