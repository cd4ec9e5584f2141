//! Finds the tables in a sheet or a delimited file, in one pass that looks a little way ahead.
//!
//! Every line that is not blank ends up as a header, as a row of some table, or in a table's list of skipped lines.
//! In doubt a line is a row, where the preview shows it.

mod extras;
mod header;
mod line;
mod open;
mod region;

use self::extras::{Note, is_total};
pub(super) use self::line::Line;
use self::line::Profile;
use self::open::Open;
pub(super) use self::region::Region;
use super::{Fault, Skipped, Table};
use crate::cell::number;
use crate::import::ImportOptions;

const LOOKAHEAD: usize = 80;
const MOST_TABLES: usize = 1000;
/// How many lines of titles may stand between one table and the next.
const MOST_BETWEEN: usize = 8;

pub(super) struct Finder {
    /// In text a row has a width of its own. In a sheet it has none.
    is_text: bool,
    header_row: Option<u64>,
    all_rows: bool,
    ahead: std::collections::VecDeque<Line>,
    open: Option<Open>,
    titles: Vec<String>,
    skipped: Vec<Skipped>,
    tables: Vec<Table>,
}

enum Verdict {
    Row,
    Skip(&'static str),
    NextTable,
}

impl Finder {
    pub(super) fn new(is_text: bool, options: &ImportOptions) -> Self {
        Self {
            is_text,
            header_row: options.header_row,
            all_rows: options.all_rows,
            ahead: std::collections::VecDeque::with_capacity(LOOKAHEAD * 16),
            open: None,
            titles: Vec::new(),
            skipped: Vec::new(),
            tables: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, line: Line) -> Result<(), Fault> {
        self.ahead.push_back(line);
        if self.ahead.len() > LOOKAHEAD { self.step() } else { Ok(()) }
    }

    pub(super) fn finish(mut self, sheet: Option<&str>) -> Result<Vec<Table>, Fault> {
        while !self.ahead.is_empty() {
            self.step()?;
        }
        self.close()?;
        if let Some(last) = self.tables.last_mut() {
            last.skipped.append(&mut self.skipped);
        }
        let several = self.tables.len() > 1;
        for table in &mut self.tables {
            let first = table.region.as_ref().map_or(0, |region| region.first);
            let own: String = table.name.chars().take(60).collect();
            table.name = match (sheet, own.is_empty()) {
                (Some(sheet), _) if !several => sheet.to_owned(),
                (Some(sheet), true) => format!("{sheet}, from row {first}"),
                (Some(sheet), false) => format!("{sheet}, {own}"),
                (None, true) => format!("From line {first}"),
                (None, false) => own,
            };
            table.titles.extend(sheet.map(str::to_owned));
        }
        Ok(self.tables)
    }

    fn step(&mut self) -> Result<(), Fault> {
        let lines = &*self.ahead.make_contiguous();
        let verdict = match &self.open {
            None => {
                self.seek();
                return Ok(());
            }
            Some(_) if self.all_rows => Verdict::Row,
            Some(open) => judge(open, lines, self.is_text),
        };
        match verdict {
            Verdict::NextTable => self.close()?,
            Verdict::Skip(reason) => self.skip(reason),
            Verdict::Row => {
                if let Some((open, line)) = self.open.as_mut().zip(self.ahead.pop_front()) {
                    open.take(line, self.ahead.front())?;
                }
            }
        }
        Ok(())
    }

    fn skip(&mut self, reason: &'static str) {
        let Some(line) = self.ahead.pop_front() else { return };
        match &mut self.open {
            Some(open) => _ = open.region.passed.insert(line.number),
            None => self.titles.extend(line.contents().next().map(|_| line.text())),
        }
        self.skipped.push(Skipped { row: line.number, reason, text: line.text() });
    }

    /// Passes over titles, or opens a table.
    fn seek(&mut self) {
        let lines = &*self.ahead.make_contiguous();
        let given = self.header_row.filter(|_| self.tables.is_empty());
        let at = match given {
            Some(row) if lines[0].number < row => return self.skip("above the header"),
            Some(_) => 0,
            None => match header::find(lines, self.is_text) {
                // Lines that are far ahead have too few others after them to be judged by.
                Some(at) if at > LOOKAHEAD / 2 => return self.skip("a title"),
                Some(at) => at,
                // One column, or rows that do not fit any header. The first line that could be one will have to do.
                None => lines
                    .iter()
                    .position(|line| line.filled() > 1 && line.has_no_values())
                    .filter(|at| at + 1 < lines.len() && *at <= MOST_BETWEEN)
                    .unwrap_or(0),
            },
        };
        let is_free = given.is_none() && !self.all_rows;
        let below = is_free.then(|| header::with_second_row(&lines[at], &lines[at + 1..])).flatten();
        let above = (is_free && at > 0).then(|| header::with_row_above(&lines[at - 1], &lines[at])).flatten();
        let (first, last, names) = match (below, above) {
            (Some(names), _) => (at, at + 1, names),
            (None, Some(names)) => (at - 1, at, names),
            (None, None) => (at, at, lines[at].cells.clone()),
        };
        let profile = Profile::of(header::body(&lines[last + 1..]));
        (0..first).for_each(|_| self.skip("a title"));
        let header = Vec::from_iter(self.ahead.drain(..=last - first));
        if let [_, second] = &header[..] {
            self.skipped.push(Skipped { row: second.number, reason: "a second header row", text: second.text() });
        }
        let mut open = Open::new(header, names, profile, self.is_text);
        open.titles = std::mem::take(&mut self.titles);
        self.open = Some(open);
    }

    fn close(&mut self) -> Result<(), Fault> {
        self.tables.extend(self.open.take().map(|open| open.close(std::mem::take(&mut self.skipped))));
        if self.tables.len() <= MOST_TABLES {
            return Ok(());
        }
        let cause = format!("seems to hold more than {MOST_TABLES} tables");
        Err(Fault::Whole { cause, remedy: "Export the records as one table, with one line of column names." })
    }
}

/// What the first of these lines is.
fn judge(open: &Open, lines: &[Line], is_text: bool) -> Verdict {
    let line = &lines[0];
    if open.is_header_again(line) {
        return Verdict::Skip("the header again");
    }
    if is_total(line) {
        return Verdict::Skip("a total");
    }
    if open.profile.is_bare_figures(line) && line.contents().all(|(_, cell)| number(cell) == Some(0.0)) {
        return Verdict::Skip("only zeros");
    }
    if open.is_followed_by_another_aircraft(lines) {
        return Verdict::NextTable;
    }
    let note = open.note(line);
    if (note.is_some() || line.has_no_values()) && open.rows() > 0 && starts_a_table(open, lines, is_text) {
        return Verdict::NextTable;
    }
    // Only notes, totals or the header stand between here and the end of the table.
    let is_at_the_end = || {
        let next = lines[1..].iter().find(|line| open.note(line).is_none() && !is_total(line));
        next.map_or(lines.len() <= LOOKAHEAD, |next| open.is_header_again(next))
    };
    match note {
        Some(Note::Stock) => Verdict::Skip("a note"),
        Some(_) if is_at_the_end() => Verdict::Skip("a footer"),
        Some(Note::Heading) => Verdict::Skip("a heading"),
        None if lines.len() < LOOKAHEAD && open.rows() > 1 && open.profile.is_bare_figures(line) && is_at_the_end() => {
            Verdict::Skip("a total")
        }
        _ => Verdict::Row,
    }
}

/// Whether another table's header is among the first few lines, with nothing but its titles before it.
fn starts_a_table(open: &Open, lines: &[Line], is_text: bool) -> bool {
    let is_title = |line: &Line, header: &Line| {
        open.note(line).is_some() || (line.has_no_values() && line.filled() * 2 <= header.filled())
    };
    (0..lines.len().min(MOST_BETWEEN)).any(|at| {
        let (header, is_apart) = (&lines[at], lines[..=at].iter().any(|line| line.after_gap));
        let known = if lines[..at].iter().all(|line| is_title(line, header)) {
            header::usual_names(header)
        } else {
            return false;
        };
        if !(is_apart || known > 0) || !header.has_no_values() || open.is_header_again(header) {
            return false;
        }
        let rows = header::body(&lines[at + 1..]);
        let are_unlike = rows.iter().filter(|row| !open.suits(row)).count() * 2 > rows.len();
        let is_evident = || header::is_evident(&lines[at..]) || (is_apart && !open.suits(header));
        (are_unlike || known > 1) && header::fits(&lines[at..], is_text) && is_evident()
    })
}
