//! A web page's tables, laid out as one sheet. Many trackers export such a page under the name of a workbook.

use calamine::Dimensions;
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::rows::Rows;
use crate::Watch;
use crate::import::table::layout::Line;
use crate::import::table::{Fault, Take, check_width};
use crate::watch::step;

const OPENINGS: &[&str] = &["!doctype", "html", "head", "meta", "style", "body", "table"];
/// Their text is not shown.
const UNSEEN: &[&str] = &["script", "style", "title"];
const BLOCKS: &[&str] = &["p", "div", "center", "pre", "hr", "ul", "ol", "li", "h1", "h2", "h3", "h4", "h5", "h6"];
/// Any other tag in a cell may be text whose `<` the exporter did not escape, and would be lost.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "big", "button", "code", "em", "font", "form", "i", "label", "mark", "nobr", "o:p",
    "small", "span", "strong", "sub", "sup", "time", "tt", "u", "wbr",
];

pub(crate) struct WebPage {
    cells: Vec<((u32, u32), String)>,
    merges: Vec<Dimensions>,
}

impl WebPage {
    /// `start` is the first part of a file's text.
    pub(crate) fn is_one(start: &str) -> bool {
        let Some(start) = start.trim_start().strip_prefix('<').map(str::to_lowercase) else { return false };
        let has_rows = ["<tr>", "<tr "].iter().any(|row| start.contains(row));
        OPENINGS.iter().any(|tag| start.starts_with(tag)) || (has_rows && start.contains("<table"))
    }

    pub(in crate::import::table) fn open(text: &str, watch: &dyn Watch) -> Result<Self, Fault> {
        let (mut emitter, mut layout) = (DefaultEmitter::default(), Layout::default());
        emitter.naively_switch_states(true);
        for (count, Ok(token)) in (0..).zip(Tokenizer::new_with_emitter(text, emitter)) {
            step(watch, "Reading", count, 0)?;
            match token {
                Token::StartTag(tag) => layout.start(&tag)?,
                Token::EndTag(tag) => layout.end(&String::from_utf8_lossy(&tag.name))?,
                Token::String(text) => layout.write(&String::from_utf8_lossy(&text)),
                _ => {}
            }
        }
        if layout.depth > 0 {
            let cause = "is a web page that ends inside a table".into();
            return Err(Fault::Whole { cause, remedy: "It seems to be cut short. Export it again." });
        }
        if layout.cells.is_empty() {
            let remedy =
                "It may be a sign-in page, or the frame of a saved workbook. Export the records as CSV or XLSX.";
            return Err(Fault::Whole { cause: "is a web page with no table".into(), remedy });
        }
        layout.put_loose_text();
        Ok(Self { cells: layout.cells, merges: layout.merges })
    }

    pub(in crate::import::table) fn read(
        &self,
        stage: &'static str,
        watch: &dyn Watch,
        take: Take<'_, Line>,
    ) -> Result<(), Fault> {
        let mut rows = Rows::new(self.merges.clone(), take);
        for (done, (place, text)) in (0..).zip(&self.cells) {
            step(watch, stage, done, self.cells.len() as u64)?;
            rows.put(*place, text.clone())?;
        }
        rows.flush()
    }
}

#[derive(Default)]
struct Layout {
    cells: Vec<((u32, u32), String)>,
    merges: Vec<Dimensions>,
    /// How many tables are open.
    depth: usize,
    row: u32,
    /// The next free column, while a row is open.
    column: Option<u32>,
    /// For each column, the place in `merges` of the last cell that reaches down it.
    covers: Vec<Option<usize>>,
    cell: Option<(u32, String)>,
    /// What stands outside any cell, such as titles and footers.
    loose: String,
    is_unseen: bool,
    /// The row holds a table, so it only arranges the page, and may hold nothing else.
    is_a_frame: bool,
}

