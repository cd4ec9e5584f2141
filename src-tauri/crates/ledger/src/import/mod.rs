//! Turns a file's rows into sealed records, in one transaction.
//!
//! A file that cannot be read as a table seals nothing. A row with a date that cannot be read is rejected by line
//! and reason; the others are sealed, and importing the mended file adds just that row.

mod columns;
mod dates;
mod known;
mod mapping;
mod plan;
mod table;

use std::path::Path;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tailproof_proof::catalog::{ACTIVITY_CHAIN, ChainKind, RECORD_TYPES, RecordType};
use tailproof_proof::record::{Body, Fields, Source};
use tailproof_proof::{Date, Sha384};
use ts_rs::TS;

pub use self::dates::DateOrder;
pub use self::mapping::Mapping;
use self::mapping::Survey;
use self::plan::{Plan, fate_of};
use self::table::Table;
use crate::store::{self, records};
use crate::writer::{Draft, Writer};
use crate::{Problem, Result, Signer, Watch, Workspace};

/// The type of the activity record that an import leaves.
pub(crate) const IMPORTED: &str = "imported";
const PREVIEW_ROWS: usize = 50;

/// For the subject and date columns, nothing means "find it", and an empty name means that there is none.
#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ImportOptions {
    #[serde(rename = "type")]
    pub record_type: String,
    pub subject_column: Option<String>,
    pub date_column: Option<String>,
    pub id_column: Option<String>,
    pub subject: Option<String>,
    pub date_order: Option<DateOrder>,
}

/// `rows` is always `added` + `duplicates` + the number rejected. `corrections` counts some of `added`.
#[derive(Debug, Clone, Serialize, TS)]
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
    /// The first few.
    pub rows: Vec<PreviewRow>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct PreviewRow {
    pub row: u64,
    pub subject: Option<String>,
    pub date: Option<Date>,
    pub fate: RowFate,
    /// One for each column.
    pub cells: Vec<String>,
}

/// A record that a row would make, or already has made.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PlannedRecord<'a> {
    pub row: u64,
    /// Nothing for the company chain.
    pub subject: Option<&'a str>,
    pub date: Option<Date>,
    pub fate: RowFate,
    pub fields: &'a Fields,
}

/// Reads a type's name in any case, with spaces or hyphens for its underscores.
pub fn record_type(name: &str) -> Result<RecordType> {
    RecordType::named(&name.trim().to_lowercase().replace([' ', '-'], "_")).ok_or_else(|| {
        let known: Vec<_> = RECORD_TYPES.iter().map(|known| known.name).collect();
        Problem::input(format!("{name:?} is not a record type."), format!("The types are: {}.", known.join(", ")))
    })
}

/// A file that has been read to its end and found to be a table.
pub struct Import {
    table: Table,
    record_type: RecordType,
    survey: Survey,
}

impl Import {
    /// Needs no key and no workspace, and holds no lock.
    pub fn read(path: &Path, options: &ImportOptions, watch: &dyn Watch) -> Result<Self> {
        let record_type = record_type(&options.record_type)?;
        let table = Table::open(path, watch)?;
        Ok(Self { survey: Survey::of(&table, record_type, options, watch)?, table, record_type })
    }

    /// Of the file as it was read.
    pub fn digest(&self) -> Sha384 {
        self.table.sha384
    }

    /// What [`Import::seal`] would do. With no workspace, every row is new. `each` is shown every record.
    pub fn preview(
        self,
        workspace: Option<&Workspace>,
        watch: &dyn Watch,
        each: &mut dyn FnMut(PlannedRecord<'_>),
    ) -> Result<ImportPreview> {
        let snapshot = workspace.map(|workspace| store::snapshot(&workspace.db)).transpose()?;
        let db = snapshot.as_deref();
        let mut plan = Plan::new(db, &self.table, self.record_type, self.survey)?;
        let mut rows = Vec::new();
        self.table.read("Comparing", watch, &mut |row| {
            let (date, filings) = plan.place(db, &row)?;
            let mut subjects = Vec::new();
            for filing in &filings {
                let chain = &plan.summary.chains[filing.slot];
                let subject = (chain.kind != ChainKind::Company).then_some(chain.name.as_str());
                each(PlannedRecord { row: row.line, subject, date, fate: filing.fate, fields: &row.fields });
                subjects.extend(subject);
            }
            if rows.len() < PREVIEW_ROWS {
                let cells = plan.summary.columns.iter().map(|column| row.cell(Some(column))).collect();
                let subject = (!subjects.is_empty()).then(|| subjects.join(", "));
                rows.push(PreviewRow { row: row.line, subject, date, fate: fate_of(&filings), cells });
            }
            Ok(())
        })?;
        Ok(ImportPreview { summary: plan.finish(), rows })
    }

    pub fn seal(self, workspace: &Workspace, signer: &Signer, watch: &dyn Watch) -> Result<ImportSummary> {
        let Self { table, record_type, survey } = self;
        let mut writer = Writer::begin(workspace, signer)?;
        let mut plan = Plan::new(Some(writer.db()), &table, record_type, survey)?;
        table.read("Sealing", watch, &mut |row| {
            let (date, filings) = plan.place(Some(writer.db()), &row)?;
            for filing in filings.into_iter().filter(|filing| filing.fate != RowFate::Duplicate) {
                let target = &mut plan.summary.chains[filing.slot];
                let chain = match target.chain {
                    Some(chain) => chain,
                    None => *target.chain.insert(writer.open_chain(target.kind, &target.name, Fields::new())?),
                };
                writer.append(Draft {
                    chain,
                    record_type: record_type.name,
                    date,
                    supersedes: filing.supersedes,
                    fields: row.fields.clone(),
                    source: Some(Source { name: table.name.clone(), sha384: table.sha384, row: Some(row.line) }),
                })?;
            }
            Ok(())
        })?;

        let summary = plan.finish();
        if summary.added > 0 {
            let ImportSummary { file, rows, added, duplicates, corrections, rejected, columns, mapping, .. } = &summary;
            let fields = json!({
                "file": file, "sha384": table.sha384, "type": record_type.name, "columns": columns, "mapping": mapping,
                "rows": rows, "added": added, "duplicates": duplicates, "corrections": corrections, "rejected": rejected.len(),
            });
            writer.log(IMPORTED, fields)?;
            writer.commit()?;
        }
        Ok(summary)
    }
}

/// The activity records of the imports of one file, newest first.
pub(crate) fn earlier_imports(db: &Connection, file: Sha384) -> Result<Vec<Body>> {
    let (imports, digest) = (records::of_type(db, ACTIVITY_CHAIN, IMPORTED)?, file.to_string());
    Ok(imports.into_iter().map(|(_, body)| body).filter(|body| body.text("sha384") == Some(&digest)).collect())
}
