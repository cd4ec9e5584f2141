//! Other systems' ledgers. `docs/other-ledgers.md` gives each one's rules, and where they come from.
//!
//! Most descriptions leave points open. Each format looks for one reading that fits the whole file, and names it.

mod airindex;
mod firsttry;
mod inquiry;
mod json;
mod merkle;
mod planeconnection;
mod spelling;
mod stamps;
mod vorion;

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;

use self::inquiry::Inquiry;
use self::json::{Document, Json};
pub use self::vorion::Keys;
use crate::audit::Policy;
use crate::bundle::{BundleError, Files};
use crate::record::Fields;
use crate::report::{Break, Integrity, Report};
use crate::{Date, Malformed, Time};

/// A ledger is read whole.
pub const MOST_LEDGER_BYTES: u64 = 256 << 20;

/// The formats that are known, for a message.
pub const KNOWN: &str = "PlaneConnection (JSON), AirIndex (a proof or a batch, in JSON), FirstTry (JSON Lines, or its export ZIP) and Vorion (a JSON list of events)";

trait Format {
    /// Its name for programs, and for people.
    fn names(&self) -> (&'static str, &'static str);

    /// Goes by the names of members alone, so that a ledger is recognised however it was altered.
    fn recognises(&self, document: &Document) -> bool;

    /// The members that it reads, of a file that is an object around its records.
    fn reads(&self) -> &'static [&'static str];

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>);
}

const FORMATS: [&dyn Format; 5] =
    [&planeconnection::PlaneConnection, &airindex::Proof, &airindex::Batch, &firsttry::FirstTry, &vorion::Vorion];

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LedgerReport {
    #[serde(flatten)]
    pub report: Report,
    /// `planeconnection`, `airindex`, `firsttry` or `vorion`.
    pub format: &'static str,
    pub vendor: &'static str,
    /// Each point that the format leaves open, and how this file settles it.
    pub reading: BTreeMap<&'static str, &'static str>,
    pub reading_in_words: String,
    pub total: u64,
    /// The records that held, before any break.
    pub checked: u64,
    /// The last hash of each chain, with spaces between, or the root of a batch: what to compare with a copy from elsewhere.
    pub head: Option<String>,
    pub signatures: Option<Signatures>,
}

#[derive(Debug, Clone, Copy, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Signatures {
    pub valid: u64,
    pub invalid: u64,
    pub unsigned: u64,
    /// Signed, but by nobody whose key was given.
    pub unknown_signer: u64,
}

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Record {
    /// From 0, in the file.
    pub position: u64,
    /// What names it in any export of its ledger.
    pub id: String,
    pub hash: String,
    /// The hash that it follows in a chain.
    pub previous: Option<String>,
    /// The aircraft that the file says it is about.
    pub subject: Option<String>,
    /// The kind of record, in the vendor's words.
    pub kind: String,
    pub date: Option<Date>,
    /// Only what its hash covers.
    pub fields: Fields,
    pub proven_at: Option<Time>,
}

impl Record {
    pub fn summary(&self) -> String {
        crate::text::shorten(&crate::record::summary(&self.fields).unwrap_or_default(), 200)
    }
}

#[non_exhaustive]
pub struct Ledger {
    pub report: LedgerReport,
    pub records: Vec<Record>,
    /// Some record's data could not be held against its hash.
    pub has_unchecked: bool,
    /// It came with files that are in no record.
    pub has_more: bool,
}

impl Ledger {
    pub fn integrity(&self, record: &Record) -> Integrity {
        let altered = self.report.report.breaks.first();
        match altered.map(|found| found.position) {
            None => Integrity::Intact,
            Some(Some(position)) if record.position == position => Integrity::Break,
            Some(Some(position)) if record.position > position && record.previous.is_some() => Integrity::AfterBreak,
            // Nothing outside the file vouches for what comes before a break.
            Some(_) => Integrity::InDoubt,
        }
    }
}

/// Checks a file of JSON, or of JSON Lines. `name` is for messages.
pub fn check(name: &str, bytes: &[u8], keys: Option<&Keys>, policy: &Policy) -> Result<Ledger, Malformed> {
    let document = Document::parse(bytes)?;
    let format = match Vec::from_iter(FORMATS.into_iter().filter(|format| format.recognises(&document)))[..] {
        [format] => format,
        [] => return Err(Malformed("it is JSON, but in none of the known formats".to_owned())),
        // One of them could be sound, and lend its verdict to the other.
        [one, other, ..] => {
            let [one, other] = [one, other].map(|format| format.names().1);
            return Err(Malformed(format!("it holds two ledgers ({one} and {other}), which no export does")));
        }
    };
    let mut inquiry = Inquiry::new(name, keys, policy, &document);
    inquiry.warn_of_unread(document.root(), format.reads());
    format.check(&document, &mut inquiry);
    Ok(inquiry.conclude(format.names()))
}

/// Whether some files are a vendor's export, and not a bundle.
pub fn is_an_export(files: &dyn Files) -> bool {
    firsttry::folder_of(files).is_some()
}

/// Checks an export that has several files.
pub fn check_export(files: &mut dyn Files, policy: &Policy) -> Result<Ledger, BundleError> {
    firsttry::check_export(files, policy)
}

/// The day that a value names, if it starts as `2026-03-15` does.
fn day(value: &Json) -> Option<Date> {
    value.text()?.get(..10)?.parse().ok()
}

/// The first of the readings that gets furthest, and its break. A reading that fits the whole file ends the search.
fn best_reading<R: Copy>(readings: &[R], first_break: impl Fn(R) -> Option<Break>) -> (R, Option<Break>) {
    let mut best = (readings[0], first_break(readings[0]));
    for reading in &readings[1..] {
        let Some(furthest) = &best.1 else { break };
        let found = first_break(*reading);
        if found.as_ref().is_none_or(|found| found.position > furthest.position) {
            best = (*reading, found);
        }
    }
    best
}
