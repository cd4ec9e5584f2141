//! Two years of records from a made-up Part 135 operator, as CSV files that Tailproof imports like any others.
//!
//! The operation is simulated a day at a time, so times, cycles and references agree across the files.
//!
//! People, serials, part and certificate numbers, directives and bulletins are all fictitious. The aircraft types and
//! airports are real, but their figures are rough and of no use for flying or maintenance.

mod airports;
mod book;
mod defects;
mod directives;
mod fleet;
mod flights;
mod inspections;
mod loading;
mod operation;
mod people;
mod repairs;
mod safety;
mod shop;
mod stories;
mod training;
mod units;
mod workspace;

pub use fleet::{Aircraft, FLEET};
pub use workspace::{create_workspace, write_files};

/// The operator's name.
pub const OPERATOR: &str = "Sample Air Charter (made-up data)";

/// The first column of every file. Its values are unique within the file.
pub const ID_COLUMN: &str = "Record No";

/// One export. Its columns begin with [`ID_COLUMN`], `Aircraft` or `Crew member`, `Date` and `Description`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SampleFile {
    /// The import order and record type, as in `01-flight_log.csv` or `20-work_order.corrected.csv`.
    pub name: String,
    /// The type of every record in the file.
    pub record_type: &'static str,
    /// UTF-8, with one header row and the records in date order.
    pub csv: Vec<u8>,
}

/// The exports for the two years up to and including `today`, in import order. The same day gives the same bytes.
///
/// There is a file for each record type, and a last one that corrects three of the work orders.
pub fn files(today: jiff::civil::Date) -> Vec<SampleFile> {
    let book = operation::simulate(today);
    let mut files = book.export();
    files.push(shop::corrections(book.table(book::Kind::WorkOrder)).export(files.len() + 1, ".corrected"));
    files
}
