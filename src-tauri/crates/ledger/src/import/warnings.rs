//! What the user should know before confirming, in sentences.

use std::collections::BTreeMap;

use tailproof_proof::catalog::RecordType;
use tailproof_proof::count;

use super::ImportSummary;

const MOST_NAMED: usize = 5;

/// How many rows something is true of, and the first of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally(Option<(u64, u64)>);

impl Tally {
    pub(super) fn add(&mut self, line: u64) {
        self.0.get_or_insert((0, line)).0 += 1;
    }

    pub(super) fn words(self, place: &str) -> Option<String> {
        self.0.map(|(rows, first)| format!("{} (the first on {place} {first})", count(rows, "row")))
    }
}

fn some<T>(items: &[T], word: impl Fn(&T) -> String) -> String {
    let more =
        if items.len() > MOST_NAMED { format!(", and {} more", items.len() - MOST_NAMED) } else { String::new() };
    Vec::from_iter(items.iter().take(MOST_NAMED).map(word)).join(", ") + &more
}

pub(super) fn drift(columns: &[String]) -> String {
    format!(
        "Since the last such import, these columns have come or gone: {}. A row that differs only in them counts as new or changed, unless they are marked as changeable.",
        some(columns, String::clone)
    )
}

pub(super) fn of(summary: &ImportSummary, unplaced: Tally, aliases: &BTreeMap<String, String>) -> Vec<String> {
    let ImportSummary { place, tables, skipped, near_misses, notes, .. } = summary;
    let mut warnings = Vec::from_iter(unplaced_rows(summary, unplaced));
    if let Some(chosen) = tables.iter().find(|table| table.chosen).filter(|_| tables.len() > 1) {
        let others = Vec::from_iter(tables.iter().filter(|table| !table.chosen));
        let others = some(&others, |table| format!("{:?} ({})", table.name, count(table.rows, "row")));
        warnings.push(format!(
            "This is the table {:?}. Each of the others needs an import of its own: {others}.",
            chosen.name
        ));
    }
    if !skipped.is_empty() {
        warnings.push(match summary.documents {
            true => format!("Left out, as not PDFs or photos: {}.", some(skipped, |file| file.text.clone())),
            false => format!(
                "Left out, as not records: {}.",
                some(skipped, |line| format!("{place} {} ({})", line.row, line.reason))
            ),
        });
    }
    if !near_misses.is_empty() {
        let pairs = some(near_misses, |miss| format!("{} for {} on {place} {}", miss.written, miss.known, miss.row));
        warnings.push(format!("These may be slips: {pairs}."));
    }
    warnings.extend(aliases.iter().map(|(written, meant)| format!("Rows for {written} go on the chain of {meant}.")));
    if let Some(first) = notes.first() {
        warnings.push(format!(
            "{} to review, the first on {place} {}: {}",
            count(notes.len() as u64, "note"),
            first.row,
            first.note
        ));
    }
    warnings
}

fn unplaced_rows(summary: &ImportSummary, unplaced: Tally) -> Option<String> {
    let ((rows, line), mapping) = (unplaced.0?, &summary.mapping);
    let is_crew =
        mapping.record_type.as_deref().and_then(RecordType::named).is_some_and(|known| known.is_about_a_person());
    let whom = if is_crew { "person" } else { "aircraft" };
    if summary.documents {
        let documents = count(rows, "document");
        return Some(format!(
            "The company chain takes {documents} with no {whom} in the name of the file or its folder. Name one for all, if they have one."
        ));
    }
    let (rows, place) = (count(rows, "row"), summary.place);
    Some(match (&mapping.subject_column, &summary.advice.suggested_subject) {
        (Some(column), _) => {
            format!("The company chain takes {rows} with no usable {whom} in {column}, the first on {place} {line}.")
        }
        (None, Some(tail)) => format!(
            "There is no {whom} column, so the company chain takes {rows}. If they are about {tail}, name it for every row."
        ),
        (None, None) => {
            format!("There is no {whom} column, so the company chain takes {rows}. Name the column if there is one.")
        }
    })
}
