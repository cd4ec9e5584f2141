//! A file of records, read as rows with named cells. It is streamed, so its size does not matter.

mod decode;
mod delimited;
mod json_lines;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use tailproof_proof::record::{Fields, field_text};
use tailproof_proof::{Sha384, Sha384Stream};

use crate::watch::WatchedReader;
use crate::{Problem, Result, Watch};

/// Well above any real row, and well below what a bundle's reader takes.
const MOST_ROW_BYTES: usize = 4 << 20;
const MOST_COLUMNS: usize = 2000;

pub(crate) struct Row {
    /// The line of the file that the row starts on, from 1.
    pub(crate) line: u64,
    pub(crate) fields: Fields,
    /// A quoted cell holds what looks like another row, as happens between two ditto marks.
    pub(crate) looks_folded: bool,
}

impl Row {
    pub(crate) fn cell(&self, column: Option<&str>) -> String {
        column.and_then(|column| self.fields.get(column)).map(field_text).unwrap_or_default()
    }
}

/// Why a file cannot be read as a table.
enum Fault {
    At { line: u64, cause: String, remedy: &'static str },
    Io(io::Error),
    Other(Problem),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

enum Format {
    Delimited(delimited::Layout),
    JsonLines,
}

pub(crate) struct Table {
    path: PathBuf,
    pub(crate) name: String,
    pub(crate) sha384: Sha384,
    size: u64,
    encoding: &'static Encoding,
    format: Format,
    pub(crate) warnings: Vec<String>,
}

impl Table {
    pub(crate) fn open(path: &Path, watch: &dyn Watch) -> Result<Self> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let survey = decode::survey(path, &name, watch)?;
        let is_json = path
            .extension()
            .is_some_and(|ending| ["jsonl", "ndjson", "json"].iter().any(|json| ending.eq_ignore_ascii_case(json)));
        let mut warnings = Vec::from_iter(survey.warning);
        let format = if is_json || survey.start.trim_start().starts_with('{') {
            Format::JsonLines
        } else {
            let layout = delimited::Layout::of(&survey.start);
            warnings.extend(layout.warning());
            Format::Delimited(layout)
        };
        Ok(Self {
            path: path.to_owned(),
            name,
            sha384: survey.sha384,
            size: survey.size,
            encoding: survey.encoding,
            format,
            warnings,
        })
    }

    /// Shows `take` each row, and gives the column names in the file's order.
    pub(crate) fn read(
        &self,
        stage: &'static str,
        watch: &dyn Watch,
        take: &mut dyn FnMut(Row) -> Result<()>,
    ) -> Result<Vec<String>> {
        let mut read = || {
            let mut bytes = Sha384Stream::new(WatchedReader::new(File::open(&self.path)?, watch, stage, self.size));
            let text = DecodeReaderBytesBuilder::new()
                .encoding(Some(self.encoding))
                .bom_override(true)
                .strip_bom(true)
                .build(&mut bytes);
            let mut lines = Lines { reader: BufReader::with_capacity(64 << 10, text), number: 0 };
            let mut take = |row| take(row).map_err(Fault::Other);
            let columns = match &self.format {
                Format::Delimited(layout) => layout.read(&mut lines, &mut take)?,
                Format::JsonLines => json_lines::read(&mut lines, &mut take)?,
            };
            drop(lines);
            Ok((columns, bytes.finish()?.0))
        };
        match read() {
            Ok((columns, digest)) if digest == self.sha384 => Ok(columns),
            Ok(_) => Err(Problem::input(
                format!("{} changed while it was being read.", self.name),
                "Nothing was imported. Try again.",
            )),
            Err(Fault::At { line, cause, remedy }) => Err(Problem::input(
                format!("{}, line {line}: {cause}.", self.name),
                format!("{remedy} Nothing was imported."),
            )),
            Err(Fault::Io(error)) => Err(Problem::io("read", &self.path, &error)),
            Err(Fault::Other(problem)) => Err(problem),
        }
    }
}

/// Lines that end in LF, CRLF or CR, counted as an editor counts them.
struct Lines<R> {
    reader: R,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    /// The next line, with its ending.
    fn next(&mut self) -> Result<Option<String>, Fault> {
        let mut line = Vec::new();
        self.number += 1;
        while line.len() <= MOST_ROW_BYTES {
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            let length = end.map_or(buffer.len(), |end| end + 1);
            line.extend(&buffer[..length]);
            self.reader.consume(length);
            if line.last() == Some(&b'\r') && self.reader.fill_buf()?.first() == Some(&b'\n') {
                self.reader.by_ref().take(1).read_to_end(&mut line)?;
            }
            if line.contains(&0) {
                return Err(Fault::At {
                    line: self.number,
                    cause: "it holds a NUL byte, which no text does".into(),
                    remedy: "The file is damaged. Export it again.",
                });
            }
            if end.is_some() || length == 0 {
                return Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()));
            }
        }
        Err(too_long(self.number))
    }
}

fn too_long(line: u64) -> Fault {
    let cause = format!("the row is over the limit of {} MiB", MOST_ROW_BYTES >> 20);
    Fault::At { line, cause, remedy: "Check that this is a file of records, and that no quote is left open." }
}

fn check_width(line: u64, columns: usize) -> Result<(), Fault> {
    let cause = format!("there are more than {MOST_COLUMNS} columns");
    (columns <= MOST_COLUMNS).then_some(()).ok_or(Fault::At {
        line,
        cause,
        remedy: "Check that this is a file of records.",
    })
}
