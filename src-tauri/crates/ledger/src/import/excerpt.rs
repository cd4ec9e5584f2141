//! From a record back to its row in the kept copy of the file that it came from.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::record::Body;
use ts_rs::TS;

use super::table::{Source, row_word};
use super::{IMPORTED, ImportOptions, pick_table};
use crate::store::records::{self, Stored};
use crate::store::{self, chains};
use crate::{Problem, Result, Watch, Workspace};

const ROWS_AROUND: usize = 3;

/// A record's row, and those around it.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Excerpt {
    pub file: String,
    pub table: String,
    pub place: &'static str,
    pub row: u64,
    pub columns: Vec<String>,
    /// Each row's number and cells.
    pub rows: Vec<(u64, Vec<String>)>,
}

/// The activity record of the import that sealed a row. A correction by hand has its row's source too, so this is the
/// first import of the file from that record on, or else the last before it.
pub(crate) fn import_of(db: &Connection, index: u64, source: &tailproof_proof::record::Source) -> Result<Option<Body>> {
    let sql = format!(
        "{} WHERE chain = ? AND type = ? AND instr(body, ?) ORDER BY idx < ?4, abs(idx - ?4) LIMIT 1",
        records::SELECT
    );
    let found = store::all(db, &sql, (ACTIVITY_CHAIN, IMPORTED, source.sha384.to_string(), index), Stored::read)?;
    Ok(found.first().and_then(Stored::parsed_body))
}

impl Workspace {
    pub fn source_excerpt(&self, chain: u32, seq: u64, watch: &dyn Watch) -> Result<Excerpt> {
        let chain = chains::get(&self.db, chain)?;
        let record = records::require(&self.db, &chain, seq)?;
        let absent = || {
            Problem::input(
                format!("Record #{seq} did not come from a file of rows."),
                "Its fields are all that it has.",
            )
        };
        let origin = record.parsed(&chain)?.1.source.ok_or_else(absent)?;
        let import = import_of(&self.db, record.index, &origin)?;
        let reading = import.as_ref().and_then(|import| import.fields.get("reading"));
        let options = reading.and_then(|reading| ImportOptions::deserialize(reading).ok()).unwrap_or_default();

        self.copy_kept(&origin.name, origin.sha384, &mut std::io::sink(), watch)?;
        let (source, tables) = Source::open_as(&self.files().path(origin.sha384), &origin.name, &options, watch)?;
        let table = &tables[pick_table(&origin.name, &tables, options.table.as_deref(), None, false)?];
        let (wanted, mut rows, mut after) = (origin.row.ok_or_else(absent)?, std::collections::VecDeque::new(), 0);
        source.read(table, "Finding the row", watch, &mut |row| {
            after += usize::from(row.line > wanted);
            if after <= ROWS_AROUND {
                if row.line <= wanted && rows.len() > ROWS_AROUND {
                    rows.pop_front();
                }
                rows.push_back(row);
            }
            Ok(())
        })?;
        let rows =
            rows.iter().map(|row| (row.line, table.columns.iter().map(|column| row.cell(Some(column))).collect()));
        let (place, name) = (row_word(&origin.name), if tables.len() > 1 { table.name.clone() } else { String::new() });
        Ok(Excerpt {
            file: origin.name,
            table: name,
            place,
            row: wanted,
            columns: table.columns.clone(),
            rows: rows.collect(),
        })
    }
}
