//! The table that is being read: what its rows look like, and which of them are uneven.

use tailproof_proof::count;

use super::super::{Fault, MOST_ROW_BYTES, SAMPLE_ROWS, Skipped, Table};
use super::extras::Note;
use super::line::{Line, Profile, is_filled};
use super::region::Region;
use crate::subject::Subject;

pub(super) struct Open {
    header: Vec<Line>,
    names: Vec<String>,
    /// How many columns have a name, and the width up to the last of them.
    named: (usize, usize),
    pub(super) profile: Profile,
    pub(super) region: Region,
    is_text: bool,
    is_used: Vec<bool>,
    rows: u64,
    sample: Vec<Line>,
    sample_bytes: usize,
    /// How many rows were taken with too few or too many separators, and the first of them.
    uneven: (u64, u64),
    pub(super) titles: Vec<String>,
}

impl Open {
    pub(super) fn new(header: Vec<Line>, names: Vec<String>, profile: Profile, is_text: bool) -> Self {
        let width = names.iter().rposition(|name| is_filled(name)).map_or(0, |last| last + 1);
        let mut region = Region::default();
        region.first = header.last().map_or(0, |line| line.number + 1);
        Self {
            named: (names.iter().filter(|name| is_filled(name)).count(), width),
            is_used: vec![false; names.len()],
            header,
            names,
            profile,
            region,
            is_text,
            rows: 0,
            sample: Vec::new(),
            sample_bytes: 0,
            uneven: (0, 0),
            titles: Vec::new(),
        }
    }

    pub(super) fn rows(&self) -> u64 {
        self.rows
    }

    /// As at the top of each page, or of each export that was pasted under the last.
    pub(super) fn is_header_again(&self, line: &Line) -> bool {
        let is_like = |header: &Line| {
            let is_same = |(place, cell): (usize, &str)| {
                header.cell(place).eq_ignore_ascii_case(cell.trim_start_matches('\u{feff}'))
            };
            line.contents().all(is_same) && line.filled() == header.filled()
        };
        self.named.0 > 1 && self.header.iter().any(is_like)
    }

    /// Whether these lines are a title that names another aircraft than this table's did, and then the header again.
    pub(super) fn is_followed_by_another_aircraft(&self, lines: &[Line]) -> bool {
        let named = |text: &str| Vec::from_iter(Subject::in_words(text).into_iter().map(|tail| tail.name));
        let is_another = || {
            let (ours, theirs) = (named(&self.titles.join(" ")), named(&lines[0].text()));
            !ours.is_empty() && !theirs.is_empty() && ours != theirs
        };
        let is_titled = !self.titles.is_empty() && self.rows > 0 && lines[0].filled() <= 2;
        is_titled && lines.iter().skip(1).take(3).any(|line| self.is_header_again(line)) && is_another()
    }

    fn is_short(&self, line: &Line) -> bool {
        self.is_text && line.cells.len() < self.named.1
    }

    pub(super) fn note(&self, line: &Line) -> Option<Note> {
        Note::of(line, &self.profile, self.named.0, self.is_short(line))
    }

    /// Whether a line has the look of this table's rows.
    pub(super) fn suits(&self, line: &Line) -> bool {
        line.used() <= self.names.len() && !self.is_short(line) && !self.profile.is_at_odds_with(line)
    }

    /// Takes a line as a row. `next` is the line after it.
    pub(super) fn take(&mut self, line: Line, next: Option<&Line>) -> Result<(), Fault> {
        let fault = if self.is_text { self.width_fault(&line, next)? } else { None };
        if let Some(fault) = line.fault.clone().or(fault) {
            self.region.faults.entry(line.number).or_insert(fault);
        } else if !self.is_text && line.used() > self.names.len() {
            self.names.resize(line.used(), String::new());
            self.is_used.resize(line.used(), false);
        }
        self.is_used.iter_mut().zip(&line.cells).for_each(|(is_used, cell)| *is_used |= !cell.is_empty());
        (self.rows, self.region.last) = (self.rows + 1, line.number);
        if self.sample.len() < SAMPLE_ROWS && self.sample_bytes < MOST_ROW_BYTES {
            self.sample_bytes += line.cells.iter().map(String::len).sum::<usize>();
            self.sample.push(line);
        }
        Ok(())
    }

    /// Some programs leave off the empty cells at the end of a row, and some add more. Such a row is taken only if
    /// nothing suggests that its cells have shifted.
    fn width_fault(&mut self, line: &Line, next: Option<&Line>) -> Result<Option<String>, Fault> {
        let (width, columns, is_short) = (line.cells.len(), self.names.len(), self.is_short(line));
        if !is_short && line.used() <= columns && width <= columns.max(self.profile.width) {
            return Ok(None);
        }
        let header_line = self.header.last().map_or(0, |header| header.number);
        let cause = format!("has {}, and the header on line {header_line} has {columns}", count(width as u64, "cell"));
        if is_short && !line.is_ended && self.uneven.0 == 0 && !self.region.faults.contains_key(&line.number) {
            let remedy = "It is the last, so the file may be cut short. Export it again, or complete the row.";
            return Err(Fault::At { line: line.number, cause: format!("the row {cause}"), remedy });
        }
        let is_its_end = |next: &&Line| {
            is_short
                && width + next.cells.len() == columns + 1
                && (self.profile.is_at_odds_with(next) || self.profile.width >= columns)
        };
        let remedy = if let Some(next) = next.filter(is_its_end) {
            let remedy = "Put double quotes around any cell that holds a line break.";
            self.region
                .faults
                .insert(next.number, format!("It seems to be the rest of line {}. {remedy}", line.number));
            remedy
        } else if line.used() > columns || (!is_short && self.profile.is_at_odds_with(line)) {
            "Put double quotes around any cell that holds the separator."
        } else if self.profile.is_at_odds_with(line) || (width == 1 && columns > 2) {
            "Complete the row, or remove it if it is a note."
        } else {
            self.uneven = (self.uneven.0 + 1, if self.uneven.0 == 0 { line.number } else { self.uneven.1 });
            return Ok(None);
        };
        Ok(Some(format!("It {cause}. {remedy}")))
    }

    pub(super) fn close(mut self, skipped: Vec<Skipped>) -> Table {
        let columns = self.region.name_columns(&self.names, &self.is_used);
        let (uneven, first) = self.uneven;
        let warning = format!(
            "The number of cells is not the header's in {}, the first on line {first}. They were matched to the columns from the left.",
            count(uneven, "row")
        );
        Table {
            name: self.titles.last().cloned().unwrap_or_default(),
            columns,
            rows: self.rows,
            sample: self.sample.into_iter().filter_map(|line| self.region.row(line)).collect(),
            titles: self.titles,
            skipped,
            warnings: Vec::from_iter((uneven > 0).then_some(warning)),
            region: Some(self.region),
            ..Table::default()
        }
    }
}
