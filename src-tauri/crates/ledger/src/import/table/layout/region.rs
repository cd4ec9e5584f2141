//! Where one table lies among a file's lines, and how its lines become rows.

use std::collections::{BTreeMap, BTreeSet};

use super::super::Row;
use super::header::distinct_names;
use super::line::{Line, is_filled};
use crate::spreadsheet::{REJECTED_COLUMN, restore};

#[derive(Default)]
pub(crate) struct Region {
    pub(super) first: u64,
    pub(super) last: u64,
    /// The lines between those that are not rows.
    pub(super) passed: BTreeSet<u64>,
    pub(super) faults: BTreeMap<u64, String>,
    /// Each column's name, and whether the file gave it one.
    columns: Vec<(String, bool)>,
    /// It is a file of rejected rows that Tailproof wrote, so its first column is ours.
    is_mended: bool,
}

impl Region {
    /// Gives the names of the columns that have a name, or that `is_used`.
    pub(super) fn name_columns(&mut self, header: &[String], is_used: &[bool]) -> Vec<String> {
        self.is_mended = header.first().is_some_and(|name| name == REJECTED_COLUMN);
        let ours = usize::from(self.is_mended);
        let header = Vec::from_iter(header[ours..].iter().map(|name| self.text(name.clone())));
        self.columns = distinct_names(&header).into_iter().zip(header.iter().map(|name| is_filled(name))).collect();
        let listed =
            self.columns.iter().zip(&is_used[ours..]).filter(|((_, is_named), is_used)| *is_named || **is_used);
        listed.map(|((name, _), _)| name.clone()).collect()
    }

    fn text(&self, cell: String) -> String {
        if self.is_mended { restore(cell) } else { cell }
    }

    pub(crate) fn row(&self, line: Line) -> Option<Row> {
        let Line { number, cells, looks_folded, .. } = line;
        if !(self.first..=self.last).contains(&number) || self.passed.contains(&number) {
            return None;
        }
        let mut cells = cells.into_iter().skip(self.is_mended.into()).map(|cell| self.text(cell));
        let mut row = Row { line: number, looks_folded, fault: self.faults.get(&number).cloned(), ..Row::default() };
        for (name, is_named) in &self.columns {
            let cell = cells.next().unwrap_or_default();
            if *is_named || !cell.is_empty() {
                row.fields.insert(name.clone(), cell.into());
            }
        }
        row.spill = cells.collect();
        Some(row)
    }
}
