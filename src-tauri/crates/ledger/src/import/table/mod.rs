//! A file, read as one or more tables of rows with named cells.

mod decode;
mod delimited;
mod documents;
mod json;
mod json_values;
mod layout;
mod text;
mod workbook;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;
use tailproof_proof::Sha384;
use tailproof_proof::record::{Fields, field_text};
use ts_rs::TS;

pub(crate) use self::documents::{DOCUMENT_DATE, DOCUMENT_SUBJECT, Document};
pub use self::documents::{DOCUMENT_ENDINGS, is_document};
use self::layout::{Finder, Region};
use self::text::Text;
use self::workbook::{WebPage, Workbook};
use super::ImportOptions;
use crate::cell::lookup;
use crate::{Problem, Result, Watch};

/// Well above any real row, and well below what a bundle's reader takes.
pub(crate) const MOST_ROW_BYTES: usize = 4 << 20;
const MOST_COLUMNS: usize = 2000;
/// For text that is read as a stream.
const MOST_FILE_BYTES: u64 = 4 << 30;
/// For workbooks, web pages and JSON documents, which are held in memory.
const MOST_WHOLE_BYTES: u64 = 256 << 20;
const SAMPLE_ROWS: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Row {
    /// From 1: the line of a text file that the row starts on, the row of a sheet, or the place in a JSON list.
    pub(crate) line: u64,
    pub(crate) fields: Fields,
    /// Why its cells cannot be matched to the columns.
    pub(crate) fault: Option<String>,
    /// Its cells beyond the last column.
    pub(crate) spill: Vec<String>,
    /// A quoted cell holds what looks like another row, as happens between two ditto marks.
    pub(crate) looks_folded: bool,
    pub(crate) document: Option<Document>,
}

impl Row {
    pub(crate) fn cell(&self, column: Option<&str>) -> String {
        column.and_then(|column| lookup(&self.fields, column)).map(field_text).unwrap_or_default()
    }
}

/// A line that is not a record, or a file that is not a document.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Skipped {
    pub row: u64,
    /// Such as "a title" or "a total".
    pub reason: &'static str,
    /// How it begins.
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    /// It is a JSON object that holds the file's other tables.
    pub(crate) is_a_wrapper: bool,
    pub(crate) columns: Vec<String>,
    pub(crate) rows: u64,
    /// Its first rows.
    pub(crate) sample: Vec<Row>,
    /// The text above it.
    pub(crate) titles: Vec<String>,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) warnings: Vec<String>,
    /// Which sheet or JSON list it is in.
    part: usize,
    region: Option<Region>,
}

/// Why a file cannot be read as a table.
enum Fault {
    At { line: u64, cause: String, remedy: &'static str },
    Whole { cause: String, remedy: &'static str },
    Io(io::Error),
    Other(Problem),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::Other(problem)
    }
}

impl Fault {
    fn about(self, path: &Path) -> Problem {
        let name = file_name(path);
        let (message, remedy) = match self {
            Self::At { line, cause, remedy } => (format!("{name}, {} {line}: {cause}.", row_word(&name)), remedy),
            Self::Whole { cause, remedy } => (format!("{name} {cause}."), remedy),
            Self::Io(error) => return Problem::io("read", path, &error),
            Self::Other(problem) => return problem,
        };
        Problem::input(message, format!("{remedy} Nothing was imported."))
    }
}

type Take<'a, T> = &'a mut dyn FnMut(T) -> Result<(), Fault>;

enum Format {
    Delimited(Text, delimited::Dialect),
    JsonLines(Text),
    Json(json::Lists),
    Workbook(Box<Workbook>),
    WebPage(WebPage),
    Documents(Vec<Row>),
}

pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) name: String,
    /// Of the file, or of the list of documents.
    pub(crate) sha384: Sha384,
    /// The encoding that was assumed, if the file does not show its own.
    pub(crate) code_page: Option<&'static str>,
    pub(crate) warnings: Vec<String>,
    format: Format,
}

impl Source {
    /// Reads to the end, and gives the tables found, of which there is at least one.
    pub(crate) fn open(paths: &[PathBuf], options: &ImportOptions, watch: &dyn Watch) -> Result<(Self, Vec<Table>)> {
        match paths {
            [path] if !path.is_dir() && !is_document(path) => Self::open_as(path, &file_name(path), options, watch),
            _ => documents::open(paths, watch),
        }
    }

    /// Reads one file of rows, whose format goes by its contents and by `name`.
    pub(crate) fn open_as(
        path: &Path,
        name: &str,
        options: &ImportOptions,
        watch: &dyn Watch,
    ) -> Result<(Self, Vec<Table>)> {
        let open = || {
            let source = Self::sniff(path, name, options, watch)?;
            let mut tables = source.find_tables(options, watch)?;
            tables.retain(|table| table.rows > 0);
            let remedy = "It needs a line of column names, and then a line for each record.";
            if tables.is_empty() {
                Err(Fault::Whole { cause: "has no rows".into(), remedy })
            } else {
                Ok((source, tables))
            }
        };
        open().map_err(|fault: Fault| fault.about(path))
    }

