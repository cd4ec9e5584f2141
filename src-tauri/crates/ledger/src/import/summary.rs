//! What an import is told, and what it tells.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tailproof_proof::Date;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::record::Fields;
use ts_rs::TS;

use super::{Change, DateOrder, Mapping, Skipped};
use crate::cell::squeezed;

/// What is not given is taken from the last import of the same columns, or else is detected. For a column, an empty
/// name means that there is none.
#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// A record type, `fleet_list`, or empty.
    #[serde(rename = "type")]
    pub record_type: String,
    pub type_column: Option<String>,
    pub subject_column: Option<String>,
    pub date_column: Option<String>,
    pub id_column: Option<String>,
    pub subject: Option<String>,
    /// For the rows and documents that have none.
    pub date: Option<String>,
    pub date_order: Option<DateOrder>,
    pub changeable: Option<Vec<String>>,
    pub same_as: Option<BTreeMap<String, String>>,
    /// A table's name, or its number from 1.
    pub table: Option<String>,
    pub header_row: Option<u64>,
    /// Take every line below the header as a row, even one that looks like a total or a footer.
    pub all_rows: bool,
    pub encoding: Option<String>,
}

impl ImportOptions {
    pub(super) fn is_fleet_list(&self) -> bool {
        ["fleetlist", "fleet"].contains(&squeezed(&self.record_type).as_str())
    }

    pub(super) fn makes_a_choice(&self) -> bool {
        let columns = [&self.type_column, &self.subject_column, &self.date_column, &self.id_column];
        columns.iter().any(|column| column.is_some())
            || self.date_order.is_some()
            || self.changeable.is_some()
            || self.same_as.is_some()
    }
}

/// `rows` is always `added` + `duplicates` + the number rejected. `corrections` counts some of `added`.
#[derive(Debug, Clone, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ImportSummary {
    pub file: String,
    pub rows: u64,
    pub added: u64,
    pub duplicates: u64,
    pub corrections: u64,
    pub rejected: Vec<Rejected>,
    pub warnings: Vec<String>,
    pub columns: Vec<String>,
    pub mapping: Mapping,
    pub chains: Vec<ImportedChain>,
    /// Each row is a PDF or a photo.
    pub documents: bool,
    /// What the file's places are called: "line" or "row".
    pub place: &'static str,
    pub tables: Vec<TableSummary>,
    /// The titles, totals and footers of the chosen table. They are not among `rows`.
    pub skipped: Vec<Skipped>,
    pub near_misses: Vec<NearMiss>,
    /// For a person to look into. They never stop an import.
    pub notes: Vec<ReviewNote>,
    pub advice: Advice,
}

/// What may help the user to settle the mapping.
#[derive(Debug, Clone, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Advice {
    /// An earlier import had these columns.
    pub remembered: bool,
    /// The user's choices differ from that import's, and are saved even if no row is new.
    pub is_new_mapping: bool,
    pub suggested_type: Option<&'static str>,
    pub suggested_subject: Option<String>,
    /// The columns that have come or gone since that import.
    pub drift: Vec<String>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct TableSummary {
    pub name: String,
    pub rows: u64,
    pub hidden: bool,
    pub chosen: bool,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Rejected {
    /// The line of the file.
    pub row: u64,
    pub reason: String,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct ReviewNote {
    pub row: u64,
    pub note: String,
}

/// A name that has no chain, and is one slip away from a name that has.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct NearMiss {
    pub written: String,
    pub known: String,
    /// The first that has it.
    pub row: u64,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct ImportedChain {
    pub name: String,
    pub kind: ChainKind,
    /// Nothing in a preview, if the import would open it.
    pub chain: Option<u32>,
    pub opened: bool,
    pub added: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RowFate {
    New,
    Duplicate,
    Correction,
    Rejected,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct ImportPreview {
    pub summary: ImportSummary,
    /// The first few of each fate, in the file's order.
    pub rows: Vec<PreviewRow>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct PreviewRow {
    pub row: u64,
    pub subject: Option<String>,
    pub date: Option<Date>,
    #[serde(rename = "type")]
    pub record_type: Option<&'static str>,
    pub fate: RowFate,
    /// One for each column.
    pub cells: Vec<String>,
    pub changes: Vec<Change>,
}

/// A record that a row would make, or already has made.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PlannedRecord<'a> {
    pub row: u64,
    /// Nothing for the company chain.
    pub subject: Option<&'a str>,
    pub date: Option<Date>,
    #[serde(rename = "type")]
    pub record_type: Option<&'static str>,
    pub fate: RowFate,
    pub fields: &'a Fields,
    /// For a correction: the record that it supersedes, and how they differ.
    pub supersedes: Option<u64>,
    pub changes: &'a [Change],
}
