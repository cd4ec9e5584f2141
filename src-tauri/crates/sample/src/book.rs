//! The operator's paperwork: a table for each record type, the numbering of its records, and the CSV export.

use std::fmt::Display;

use jiff::civil::Date;

use crate::{ID_COLUMN, SampleFile};

/// The record types, in import order. Indexes [`KINDS`].
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    FlightLog,
    DispatchRelease,
    Frat,
    WeightBalance,
    Eapis,
    Discrepancy,
    MelDeferral,
    WorkOrder,
    PartRemoval,
    PartInstall,
    Inspection,
    AdCompliance,
    SbCompliance,
    Form337,
    SafetyReport,
    Investigation,
    CorrectiveAction,
    Training,
    CurrencyCheck,
}

/// Each type's name, the prefix of its record numbers, and the column that says whose record it is.
const KINDS: [(&str, &str, &str); 19] = [
    ("flight_log", "FL", "Aircraft"),
    ("dispatch_release", "REL", "Aircraft"),
    ("frat_assessment", "FRAT", "Aircraft"),
    ("weight_balance", "WB", "Aircraft"),
    ("eapis_filing", "APIS", "Aircraft"),
    ("discrepancy", "DIS", "Aircraft"),
    ("mel_deferral", "MEL", "Aircraft"),
    ("work_order", "WO", "Aircraft"),
    ("part_removal", "PR", "Aircraft"),
    ("part_install", "PI", "Aircraft"),
    ("inspection", "INSP", "Aircraft"),
    ("ad_compliance", "ADC", "Aircraft"),
    ("sb_compliance", "SBC", "Aircraft"),
    ("form_337", "ALT", "Aircraft"),
    ("safety_report", "SR", "Aircraft"),
    ("investigation", "INV", "Aircraft"),
    ("corrective_action", "CA", "Aircraft"),
    ("training_record", "TR", "Crew member"),
    ("currency_check", "CHK", "Crew member"),
];

/// A column's name and one record's value in it.
pub(crate) type Field<'a> = (&'static str, &'a dyn Display);

pub(crate) struct Table {
    pub(crate) record_type: &'static str,
    pub(crate) columns: Vec<&'static str>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn export(&self, order: usize, suffix: &str) -> SampleFile {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.columns).expect("writing to memory cannot fail");
        for row in &self.rows {
            writer.write_record(row).expect("every record of a type has the same columns");
        }
        SampleFile {
            name: format!("{order:02}-{}{suffix}.csv", self.record_type),
            record_type: self.record_type,
            csv: writer.into_inner().expect("writing to memory cannot fail"),
        }
    }
}

pub(crate) struct Book {
    date: Date,
    tables: [Table; KINDS.len()],
    issued_this_year: [u32; KINDS.len()],
}

impl Book {
    pub(crate) fn new(date: Date) -> Self {
        let tables = KINDS.map(|(record_type, _, subject)| Table {
            record_type,
            columns: vec![ID_COLUMN, subject, "Date", "Description"],
            rows: Vec::new(),
        });
        Self { date, tables, issued_this_year: [0; KINDS.len()] }
    }

    /// The date that new records get.
    pub(crate) fn date(&self) -> Date {
        self.date
    }

    pub(crate) fn turn_to(&mut self, date: Date) {
        if date.year() != self.date.year() {
            self.issued_this_year.fill(0);
        }
        self.date = date;
    }

    /// Adds a record and returns its number. The first record of a type sets the type's columns.
    pub(crate) fn add(&mut self, kind: Kind, subject: &str, description: &str, fields: &[Field]) -> String {
        let index = kind as usize;
        self.issued_this_year[index] += 1;
        let year = self.date.year().rem_euclid(100);
        let number = format!("{}-{year:02}-{:04}", KINDS[index].1, self.issued_this_year[index]);

        let table = &mut self.tables[index];
        if table.rows.is_empty() {
            table.columns.extend(fields.iter().map(|(column, _)| column));
        }
        let mut row = vec![number.clone(), subject.to_owned(), self.date.to_string(), description.to_owned()];
        row.extend(fields.iter().map(|(_, value)| value.to_string()));
        table.rows.push(row);
        number
    }

    pub(crate) fn table(&self, kind: Kind) -> &Table {
        &self.tables[kind as usize]
    }

    pub(crate) fn export(&self) -> Vec<SampleFile> {
        self.tables.iter().zip(1..).map(|(table, order)| table.export(order, "")).collect()
    }
}
