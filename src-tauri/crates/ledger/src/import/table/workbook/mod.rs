//! XLSX, XLS and ODS workbooks, and web pages, as sheets of lines.

mod cells;
mod ods;
mod rows;
mod web_page;

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use calamine::{DataRef, Dimensions, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx};
use zip::ZipArchive;

use self::cells::shown;
use self::rows::Rows;
pub(super) use self::web_page::WebPage;
use super::layout::Line;
use super::{Fault, Take};
use crate::Watch;
use crate::watch::step;

const MOST_UNPACKED_BYTES: u64 = 1 << 30;
const RESAVE: &str = "Open it in a spreadsheet, and save it as XLSX or CSV.";

type Bytes = Cursor<Arc<[u8]>>;

pub(super) fn has_magic(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0])
}

pub(super) struct Workbook {
    reader: Mutex<Sheets<Bytes>>,
    ods_merges: Vec<Vec<Dimensions>>,
    /// Each sheet's name, and whether it is hidden.
    pub(super) sheets: Vec<(String, bool)>,
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    match error.to_string() {
        cause if cause.contains("password") => {
            Fault::Whole { cause: "is protected by a password".into(), remedy: "Save a copy without the password." }
        }
        cause => Fault::Whole { cause: format!("cannot be read as a workbook ({cause})"), remedy: RESAVE },
    }
}

/// The library can panic on a malformed file, and that is the file's fault.
fn guarded<T>(read: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("it is malformed")))
}

impl Workbook {
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, Fault> {
        let is_zip = bytes.starts_with(b"PK");
        let bytes = Cursor::new(Arc::<[u8]>::from(bytes));
        let mut ods_merges = Vec::new();
        let reader = guarded(|| {
            if !is_zip {
                // An XLSX file with a password is wrapped in the older format's container.
                let cause = |error| match Xlsx::new(bytes.clone()) {
                    Err(locked @ calamine::XlsxError::Password) => damaged(locked),
                    _ => damaged(error),
                };
                return Xls::new(bytes.clone()).map(Sheets::Xls).map_err(cause);
            }
            let mut archive = ZipArchive::new(bytes.clone()).map_err(damaged)?;
            check_unpacked_size(&mut archive)?;
            if let Ok(content) = archive.by_name("content.xml") {
                ods_merges = ods::survey(content)?;
                return Ods::new(bytes).map(Sheets::Ods).map_err(damaged);
            }
            if !archive.file_names().flatten().any(|name| name.to_lowercase().ends_with("workbook.xml")) {
                let remedy = "If it holds files of records, unpack it. If it is a spreadsheet, save it as XLSX or CSV.";
                return Err(Fault::Whole {
                    cause: "is an archive, and not a workbook that Tailproof reads".into(),
                    remedy,
                });
            }
            Xlsx::new(bytes).map(Sheets::Xlsx).map_err(damaged)
        })?;
        let sheets = reader.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let sheets = sheets.map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect();
        Ok(Self { reader: Mutex::new(reader), ods_merges, sheets })
    }

    /// Programs that write a workbook seldom work out its formulas.
    pub(super) fn first_formula_without_a_result(&self, sheet: usize) -> Result<Option<u32>, Fault> {
        let Sheets::Xlsx(book) = &mut *self.reader.lock().unwrap_or_else(PoisonError::into_inner) else {
            return Ok(None);
        };
        let mut cells = book.worksheet_cells_reader(&self.sheets[sheet].0).map_err(damaged)?;
        // A formula that cannot be parsed does the import no harm.
        while let Ok(Some(cell)) = guarded(|| cells.next_cell_with_formula().map_err(damaged)) {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                return Ok(Some(cell.pos.0 + 1));
            }
        }
        Ok(None)
    }

    pub(super) fn read(
        &self,
        sheet: usize,
        stage: &'static str,
        watch: &dyn Watch,
        take: Take<'_, Line>,
    ) -> Result<(), Fault> {
        let (name, mut reader) = (&self.sheets[sheet].0, self.reader.lock().unwrap_or_else(PoisonError::into_inner));
        let merged = match &mut *reader {
            Sheets::Xlsx(book) => guarded(|| book.merge_cells_by_sheet_name(name).map_err(damaged))?,
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(name).map_err(damaged)?,
            _ => self.ods_merges.get(sheet).cloned().unwrap_or_default(),
        };
        let mut rows = Rows::new(merged, take);
        if let Sheets::Xlsx(book) = &mut *reader {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            let total = cells.dimensions().end.0.into();
            while let Some((cell, style)) = guarded(|| cells.next_cell_with_style_id().map_err(damaged))? {
                let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                let text = shown(&cell.get_value().clone().into(), format.map_or("", |format| &format.format_code));
                step(watch, stage, cell.get_position().0.into(), total)?;
                rows.put(cell.get_position(), text)?;
            }
        } else {
            let range = guarded(|| reader.worksheet_range(name).map_err(damaged))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                step(watch, stage, row as u64, range.height() as u64)?;
                rows.put((top + row as u32, left + column as u32), shown(value, ""))?;
            }
        }
        rows.flush()
    }
}

fn check_unpacked_size(archive: &mut ZipArchive<Bytes>) -> Result<(), Fault> {
    let cause = format!("unpacks to more than the limit of {} GiB", MOST_UNPACKED_BYTES >> 30);
    let too_large = Fault::Whole { cause, remedy: "Save the records as CSV, which has a higher limit." };
    let stated = (0..archive.len()).filter_map(|place| archive.by_index_data(place).ok().map(|part| part.size()));
    if stated.fold(0, u64::saturating_add) > MOST_UNPACKED_BYTES {
        return Err(too_large);
    }
    // The sizes that an archive states can be false.
    let mut left = MOST_UNPACKED_BYTES;
    for place in 0..archive.len() {
        let part = archive.by_index(place).map_err(damaged)?;
        match left.checked_sub(io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?) {
            Some(rest) => left = rest,
            None => return Err(too_large),
        }
    }
    Ok(())
}