impl Layout {
    fn start(&mut self, tag: &StartTag<()>) -> Result<(), Fault> {
        let name = String::from_utf8_lossy(&tag.name);
        let attribute = |name: &str| tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value));
        let span = |name| attribute(name).and_then(|span| span.trim().parse().ok()).unwrap_or(1u32).max(1);
        let swallows_a_tag = tag.attributes.keys().any(|name| name.contains(&b'<'));
        match &*name {
            _ if self.cell.is_some() && swallows_a_tag => return Err(self.stray(&name)),
            "table" => self.start_table()?,
            "tr" => {
                self.end_row()?;
                self.column = Some(0);
            }
            "td" | "th" => self.start_cell(span("rowspan"), span("colspan"))?,
            "thead" | "tbody" | "tfoot" => self.end_rows()?,
            "br" => self.text().push('\n'),
            "img" => self.write(&attribute("alt").unwrap_or_default()),
            "input" => match attribute("type").unwrap_or_default().to_lowercase().as_str() {
                "checkbox" | "radio" => self.write(if attribute("checked").is_some() { "TRUE" } else { "FALSE" }),
                "hidden" | "button" | "submit" => {}
                _ => self.write(&attribute("value").unwrap_or_default()),
            },
            name if UNSEEN.contains(&name) => self.is_unseen = true,
            name if BLOCKS.contains(&name) => self.end_line(),
            name if self.cell.is_some() && !INLINE.contains(&name) => return Err(self.stray(name)),
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str) -> Result<(), Fault> {
        match name {
            "table" if self.depth > 0 => {
                self.end_rows()?;
                self.depth -= 1;
                self.row += 1;
                self.is_a_frame = self.depth > 0;
            }
            "thead" | "tbody" | "tfoot" => self.end_rows()?,
            "tr" => self.end_row()?,
            "td" | "th" => self.end_cell()?,
            "caption" if self.column.is_none() => self.put_loose_text(),
            _ if UNSEEN.contains(&name) => self.is_unseen = false,
            _ if BLOCKS.contains(&name) => self.end_line(),
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self) -> &mut String {
        self.cell.as_mut().map_or(&mut self.loose, |(_, text)| text)
    }

    /// As a browser shows it: any run of white space is one space.
    fn write(&mut self, words: &str) {
        if self.is_unseen {
            return;
        }
        let text = self.text();
        for character in words.chars() {
            if !character.is_ascii_whitespace() {
                text.push(character);
            } else if !text.ends_with([' ', '\n']) {
                text.push(' ');
            }
        }
    }

    fn end_line(&mut self) {
        let text = self.text();
        if !text.ends_with('\n') {
            text.push('\n');
        }
    }

    fn start_table(&mut self) -> Result<(), Fault> {
        if self.is_a_frame && self.cell.is_some() || self.cells.last().is_some_and(|((row, _), _)| *row == self.row) {
            return Err(self.nested());
        }
        if let Some((_, heading)) = self.cell.take() {
            self.loose.push_str(&heading);
        }
        self.end_rows()?;
        self.put_loose_text();
        self.depth += 1;
        Ok(())
    }

    fn start_cell(&mut self, rows: u32, columns: u32) -> Result<(), Fault> {
        self.end_cell()?;
        let mut column = self.column.unwrap_or(0);
        let is_covered = |cover: &Option<usize>| cover.is_some_and(|merge| self.merges[merge].end.0 >= self.row);
        while self.covers.get(column as usize).is_some_and(is_covered) {
            column += 1;
        }
        let end = column.saturating_add(columns);
        check_width(u64::from(self.row) + 1, end as usize)?;
        if rows > 1 {
            self.covers.resize(self.covers.len().max(end as usize), None);
            self.covers[column as usize..end as usize].fill(Some(self.merges.len()));
            self.merges.push(Dimensions::new((self.row, column), (self.row.saturating_add(rows - 1), column)));
        }
        (self.column, self.cell) = (Some(end), Some((column, String::new())));
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), Fault> {
        let Some((column, text)) = self.cell.take() else { return Ok(()) };
        match tidy(&text) {
            text if text.is_empty() => {}
            _ if self.is_a_frame => return Err(self.nested()),
            text => self.cells.push(((self.row, column), text)),
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Fault> {
        self.end_cell()?;
        self.row += u32::from(self.column.take().is_some());
        self.is_a_frame = false;
        Ok(())
    }

    /// No cell reaches below its group of rows, whatever it claims.
    fn end_rows(&mut self) -> Result<(), Fault> {
        self.end_row()?;
        for merge in self.covers.drain(..).flatten() {
            let last = &mut self.merges[merge].end.0;
            *last = self.row.saturating_sub(1).min(*last);
        }
        Ok(())
    }

    fn put_loose_text(&mut self) {
        for line in tidy(&std::mem::take(&mut self.loose)).lines().filter(|line| !line.is_empty()) {
            self.cells.push(((self.row, 0), line.to_owned()));
            self.row += 1;
        }
    }

    fn nested(&self) -> Fault {
        self.fault("a table stands inside a row that holds other cells".to_owned())
    }

    fn stray(&self, tag: &str) -> Fault {
        let tag: String = tag.chars().take(30).collect();
        self.fault(format!("a cell holds \"<{tag}\", which may be either text or markup"))
    }

    fn fault(&self, cause: String) -> Fault {
        let remedy = "This file is a web page. Export the records as CSV or XLSX.";
        Fault::At { line: u64::from(self.row) + 1, cause, remedy }
    }
}

fn tidy(text: &str) -> String {
    Vec::from_iter(text.trim().lines().map(str::trim)).join("\n").replace('\u{a0}', " ")
}
