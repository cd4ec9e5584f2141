//! A sheet's cells, gathered into lines.

use calamine::Dimensions;

use super::damaged;
use crate::import::table::layout::Line;
use crate::import::table::{Fault, MOST_ROW_BYTES, Take, check_width, too_long};

pub(super) struct Rows<'a> {
    line: Line,
    bytes: usize,
    /// Cells that are merged down a column, the lowest first. Their text belongs to each row that they span.
    merges: Vec<Dimensions>,
    spanning: Vec<(Dimensions, String)>,
    take: Take<'a, Line>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(mut merges: Vec<Dimensions>, take: Take<'a, Line>) -> Self {
        merges.retain(|merge| merge.end.0 > merge.start.0);
        merges.sort_by_key(|merge| std::cmp::Reverse(merge.start));
        Self { line: Line::new(0, false), bytes: 0, merges, spanning: Vec::new(), take }
    }

    pub(super) fn put(&mut self, (row, column): (u32, u32), text: String) -> Result<(), Fault> {
        let number = u64::from(row) + 1;
        if text.is_empty() {
            return Ok(());
        }
        if number != self.line.number {
            let (before, was_blank) = (self.line.number, self.is_blank());
            if number < before {
                return Err(damaged("its rows are out of order"));
            }
            self.flush()?;
            (self.line, self.bytes) = (Line::new(number, was_blank || number > before + 1), 0);
        }
        self.bytes += text.len();
        if self.bytes > MOST_ROW_BYTES {
            return Err(too_long(number));
        }
        check_width(number, column as usize + 1)?;
        *self.cell(column) = text;
        Ok(())
    }

    fn cell(&mut self, column: u32) -> &mut String {
        let cells = &mut self.line.cells;
        cells.resize(cells.len().max(column as usize + 1), String::new());
        &mut cells[column as usize]
    }

    fn is_blank(&self) -> bool {
        self.line.cells.iter().all(|cell| cell.trim().is_empty())
    }

    pub(super) fn flush(&mut self) -> Result<(), Fault> {
        if self.is_blank() {
            return Ok(());
        }
        let row = (self.line.number - 1) as u32;
        self.spanning.retain(|(merge, _)| merge.end.0 >= row);
        for (merge, text) in self.spanning.clone() {
            Some(self.cell(merge.start.1))
                .filter(|cell| cell.is_empty())
                .into_iter()
                .for_each(|cell| cell.clone_from(&text));
        }
        while let Some(merge) = self.merges.pop_if(|merge| merge.start.0 <= row) {
            let text = self.line.cells.get(merge.start.1 as usize).filter(|_| merge.start.0 == row);
            self.spanning.extend(text.map(|text| (merge, text.clone())));
        }
        (self.take)(std::mem::replace(&mut self.line, Line::new(0, false)))
    }
}
