//! The column that identifies a record.
//!
//! A wrong guess would turn separate records into corrections. So a column is guessed only if its name means "this
//! record's id" for this type, every row has a value of its own, and the values are not just the rows counted.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::columns::Chooser;
use crate::cell::{Kind, is_placeholder, squeezed};
use crate::subject::Subject;

/// Each may end in "id", "no", "nbr", "num" or "number", and "record" must.
const ANY_TYPE: [&str; 8] = ["record", "uuid", "guid", "operatorcontrol", "control", "ntsb", "acn", ""];

/// A work order's number is the id of a work order. On a part's record it is a reference, which others share.
fn own_names(record_type: &str) -> &'static [&'static str] {
    match record_type {
        "work_order" => &["wo", "workorder"],
        "discrepancy" => &["discrepancy", "squawk", "defect"],
        "mel_deferral" => &["deferral", "dmi"],
        "inspection" => &["inspection"],
        "safety_report" => &["report"],
        "investigation" => &["investigation", "case", "accident"],
        "dispatch_release" => &["release"],
        _ => &[],
    }
}

pub(super) fn guess(chooser: &Chooser<'_>, record_type: &str) -> Option<String> {
    let is_named = |column: &str, stem: &str| {
        let may_be_bare = ["uuid", "guid", "acn", "wo", "workorder"].contains(&stem);
        squeezed(column).strip_prefix(stem).is_some_and(|ending| match ending {
            "id" => true,
            "no" | "nbr" | "num" | "number" => !stem.is_empty(),
            _ => ending.is_empty() && may_be_bare,
        })
    };
    let has_ids =
        |column: &&String| chooser.fits(column, 10, |cell| matches!(Kind::of(cell), Kind::Code | Kind::Number));
    let stems = ANY_TYPE.iter().chain(own_names(record_type));
    let named = stems.flat_map(|stem| chooser.table.columns.iter().filter(|column| is_named(column, stem)));
    named.into_iter().find(has_ids).cloned()
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// What a whole column of ids shows.
#[derive(Default)]
pub(crate) struct Ids {
    seen: HashSet<u64>,
    /// An id that stands on two rows for one subject names no single record, so it cannot mark a correction.
    repeated: HashSet<u64>,
    rows: u64,
    is_lacking: bool,
    /// The highest, while all are whole numbers.
    highest: Option<Option<u64>>,
}

impl Ids {
    pub(super) fn add(&mut self, subjects: &[Subject], id: &str) {
        let id = if is_placeholder(id) { "" } else { id.trim() };
        self.rows += 1;
        self.is_lacking |= id.is_empty();
        self.highest =
            Some(self.highest.unwrap_or(Some(0)).zip(id.parse().ok()).map(|(most, id): (u64, u64)| most.max(id)));
        for key in subjects.iter().filter(|_| !id.is_empty()).map(|subject| hash((subject.key(), id))) {
            self.repeated.extend((!self.seen.insert(key)).then_some(key));
        }
    }

    pub(super) fn has_repeats(&self) -> bool {
        !self.repeated.is_empty()
    }

    pub(crate) fn is_repeated(&self, subject: &Subject, id: &str) -> bool {
        self.has_repeats() && self.repeated.contains(&hash((subject.key(), id.trim())))
    }

    /// Small numbers may start again from 1 in the next export.
    pub(super) fn bear_out_a_guess(&self) -> bool {
        let may_count_rows = self.highest.flatten().is_some_and(|highest| highest <= (self.rows * 2).max(100));
        self.rows > 1 && !self.is_lacking && !self.has_repeats() && !may_count_rows
    }
}
