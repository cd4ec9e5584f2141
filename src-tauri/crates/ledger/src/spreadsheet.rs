//! CSV for a spreadsheet to open. Users' text must stay text there, and never run as a formula.

use std::io::{self, Write};

use crate::cell::number;

/// The first column of a file of rejected rows. The importer knows such a file by it, and leaves it out.
pub(crate) const REJECTED_COLUMN: &str = "Why Tailproof rejected it";

pub(crate) struct Csv<W: Write>(csv::Writer<W>);

impl<W: Write> Csv<W> {
    /// Without the byte order mark, Excel takes UTF-8 for the local code page.
    pub(crate) fn new(mut out: W) -> io::Result<Self> {
        out.write_all("\u{feff}".as_bytes())?;
        Ok(Self(
            csv::WriterBuilder::new()
                .flexible(true)
                .terminator(csv::Terminator::CRLF)
                .quote_style(csv::QuoteStyle::Always)
                .from_writer(out),
        ))
    }

    pub(crate) fn row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) -> io::Result<()> {
        let guard = |cell: T| format!("{}{}", if needs_guard(cell.as_ref()) { "'" } else { "" }, cell.as_ref());
        Ok(self.0.write_record(cells.into_iter().map(guard))?)
    }

    pub(crate) fn finish(self) -> io::Result<W> {
        self.0.into_inner().map_err(|error| error.into_error())
    }
}

/// An apostrophe that is already there is guarded too, so that [`restore`] can tell the two apart.
fn needs_guard(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    let starts_a_formula = bare.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    bare.starts_with(['\t', '\r']) || (starts_a_formula && number(bare).is_none())
}

/// Undoes the guard.
pub(crate) fn restore(cell: String) -> String {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).map(str::to_owned).unwrap_or(cell)
}
