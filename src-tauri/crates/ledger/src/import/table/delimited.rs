//! CSV and its relatives (RFC 4180).
//!
//! The usual libraries forgive a quote that is never closed, and so fold the following rows into one cell without
//! a word. A sealed row cannot be taken back, so this reader refuses instead.

use super::layout::Line;
use super::text::Lines;
use super::{Fault, MOST_ROW_BYTES, Take, check_width, too_long};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const SAMPLE_LINES: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    separator: char,
    /// The first line is `sep=`.
    is_declared: bool,
}

impl Dialect {
    /// Picks the separator that gives a line of names, and splits the most lines alike.
    pub(super) fn of(start: &str) -> Self {
        let first = start.lines().next().unwrap_or_default().trim_matches('"').to_lowercase();
        if let Some(separator) = first.strip_prefix("sep=").and_then(|rest| rest.chars().next()) {
            return Self { separator, is_declared: true };
        }
        let score = |dialect: &Self| {
            let mut bytes = start.as_bytes();
            let mut lines = Lines::new(&mut bytes);
            let rows =
                Vec::from_iter(std::iter::from_fn(|| dialect.next(&mut lines).ok().flatten()).take(SAMPLE_LINES));
            // In lines and not in rows, since a wrong separator makes many rows of one that has line breaks in it.
            let height = |row: &Line| 1 + row.cells.iter().map(|cell| cell.matches('\n').count()).sum::<usize>();
            let alike = |width| {
                rows.iter().filter(|row| row.cells.len() == width && row.fault.is_none()).map(height).sum::<usize>()
            };
            let width = rows.iter().map(|row| row.cells.len()).max_by_key(|width| (*width > 1, alike(*width), *width));
            let width = width.filter(|width| *width > 1)?;
            let first_alike = rows.iter().position(|row| row.cells.len() == width)?;
            // Decimal commas split every row alike too, but they leave the header whole.
            let has_names = rows[..=first_alike].iter().any(|row| row.cells.len() >= width && row.has_no_values());
            let has_rival = |row: &Line| row.cells.iter().filter(|cell| cell.contains([';', '\t', '|'])).count() > 0;
            Some((has_names && !has_rival(&rows[first_alike]), alike(width), width))
        };
        let candidates = SEPARATORS.into_iter().rev().map(|separator| Self { separator, is_declared: false });
        candidates.max_by_key(score).unwrap_or(Self { separator: ',', is_declared: false })
    }

    pub(super) fn read(&self, lines: &mut Lines<'_>, take: Take<'_, Line>) -> Result<(), Fault> {
        if self.is_declared {
            lines.next()?;
        }
        while let Some(line) = self.next(lines)? {
            check_width(line.number, line.cells.len())?;
            take(line)?;
        }
        Ok(())
    }

    /// The next row that is not blank.
    fn next(&self, lines: &mut Lines<'_>) -> Result<Option<Line>, Fault> {
        let mut after_gap = false;
        while let Some(text) = lines.next()? {
            let mut line = Line::new(lines.number, after_gap);
            self.split(text, lines, &mut line)?;
            if line.cells.iter().any(|cell| !cell.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty()) {
                if lines.number > line.number && line.cells.len() > 2 {
                    self.look_for_folded_rows(&mut line)?;
                }
                return Ok(Some(line));
            }
            after_gap = true;
        }
        Ok(None)
    }

    /// Two ditto marks in a column read as one quoted cell, which holds all that lies between them.
    fn look_for_folded_rows(&self, line: &mut Line) -> Result<(), Fault> {
        let (per_row, edges) = (line.cells.len() - 1, [self.separator, '\r', '\n']);
        for (place, cell) in (1..).zip(&line.cells) {
            let separators = |text: &str| text.matches(self.separator).count();
            let breaks = cell.matches('\n').count();
            let is_whole_rows = breaks > 0 && separators(cell) == breaks * per_row;
            if is_whole_rows && cell.starts_with(edges) && cell.ends_with(edges) {
                let cause = format!("cell {place} is a lone quote mark, as for \"ditto\"");
                return Err(Fault::At { line: line.number, cause, remedy: "Write out the value in each such cell." });
            }
            line.looks_folded |= is_whole_rows || cell.lines().skip(1).any(|text| separators(text) == per_row);
        }
        Ok(())
    }

    /// Splits the row that starts with `text`, taking more lines while a quote is open.
    fn split(&self, mut text: String, lines: &mut Lines<'_>, line: &mut Line) -> Result<(), Fault> {
        const REMEDY: &str = "Close the quote. A quote inside a quoted cell is written twice.";
        let separator = self.separator;
        let cell_end = |text: &str, at: usize| {
            let end = match separator.is_ascii() {
                true => memchr::memchr3(separator as u8, b'\r', b'\n', &text.as_bytes()[at..]),
                false => text[at..].find([separator, '\r', '\n']),
            };
            end.map_or(text.len(), |end| at + end)
        };
        let mut at = 0;
        loop {
            let (begin, place) = (at, line.cells.len() + 1);
            let indent = text[at..].len() - text[at..].trim_start_matches(' ').len();
            if text[at + indent..].starts_with('"') {
                let (opened, start) = (lines.number, at + indent + 1);
                let unclosed = |how| Fault::At {
                    line: opened,
                    cause: format!("the quote that opens cell {place} {how}"),
                    remedy: REMEDY,
                };
                at = start;
                let close = loop {
                    match text[at..].find('"').map(|quote| at + quote) {
                        Some(quote) if text[quote + 1..].starts_with('"') => at = quote + 2,
                        Some(quote) => break quote,
                        None if text.len() > MOST_ROW_BYTES => return Err(too_long(opened)),
                        None => {
                            at = text.len();
                            text += &lines.next()?.ok_or_else(|| unclosed("is never closed".to_owned()))?;
                        }
                    }
                };
                at = cell_end(&text, close + 1);
                if text[close + 1..at].trim().is_empty() {
                    line.cells.push(text[start..close].replace("\"\"", "\""));
                } else if lines.number > opened {
                    return Err(unclosed(format!("closes in the middle of a cell, on line {}", lines.number)));
                } else {
                    // `"A" check` is text that happens to start with a quote. Anything else was meant to be quoted.
                    let is_plain = !text[start..close].contains(separator) && !text[close + 1..at].contains('"');
                    let fault = || format!("The quote that opens cell {place} closes in the middle of it. {REMEDY}");
                    line.fault = line.fault.take().or((!is_plain).then(fault));
                    line.cells.push(text[begin..at].to_owned());
                }
            } else {
                at = cell_end(&text, at);
                line.cells.push(text[begin..at].to_owned());
            }
            if !text[at..].starts_with(separator) {
                line.is_ended = at < text.len();
                return Ok(());
            }
            at += separator.len_utf8();
        }
    }
}