    fn sniff(path: &Path, name: &str, options: &ImportOptions, watch: &dyn Watch) -> Result<Self, Fault> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err(Fault::Whole { cause: "is not a file".into(), remedy: "Name a file on a disk." });
        }
        check_size(metadata.len(), MOST_FILE_BYTES)?;
        let mut magic = Vec::new();
        File::open(path)?.take(4).read_to_end(&mut magic)?;
        let source = |sha384, format| Self {
            path: path.to_owned(),
            name: name.to_owned(),
            sha384,
            code_page: None,
            warnings: Vec::new(),
            format,
        };
        if workbook::has_magic(&magic) {
            check_size(metadata.len(), MOST_WHOLE_BYTES)?;
            let bytes = std::fs::read(path)?;
            return Ok(source(Sha384::of(&bytes), Format::Workbook(Workbook::open(bytes)?.into())));
        }
        let decoded = decode::survey(path, options.encoding.as_deref(), watch)?;
        let (text, start) = (decoded.text, decoded.start);
        let sha384 = text.sha384;
        let format = match json::Form::of(name, &start) {
            _ if WebPage::is_one(&start) => Format::WebPage(WebPage::open(&text.whole(watch)?, watch)?),
            _ if start.trim_start().get(..5).is_some_and(|tag| tag.eq_ignore_ascii_case("<?xml")) => {
                let remedy = "Open it in a spreadsheet, and save it as XLSX.";
                return Err(Fault::Whole { cause: "is XML, whatever its name says".into(), remedy });
            }
            Some(json::Form::Lines) => Format::JsonLines(text),
            Some(json::Form::Document) => Format::Json(json::Lists::open(text.whole(watch)?)?),
            None => Format::Delimited(text, delimited::Dialect::of(&start)),
        };
        Ok(Self { code_page: decoded.code_page, warnings: Vec::from_iter(decoded.warning), ..source(sha384, format) })
    }

    fn find_tables(&self, options: &ImportOptions, watch: &dyn Watch) -> Result<Vec<Table>, Fault> {
        const STAGE: &str = "Finding the table";
        match &self.format {
            Format::Delimited(text, dialect) => {
                let mut finder = Finder::new(true, options);
                text.read(STAGE, watch, |lines| dialect.read(lines, &mut |line| finder.push(line)))?;
                finder.finish(None)
            }
            Format::JsonLines(text) => {
                Ok(vec![json::describe(|take| text.read(STAGE, watch, |lines| json::read_lines(lines, take)))?])
            }
            Format::Json(lists) => lists.tables(STAGE, watch),
            Format::Workbook(workbook) => {
                let mut tables = Vec::new();
                for (part, (name, is_hidden)) in workbook.sheets.iter().cloned().enumerate() {
                    let mut finder = Finder::new(false, options);
                    workbook.read(part, STAGE, watch, &mut |line| finder.push(line))?;
                    let warning = workbook.first_formula_without_a_result(part)?.map(|row| {
                        format!("Some formulas have no stored result, the first on row {row}, and were read as empty. To get their values, open the file in a spreadsheet and save it.")
                    });
                    for mut table in finder.finish(Some(&name))? {
                        table.warnings.extend(warning.clone());
                        tables.push(Table { part, is_hidden, ..table });
                    }
                }
                Ok(tables)
            }
            Format::WebPage(page) => {
                let mut finder = Finder::new(false, options);
                page.read(STAGE, watch, &mut |line| finder.push(line))?;
                finder.finish(Some("The page"))
            }
            Format::Documents(_) => Ok(Vec::new()),
        }
    }

    pub(crate) fn holds_documents(&self) -> bool {
        matches!(self.format, Format::Documents(_))
    }

    /// Shows `take` each row of one of its tables.
    pub(crate) fn read(
        &self,
        table: &Table,
        stage: &'static str,
        watch: &dyn Watch,
        take: &mut dyn FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        let mut take = |row| take(row).map_err(Fault::Other);
        let mut take_line = |line| table.region.as_ref().and_then(|region| region.row(line)).map_or(Ok(()), &mut take);
        let read = match &self.format {
            Format::Delimited(text, dialect) => text.read(stage, watch, |lines| dialect.read(lines, &mut take_line)),
            Format::Workbook(workbook) => workbook.read(table.part, stage, watch, &mut take_line),
            Format::WebPage(page) => page.read(stage, watch, &mut take_line),
            Format::JsonLines(text) => {
                text.read(stage, watch, |lines| json::read_lines(lines, &mut |row, _| take(row)))
            }
            Format::Json(lists) => lists.read(table.part, stage, watch, &mut |row, _| take(row)),
            Format::Documents(rows) => rows.iter().cloned().try_for_each(take),
        };
        read.map_err(|fault| fault.about(&self.path))
    }
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// A file's format, as far as its name tells: "text", or the ending of a workbook, a web page or JSON.
pub(crate) fn format_of(name: &str) -> &'static str {
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    let known = ["xlsx", "xlsm", "xls", "ods", "html", "htm", "json", "jsonl", "ndjson"];
    known.into_iter().find(|known| ending.eq_ignore_ascii_case(known)).unwrap_or("text")
}

/// What a person calls the places in a file of this name.
pub(crate) fn row_word(name: &str) -> &'static str {
    if ["text", "jsonl", "ndjson"].contains(&format_of(name)) { "line" } else { "row" }
}

fn check_size(size: u64, most: u64) -> Result<(), Fault> {
    let limit = if most >= 1 << 30 { format!("{} GiB", most >> 30) } else { format!("{} MiB", most >> 20) };
    let cause = format!("is over the limit of {limit} for a file of its kind");
    (size <= most).then_some(()).ok_or(Fault::Whole { cause, remedy: "Export it in parts, such as a year at a time." })
}

fn too_long(line: u64) -> Fault {
    let cause = format!("the row, or a cell in it, is over the limit of {} MiB", MOST_ROW_BYTES >> 20);
    Fault::At { line, cause, remedy: "Check that this is a file of records, and that no quote is left open." }
}

fn check_width(line: u64, columns: usize) -> Result<(), Fault> {
    if columns <= MOST_COLUMNS {
        return Ok(());
    }
    let cause = format!("there are more than {MOST_COLUMNS} columns");
    Err(Fault::At { line, cause, remedy: "Check that this is a file of records." })
}
