//! What the library does not tell of an ODS file: how large its sheets are before they are built, and their merged cells.

use std::io::{BufReader, Read};

use calamine::Dimensions;
use quick_xml::events::Event;

use super::{RESAVE, damaged};
use crate::import::table::Fault;

/// A sheet is held in memory as a full grid, and a few bytes can ask for a vast one.
const MOST_GRID_CELLS: u64 = 20_000_000;

/// Gives each sheet's cells that are merged down a column.
pub(super) fn survey(content: impl Read) -> Result<Vec<Vec<Dimensions>>, Fault> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let (mut earlier, mut height, mut width, mut rows, mut columns) = (0u64, 0u64, 0u64, 0u32, 0u32);
    let mut merges: Vec<Vec<Dimensions>> = Vec::new();
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(merges),
            _ => continue,
        };
        let number = |name: &str| {
            let found = tag.try_get_attribute(name).ok().flatten();
            found.map_or(1, |found| found.value.parse().unwrap_or(u32::MAX).max(1))
        };
        match tag.name().as_ref() {
            "table:table" => {
                (earlier, height, width, rows) = (earlier + height * width, 0, 0, 0);
                merges.push(Vec::new());
            }
            "table:table-row" => (rows, columns) = (rows.saturating_add(number("table:number-rows-repeated")), 0),
            "table:table-cell" | "table:covered-table-cell" => {
                let (start, spanned) = ((rows.saturating_sub(1), columns), number("table:number-rows-spanned") - 1);
                if let Some(sheet) = merges.last_mut().filter(|_| spanned > 0) {
                    sheet.push(Dimensions::new(start, (start.0.saturating_add(spanned), columns)));
                }
                columns = columns.saturating_add(number("table:number-columns-repeated"));
                let is_content = |name: &str| name.contains("value") || name.contains("formula");
                if tag.attributes().flatten().any(|found| is_content(found.key.as_ref())) {
                    (height, width) = (rows.into(), width.max(columns.into()));
                }
            }
            _ => {}
        }
        if earlier.saturating_add(height * width) > MOST_GRID_CELLS {
            let cause = format!("has more than the limit of {} million cells", MOST_GRID_CELLS / 1_000_000);
            return Err(Fault::Whole { cause, remedy: RESAVE });
        }
    }
}
