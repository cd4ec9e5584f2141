//! Turns a file's rows, or a folder's documents, into sealed records, in one transaction.
//!
//! A file that cannot be read as a table seals nothing. A row that cannot be understood is rejected by line and
//! reason; the others are sealed, and importing the mended file adds just that row.

pub(crate) mod excerpt;
mod fleet_list;
mod known;
mod mapping;
mod matching;
mod notes;
mod plan;
mod rejected;
mod seal;
mod summary;
pub(crate) mod table;
mod targets;
mod warnings;

use std::path::{Path, PathBuf};

use rusqlite::Connection;
use tailproof_proof::Sha384;
use tailproof_proof::catalog::{ACTIVITY_CHAIN, ChainKind};
use tailproof_proof::record::Body;

pub use self::excerpt::Excerpt;
pub use self::mapping::{FLEET_LIST, Mapping, record_type};
use self::mapping::{Survey, pick_table};
use self::plan::Plan;
pub use self::summary::*;
pub use self::table::{DOCUMENT_ENDINGS, Skipped, is_document};
use self::table::{Source, Table, row_word};
pub use crate::cell::compare::Change;
pub use crate::cell::dates::DateOrder;
use crate::store::{self, records};
use crate::{Result, Watch, Workspace};

/// The type of the activity record that an import leaves.
pub(crate) const IMPORTED: &str = "imported";
/// And that it leaves if it adds nothing, but has choices to remember.
const MAPPING_SAVED: &str = "mapping_saved";
/// For each fate.
const PREVIEW_ROWS: usize = 50;

/// A file that has been read to its end and found to hold a table, or some documents.
pub struct Import {
    source: Source,
    table: Table,
    survey: Survey,
    /// The options that find this table in the file again.
    reading: serde_json::Value,
    /// Before any row is counted.
    summary: ImportSummary,
}

impl Import {
    /// Needs no key and no workspace, and holds no lock.
    pub fn read(path: &Path, options: &ImportOptions, watch: &dyn Watch) -> Result<Self> {
        Self::read_for(None, &[path.to_owned()], options, watch)
    }

    /// Reads one file of rows, or any number of documents and folders of them. The workspace supplies the mapping
    /// that was last used for the same columns.
    pub fn read_for(
        workspace: Option<&Workspace>,
        paths: &[PathBuf],
        options: &ImportOptions,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let (source, mut tables) = Source::open(paths, options, watch)?;
        let wanted = record_type(&options.record_type).ok();
        let chosen = pick_table(&source.name, &tables, options.table.as_deref(), wanted, options.is_fleet_list())?;
        let listed = list(&tables, Some(chosen));
        let table = tables.swap_remove(chosen);
        let (mut survey, last) = Survey::begin(workspace.map(|workspace| &workspace.db), &source, &table, options)?;
        if source.code_page.is_some()
            && options.encoding.is_none()
            && last.encoding.is_some()
            && last.encoding != survey.mapping.encoding
        {
            return Self::read_for(
                workspace,
                paths,
                &ImportOptions { encoding: last.encoding, ..options.clone() },
                watch,
            );
        }
        survey.read_through(&source, &table, options, &last, watch)?;
        let summary = ImportSummary {
            file: source.name.clone(),
            warnings: [source.warnings.as_slice(), &survey.warnings, &table.warnings].concat(),
            columns: table.columns.clone(),
            mapping: survey.mapping.clone(),
            documents: source.holds_documents(),
            place: if source.holds_documents() { "row" } else { row_word(&source.name) },
            tables: listed,
            skipped: table.skipped.clone(),
            advice: survey.advice.clone(),
            ..ImportSummary::default()
        };
        let reading = serde_json::json!({
            "table": format!("#{}", chosen + 1), "headerRow": options.header_row, "allRows": options.all_rows,
            "encoding": source.code_page,
        });
        Ok(Self { source, table, survey, reading, summary })
    }

    /// The tables in a file, for choosing another when the likeliest cannot be imported.
    pub fn tables(paths: &[PathBuf], options: &ImportOptions, watch: &dyn Watch) -> Result<Vec<TableSummary>> {
        Ok(list(&Source::open(paths, options, watch)?.1, None))
    }

    /// Of the file as it was read, or of the list of documents.
    pub fn digest(&self) -> Sha384 {
        self.source.sha384
    }

    fn plan<'a>(&'a self, db: Option<&'a Connection>) -> Result<Plan<'a>> {
        Plan::new(db, &self.source, &self.table, &self.survey, self.summary.clone())
    }

    /// What [`Import::seal`] would do. With no workspace, every row is new. `each` is shown every record.
    pub fn preview(
        self,
        workspace: Option<&Workspace>,
        watch: &dyn Watch,
        each: &mut dyn FnMut(PlannedRecord<'_>),
    ) -> Result<ImportPreview> {
        let snapshot = workspace.map(|workspace| store::snapshot(&workspace.db)).transpose()?;
        let (mut plan, mut rows, mut listed) = (self.plan(snapshot.as_deref())?, Vec::new(), [0; 4]);
        self.source.read(&self.table, "Comparing", watch, &mut |row| {
            let placed = plan.place(&row)?;
            let (date, record_type, fate) = (placed.date, placed.record_type.map(|known| known.name), placed.fate());
            let mut subjects = Vec::new();
            for filing in &placed.filings {
                let chain = &plan.targets.all[filing.slot].listed;
                let subject = (chain.kind != ChainKind::Company).then_some(chain.name.as_str());
                let (fields, supersedes, changes) = (&row.fields, filing.supersedes, &filing.changes);
                each(PlannedRecord {
                    row: row.line,
                    subject,
                    date,
                    record_type,
                    fate: filing.fate,
                    fields,
                    supersedes,
                    changes,
                });
                subjects.extend(subject);
            }
            listed[fate as usize] += 1;
            if listed[fate as usize] <= PREVIEW_ROWS {
                let cells = self.table.columns.iter().map(|column| row.cell(Some(column))).collect();
                let subject = (!subjects.is_empty()).then(|| subjects.join(", "));
                let changes =
                    placed.filings.into_iter().map(|filing| filing.changes).max_by_key(Vec::len).unwrap_or_default();
                rows.push(PreviewRow { row: row.line, subject, date, record_type, fate, cells, changes });
            }
            Ok(())
        })?;
        Ok(ImportPreview { summary: plan.finish()?, rows })
    }
}

fn list(tables: &[Table], chosen: Option<usize>) -> Vec<TableSummary> {
    let summary = |(place, table): (usize, &Table)| TableSummary {
        name: table.name.clone(),
        rows: table.rows,
        hidden: table.is_hidden,
        chosen: chosen == Some(place),
    };
    tables.iter().enumerate().map(summary).collect()
}

/// The activity records of the imports of one file, newest first.
fn earlier_imports(db: &Connection, file: Sha384) -> Result<Vec<Body>> {
    let (imports, digest) = (records::of_type(db, ACTIVITY_CHAIN, IMPORTED)?, file.to_string());
    Ok(imports.into_iter().map(|(_, body)| body).filter(|body| body.text("sha384") == Some(&digest)).collect())
}
