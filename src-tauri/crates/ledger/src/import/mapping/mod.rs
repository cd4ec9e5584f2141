//! Which columns say whose record a row is, when it happened, what it is, and which record it is.

mod columns;
mod detect;
mod ids;
mod order;
mod remembered;
mod survey;
mod types;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tailproof_proof::Date;
use tailproof_proof::catalog::RecordType;
use ts_rs::TS;

pub(crate) use self::columns::is_usual_name;
pub(super) use self::detect::pick_table;
pub(super) use self::survey::Survey;
pub use self::types::{FLEET_LIST, record_type};
use super::table::Row;
use crate::cell::dates::{DateOrder, Reading};
use crate::cell::is_placeholder;
use crate::subject::Subject;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Mapping {
    /// The type of every row, or of those whose type column names none.
    #[serde(rename = "type")]
    pub record_type: Option<String>,
    pub type_column: Option<String>,
    pub subject_column: Option<String>,
    /// For the crew records of a file that has several types.
    pub person_column: Option<String>,
    pub date_column: Option<String>,
    /// The columns of the year, month and day, if there is no date column.
    pub date_parts: Option<[String; 3]>,
    pub date_order: Option<DateOrder>,
    /// The dates fit both orders, and none was given.
    pub date_order_guessed: bool,
    pub id_column: Option<String>,
    pub id_guessed: bool,
    /// A change in these columns alone does not make a row new or changed.
    pub changeable: Vec<String>,
    /// Names in the file, and the chains that they were meant for.
    pub same_as: BTreeMap<String, String>,
    /// The code page, for a file that is not in Unicode.
    pub encoding: Option<String>,
    /// The options for which the user said that there is no column.
    pub declined: Vec<String>,
}

impl Survey {
    /// Nothing if no type has been chosen yet. `Err` with the reason to reject the row.
    pub(super) fn type_of(&self, row: &Row) -> Result<Option<RecordType>, String> {
        let Some(column) = &self.mapping.type_column else { return Ok(self.record_type) };
        let cell = row.cell(Some(column));
        types::in_cell(&cell).or(self.record_type).map(Some).ok_or_else(|| {
            format!(
                "{} in {column} is not a record type. Write one such as work_order, or choose a type for such rows.",
                quoted(&cell)
            )
        })
    }

    /// The chains that a row names. It may name none.
    pub(super) fn subjects_of(&self, row: &Row, is_crew: bool) -> Vec<Subject> {
        match &self.subject {
            Some(subject) => vec![subject.clone()],
            None => Subject::in_cell(&self.subject_cell(row, is_crew), is_crew),
        }
    }

    pub(super) fn subject_cell(&self, row: &Row, is_crew: bool) -> String {
        let column =
            self.mapping.person_column.as_deref().filter(|_| is_crew).or(self.mapping.subject_column.as_deref());
        match self.first_names.as_deref().filter(|_| is_crew) {
            Some(first) => format!("{} {}", row.cell(Some(first)), row.cell(column)),
            None => row.cell(column),
        }
    }

    /// The date that was given for rows with none, if this is one of them.
    pub(super) fn given_date(&self, row: &Row) -> Option<Date> {
        self.date.filter(|_| is_placeholder(&self.written_date(row)))
    }

    fn written_date(&self, row: &Row) -> String {
        let Some(parts) = &self.mapping.date_parts else { return row.cell(self.mapping.date_column.as_deref()) };
        let parts = parts.each_ref().map(|column| row.cell(Some(column)).trim().to_owned());
        parts.join("-").trim_end_matches('-').to_owned()
    }

    /// `Err` with the reason to reject the row.
    pub(super) fn date_of(&self, row: &Row) -> Result<Option<Date>, String> {
        let written = self.written_date(row);
        let Ok(date) = Reading::of(&written).date(self.mapping.date_order) else {
            let column = self.mapping.date_column.as_deref().unwrap_or("the year, month and day");
            let remedy = match written.trim().starts_with("##") {
                true => "Its column was too narrow in the spreadsheet: widen it, and save the file again.",
                false => "Write it like 2026-03-15.",
            };
            return Err(format!("{} in {column} is not a date, or not one in this order. {remedy}", quoted(&written)));
        };
        Ok(date.or(self.date))
    }
}

fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(60).collect::<String>())
}
