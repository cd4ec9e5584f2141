//! Settles the mapping: from the options, then the last import of this layout, then the names and values.

use rusqlite::Connection;
use tailproof_proof::Date;
use tailproof_proof::catalog::RecordType;

use super::columns::{Chooser, TYPE};
use super::ids::{self, Ids};
use super::order::{self, Clues, Hints};
use super::remembered::Remembered;
use super::{FLEET_LIST, Mapping, record_type, types};
use crate::cell::compare::column_key;
use crate::cell::dates::{Reading, typed_date};
use crate::import::table::{DOCUMENT_DATE, DOCUMENT_SUBJECT, Source, Table};
use crate::import::{Advice, ImportOptions};
use crate::subject::Subject;
use crate::{Problem, Result, Watch};

/// What must be known of the whole file before any row is sealed.
#[derive(Default)]
pub(crate) struct Survey {
    pub(crate) mapping: Mapping,
    pub(crate) advice: Advice,
    pub(super) record_type: Option<RecordType>,
    /// The subject of every row, if one was named.
    pub(crate) subject: Option<Subject>,
    /// The date of the rows that have none, if one was given.
    pub(super) date: Option<Date>,
    pub(super) first_names: Option<String>,
    pub(crate) ids: Ids,
    /// The user said how to date the rows, so a sealed row that now gets another date is to be corrected.
    pub(crate) dates_are_given: bool,
    pub(crate) warnings: Vec<String>,
}

impl Survey {
    /// Goes by the first rows. [`Survey::read_through`] must follow.
    pub(crate) fn begin(
        db: Option<&Connection>,
        source: &Source,
        table: &Table,
        options: &ImportOptions,
    ) -> Result<(Self, Mapping)> {
        let chooser = Chooser { file: &source.name, table };
        chooser.require_header()?;
        let given_type = match options.record_type.trim() {
            "" => None,
            _ if options.is_fleet_list() => Some(FLEET_LIST),
            name => Some(record_type(name)?.name),
        };
        let db = db.filter(|_| !source.holds_documents());
        let remembered = db.map(|db| Remembered::find(db, &table.columns, given_type)).transpose()?.flatten();
        let mut survey =
            Self { date: options.date.as_deref().map(typed_date).transpose()?.flatten(), ..Self::default() };
        survey.advice.remembered = remembered.is_some();
        let Remembered { mapping: mut last, drift } =
            remembered.unwrap_or(Remembered { mapping: Mapping::default(), drift: Vec::new() });

        // This export may spell the names otherwise.
        let columns = [&mut last.subject_column, &mut last.date_column, &mut last.id_column, &mut last.type_column];
        for name in columns.into_iter().flatten().chain(&mut last.changeable) {
            *name = chooser.named(name).unwrap_or_else(|| name.clone());
        }

        survey.choose_type(&chooser, options, given_type, &last)?;
        survey.choose_columns(&chooser, options, &last, source.holds_documents())?;
        survey.choose_changeable(&chooser, options, &last, drift)?;
        survey.mapping.same_as = options.same_as.clone().unwrap_or_else(|| last.same_as.clone());
        survey.mapping.encoding = source.code_page.map(str::to_owned);
        Ok((survey, last))
    }

    fn choose_type(
        &mut self,
        chooser: &Chooser<'_>,
        options: &ImportOptions,
        given: Option<&str>,
        last: &Mapping,
    ) -> Result<()> {
        let names_types = |column: &str| chooser.fits(column, 8, |cell| types::in_cell(cell).is_some());
        // A type that is given is every row's, unless a column is named too.
        let remembered = last.recall("typeColumn", &last.type_column).filter(|_| given.is_none());
        let detect = || {
            chooser
                .by_name(&TYPE, names_types, &mut self.warnings)
                .filter(|_| given.is_none() && last.record_type.is_none())
        };
        self.mapping.type_column = chooser.choose(options.type_column.as_deref(), remembered, detect)?;
        self.mapping.record_type = given.or(last.record_type.as_deref()).map(str::to_owned);
        self.record_type = self.mapping.record_type.as_deref().and_then(RecordType::named);
        if let Some(name) = self.mapping.record_type.as_ref().filter(|_| given.is_none()) {
            self.warnings.push(format!("The type is {name}, as in the last import of these columns."));
        }
        if !self.mapping.has_a_type() {
            self.advice.suggested_type = types::suggest(chooser.file, chooser.table);
        }
        Ok(())
    }

