//! CSV and its relatives (RFC 4180).
//!
//! The usual libraries forgive a quote that is never closed, and so fold the following rows into one cell without
//! a word. A sealed row cannot be taken back, so this reader refuses instead.

use std::collections::HashSet;
use std::io::BufRead;

use super::{Fault, Lines, MOST_ROW_BYTES, Row, check_width, too_long};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const SAMPLE_ROWS: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    separator: char,
    header_line: u64,
    /// Lines of text above the header, other than `sep=`.
    titles: usize,
}

impl Layout {
    /// Picks the separator that splits the most rows alike, and the first row that is wide enough to be a header.
    pub(super) fn of(start: &str) -> Self {
        let named = start.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.chars().next());
        let candidates = named.map_or(SEPARATORS.to_vec(), |separator| vec![separator]);
        let judged = candidates.into_iter().rev().map(|separator| {
            let mut lines = Lines { reader: start.as_bytes(), number: 0 };
            if named.is_some() {
                _ = lines.next();
            }
            let rows: Vec<_> =
                std::iter::from_fn(|| next_row(&mut lines, separator).ok().flatten()).take(SAMPLE_ROWS).collect();
            let alike = |width| rows.iter().filter(|(_, cells)| cells.len() == width).count();
            let width = rows
                .iter()
                .map(|(_, cells)| cells.len())
                .max_by_key(|width| (*width > 1, alike(*width), *width))
                .unwrap_or(0);
            // A title has one cell of text, or a few against many. It is only a title if a fuller row follows.
            let filled = |cells: &[String]| cells.iter().filter(|cell| !cell.trim().is_empty()).count();
            let is_title = |cells: &[String]| {
                (width > 1 && filled(cells) == 1 && (width > 2 || cells.len() == 1)) || cells.len() * 3 <= width
            };
            let titles =
                rows.iter().position(|(_, cells)| !is_title(cells)).filter(|at| at + 1 < rows.len()).unwrap_or(0);
            let header_line = rows.get(titles).map_or(1, |(line, _)| *line);
            // A line that another separator splits as it does the next line is that separator's header, and no title.
            let first_two = || start.lines().filter(|line| !line.trim().is_empty()).take(2);
            let is_header_of = |other: &char| {
                let counts = Vec::from_iter(first_two().map(|line| line.matches(*other).count()));
                *other != separator && matches!(counts[..], [header, row] if header > 0 && row >= header)
            };
            let is_plausible = titles == 0 || !SEPARATORS.iter().any(is_header_of);
            ((is_plausible, width > 1, alike(width), width), Self { separator, header_line, titles })
        });
        judged
            .max_by_key(|(score, _)| *score)
            .map_or(Self { separator: ',', header_line: 1, titles: 0 }, |(_, layout)| layout)
    }

    pub(super) fn warning(&self) -> Option<String> {
        (self.titles > 0)
            .then(|| format!("Line {} was taken as the header. The text above it is not imported.", self.header_line))
    }

    pub(super) fn read(
        &self,
        lines: &mut Lines<impl BufRead>,
        take: &mut dyn FnMut(Row) -> Result<(), Fault>,
    ) -> Result<Vec<String>, Fault> {
        while lines.number + 1 < self.header_line && lines.next()?.is_some() {}
        let Some((header_line, header)) = next_row(lines, self.separator)? else { return Ok(Vec::new()) };
        check_width(header_line, header.len())?;
        let columns = distinct_names(&header);
        // Separators at the end of a line add cells with nothing in them. Those may come and go.
        let used = |cells: &[String]| cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1);
        while let Some((line, cells)) = next_row(lines, self.separator)? {
            if used(&cells) > columns.len() || cells.len() < used(&header) {
                let cause = format!(
                    "the row has {} cells, and the header on line {header_line} has {}",
                    cells.len(),
                    columns.len()
                );
                let remedy = match cells.len() > columns.len() {
                    true => "Put double quotes around any cell that holds the separator.",
                    false => {
                        "Complete the row, or remove it if it is a note or a total. If it is the last, the file may be cut short."
                    }
                };
                return Err(Fault::At { line, cause, remedy });
            }
            let is_a_row = |line: &str| line.matches(self.separator).count() + 1 == columns.len();
            let looks_folded = columns.len() > 2 && cells.iter().any(|cell| cell.lines().skip(1).any(is_a_row));
            let cells = columns
                .iter()
                .zip(&header)
                .zip(cells)
                .filter(|((_, name), cell)| !name.trim().is_empty() || !cell.is_empty());
            take(Row {
                line,
                looks_folded,
                fields: cells.map(|((column, _), cell)| (column.clone(), cell.into())).collect(),
            })?;
        }
        Ok(columns)
    }
}

/// Every cell needs a name of its own, or one would overwrite another.
fn distinct_names(header: &[String]) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |(place, cell): (usize, &String)| {
        let base = if cell.trim().is_empty() { format!("Column {}", place + 1) } else { cell.trim().to_owned() };
        let mut names = std::iter::once(base.clone()).chain((2..).map(|copy| format!("{base} ({copy})")));
        names.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    header.iter().enumerate().map(name).collect()
}

/// The next row that is not blank, and the line that it starts on.
fn next_row(lines: &mut Lines<impl BufRead>, separator: char) -> Result<Option<(u64, Vec<String>)>, Fault> {
    while let Some(text) = lines.next()? {
        let line = lines.number;
        let cells = split(text, lines, separator)?;
        if cells.iter().any(|cell| !cell.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty()) {
            return Ok(Some((line, cells)));
        }
    }
    Ok(None)
}

/// Splits the row that starts with `text`, taking more lines while a quote is open.
fn split(mut text: String, lines: &mut Lines<impl BufRead>, separator: char) -> Result<Vec<String>, Fault> {
    const REMEDY: &str = "Close the quote. A quote inside a quoted cell is written twice.";
    let (mut cells, mut at) = (Vec::new(), 0);
    loop {
        let cell_end =
            |text: &str, from: usize| text[from..].find([separator, '\r', '\n']).map_or(text.len(), |end| from + end);
        let indent = text[at..].len() - text[at..].trim_start_matches(' ').len();
        if text[at + indent..].starts_with('"') {
            let (opened, start) = (lines.number, at + indent + 1);
            at = start;
            let close = loop {
                match text[at..].find('"').map(|quote| at + quote) {
                    Some(quote) if text[quote + 1..].starts_with('"') => at = quote + 2,
                    Some(quote) => break quote,
                    None if text.len() > MOST_ROW_BYTES => return Err(too_long(opened)),
                    None => {
                        at = text.len();
                        let cause = format!("the quote that opens cell {} is never closed", cells.len() + 1);
                        text += &lines.next()?.ok_or(Fault::At { line: opened, cause, remedy: REMEDY })?;
                    }
                }
            };
            at = cell_end(&text, close + 1);
            if !text[close + 1..at].trim().is_empty() {
                let cause = format!(
                    "the quote that opens cell {} closes in the middle of a cell, on line {}",
                    cells.len() + 1,
                    lines.number
                );
                return Err(Fault::At { line: opened, cause, remedy: REMEDY });
            }
            cells.push(text[start..close].replace("\"\"", "\""));
        } else {
            let end = cell_end(&text, at);
            cells.push(text[at..end].to_owned());
            at = end;
        }
        if !text[at..].starts_with(separator) {
            return Ok(cells);
        }
        at += separator.len_utf8();
    }
}
