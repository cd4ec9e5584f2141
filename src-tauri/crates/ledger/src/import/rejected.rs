//! The rejected rows, as a file to mend.

use std::io::BufWriter;
use std::path::Path;

use super::Import;
use crate::disk::{folder_of, partial_file, put_in_place};
use crate::spreadsheet::{Csv, REJECTED_COLUMN};
use crate::{Problem, Result, Watch, Workspace, store};

impl Import {
    /// Writes the rows that would be rejected as a CSV file, each with its reason, and gives their number. Once
    /// mended, that file can be imported as it is. With no such rows, nothing is written.
    pub fn save_rejected(&self, workspace: Option<&Workspace>, out: &Path, watch: &dyn Watch) -> Result<u64> {
        if out.canonicalize().is_ok_and(|out| self.source.path.canonicalize().is_ok_and(|source| source == out)) {
            return Err(Problem::input(
                format!("{} is the file that is being imported.", out.display()),
                "Choose another name for the rejected rows.",
            ));
        }
        let snapshot = workspace.map(|workspace| store::snapshot(&workspace.db)).transpose()?;
        let (mut plan, failed) = (self.plan(snapshot.as_deref())?, |error| Problem::io("write", out, &error));
        let mut file = partial_file(folder_of(out)).map_err(failed)?;
        let (mut csv, mut rejected) = (Csv::new(BufWriter::new(file.as_file_mut())).map_err(failed)?, 0);
        // A nested object's cell holds all its members already.
        let is_inner = |name: &str| {
            self.table.columns.iter().any(|outer| name.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.')))
        };
        let is_own =
            |name: &&String| !is_inner(name) || self.table.sample.iter().any(|row| row.fields.contains_key(*name));
        let columns = Vec::from_iter(self.table.columns.iter().filter(is_own).map(String::as_str));
        csv.row([&[REJECTED_COLUMN], &columns[..]].concat()).map_err(failed)?;
        self.source.read(&self.table, "Writing", watch, &mut |row| {
            let Some(reason) = plan.rejection(&row)? else { return Ok(()) };
            rejected += 1;
            let cells = columns.iter().map(|column| row.cell(Some(column))).chain(row.spill.iter().cloned());
            csv.row(std::iter::once(format!("{} {}: {reason}", self.summary.place, row.line)).chain(cells))
                .map_err(failed)
        })?;
        csv.finish().and_then(|mut out| std::io::Write::flush(&mut out)).map_err(failed)?;
        if rejected > 0 {
            put_in_place(file, out).map_err(failed)?;
        }
        Ok(rejected)
    }
}