    fn choose_columns(
        &mut self,
        chooser: &Chooser<'_>,
        options: &ImportOptions,
        last: &Mapping,
        is_documents: bool,
    ) -> Result<()> {
        let (mapping, warnings) = (&mut self.mapping, &mut self.warnings);
        let is_crew = mapping.type_column.is_none() && self.record_type.is_some_and(|known| known.is_about_a_person());
        self.subject = options
            .subject
            .as_deref()
            .map(|name| Subject::named(name, is_crew || !mapping.has_a_type()))
            .transpose()?;
        let given = options.subject_column.as_deref();
        if self.subject.is_none() {
            let detect = || {
                let people = is_crew.then(|| chooser.person_column(warnings)).flatten();
                people
                    .or_else(|| chooser.aircraft_column(warnings))
                    .or_else(|| is_documents.then(|| DOCUMENT_SUBJECT.to_owned()))
            };
            mapping.subject_column =
                chooser.choose(given, last.recall("subjectColumn", &last.subject_column), detect)?;
            mapping.person_column = mapping.type_column.as_ref().and_then(|_| chooser.person_column(&mut Vec::new()));
            self.first_names = mapping
                .person_column
                .iter()
                .chain(&mapping.subject_column)
                .find_map(|column| chooser.first_names(column));
            self.advice.suggested_subject =
                mapping.subject_column.is_none().then(|| chooser.titled_aircraft()).flatten();
        } else if given.is_some_and(|column| !column.is_empty()) {
            return Err(Problem::input("Both a subject and a subject column were given.", "Give one or the other."));
        }
        if mapping.is_fleet_list() {
            return Ok(());
        }

        let detect = || if is_documents { Some(DOCUMENT_DATE.to_owned()) } else { chooser.date_column(warnings) };
        mapping.date_column =
            chooser.choose(options.date_column.as_deref(), last.recall("dateColumn", &last.date_column), detect)?;

        let guess = || ids::guess(chooser, mapping.record_type.as_deref().unwrap_or_default());
        mapping.id_column =
            chooser.choose(options.id_column.as_deref(), last.recall("idColumn", &last.id_column), guess)?;
        let was_chosen = options.id_column.is_some() || (last.id_column == mapping.id_column && !last.id_guessed);
        mapping.id_guessed = mapping.id_column.is_some() && !was_chosen;

        let given = [&options.subject_column, &options.date_column, &options.id_column, &options.type_column];
        for (option, given) in ["subjectColumn", "dateColumn", "idColumn", "typeColumn"].into_iter().zip(given) {
            let is_declined =
                given.as_ref().map_or_else(|| last.declined.iter().any(|name| name == option), String::is_empty);
            mapping.declined.extend(is_declined.then(|| option.to_owned()));
        }
        if mapping.date_column.is_none() && !mapping.declined.iter().any(|name| name == "dateColumn") {
            mapping.date_parts = chooser.date_parts();
            if mapping.date_parts.is_none() && self.date.is_none() {
                warnings.push(
                    "No date column was found, so the records have no date. Name the column if there is one."
                        .to_owned(),
                );
            }
        }
        Ok(())
    }

    fn choose_changeable(
        &mut self,
        chooser: &Chooser<'_>,
        options: &ImportOptions,
        last: &Mapping,
        drift: Vec<String>,
    ) -> Result<()> {
        let Mapping { subject_column, date_column, id_column, type_column, .. } = &self.mapping;
        let is_mapped = |name: &String| {
            [subject_column, date_column, id_column, type_column].iter().any(|mapped| mapped.as_ref() == Some(name))
        };
        let mut changeable = Vec::new();
        for name in options.changeable.as_ref().unwrap_or(&last.changeable).iter().filter(|name| !name.is_empty()) {
            // A column that this file no longer has can be named too, as the sealed records still have it.
            let gone = drift.iter().chain(&last.changeable).find(|other| column_key(other) == column_key(name));
            let name = chooser.require(name).or_else(|problem| gone.cloned().ok_or(problem))?;
            if is_mapped(&name) && options.changeable.is_some() {
                let message = format!("{name} says which record a row is, so it cannot also be changeable.");
                return Err(Problem::input(message, "Mark only columns such as a status or the days remaining."));
            }
            changeable.extend((!is_mapped(&name)).then_some(name));
        }
        changeable.extend(
            chooser
                .index_column()
                .filter(|name| options.changeable.is_none() && !is_mapped(name) && !changeable.contains(name)),
        );
        self.advice.drift = drift.into_iter().filter(|name| !changeable.contains(name) && !is_mapped(name)).collect();
        self.mapping.changeable = changeable;
        Ok(())
    }

    /// Reads every row, for what only the whole column can tell.
    pub(crate) fn read_through(
        &mut self,
        source: &Source,
        table: &Table,
        options: &ImportOptions,
        last: &Mapping,
        watch: &dyn Watch,
    ) -> Result<()> {
        let date_column = self.mapping.date_column.clone();
        let is_dated = |column: &&String| {
            let chooser = Chooser { file: &source.name, table };
            Some(*column) != date_column.as_ref()
                && chooser.fits(column, 9, |cell| cell.contains('/') && Reading::of(cell).is_written_date())
        };
        let others = Vec::from_iter(table.columns.iter().filter(is_dated));
        let (mut folded, mut clues, mut beside, mut ids) = (None, Clues::default(), Clues::default(), Ids::default());
        source.read(table, "Checking", watch, &mut |row| {
            folded = folded.or(row.looks_folded.then_some(row.line));
            if row.fault.is_some() {
                return Ok(());
            }
            clues.add(row.line, &row.cell(date_column.as_deref()));
            others
                .iter()
                .filter(|_| !clues.is_settled())
                .for_each(|column| beside.add(row.line, &row.cell(Some(column))));
            if let Some(column) = &self.mapping.id_column {
                let is_crew = self.type_of(&row).ok().flatten().is_some_and(|known| known.is_about_a_person());
                let subjects = Some(self.subjects_of(&row, is_crew)).filter(|subjects| !subjects.is_empty());
                ids.add(&subjects.unwrap_or_else(|| vec![Subject::company()]), &row.cell(Some(column)));
            }
            Ok(())
        })?;

        let (mapping, warnings) = (&mut self.mapping, &mut self.warnings);
        warnings.extend(folded.map(|line| {
            format!("A quoted cell on line {line} seems to hold the next row. Check for a lone quote mark.")
        }));
        let was_borne_out = last.id_column == mapping.id_column && !ids.has_repeats();
        if mapping.id_guessed && !ids.bear_out_a_guess() && !was_borne_out {
            (mapping.id_column, mapping.id_guessed) = (None, false);
        } else if ids.has_repeats() {
            warnings.push(
                "Some ids stand on more than one row. Those rows are separate records, and correct nothing.".to_owned(),
            );
        }
        let hints = Hints {
            file: &source.name,
            column: date_column.as_deref().unwrap_or_default(),
            given: options.date_order,
            beside: beside.shown(),
            remembered: last.date_order.filter(|_| !last.date_order_guessed),
        };
        (mapping.date_order, mapping.date_order_guessed) = order::decide(clues, &hints, warnings)?;
        // A file whose dates need no order must not make the next one forget it.
        mapping.date_order = mapping.date_order.or(hints.remembered);

        let is_dated_by_hand = options.date_order.is_some() || options.date_column.is_some();
        self.dates_are_given = date_column.is_some() && !mapping.date_order_guessed && is_dated_by_hand;
        self.advice.is_new_mapping = self.advice.remembered && options.makes_a_choice() && mapping != last;
        self.ids = ids;
        Ok(())
    }
}

impl Mapping {
    /// A column of an earlier mapping, or the empty name if the user said that there is none.
    fn recall<'a>(&'a self, option: &str, column: &'a Option<String>) -> Option<&'a str> {
        column.as_deref().or(self.declined.iter().any(|name| name == option).then_some(""))
    }

    pub(crate) fn has_a_type(&self) -> bool {
        self.record_type.is_some() || self.type_column.is_some()
    }

    pub(crate) fn is_fleet_list(&self) -> bool {
        self.record_type.as_deref() == Some(FLEET_LIST)
    }
}
