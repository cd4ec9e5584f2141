//! Whether a row says what a sealed record says, and if not, where they differ.
//!
//! Exports of one table differ in column order, the spelling of names and dates, padding and line endings, so none
//! of those counts. A spreadsheet also respells numbers, times and truth values, so between file formats those go
//! by value.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use regex::Regex;
use serde::Serialize;
use tailproof_proof::Date;
use tailproof_proof::record::Fields;
use ts_rs::TS;
use unicode_normalization::UnicodeNormalization;

use super::dates::{DateOrder, Reading, split_time};
use super::{flattened, is_placeholder, number, pattern, seconds, squeezed};
use crate::subject::Subject;

/// One field that a correction changes.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Change {
    pub name: String,
    pub before: String,
    pub after: String,
}

impl Change {
    pub(crate) fn new(name: &str, before: &str, after: &str) -> Self {
        Self { name: name.to_owned(), before: before.to_owned(), after: after.to_owned() }
    }

    pub(crate) fn of_date(before: Option<Date>, after: Option<Date>) -> Option<Self> {
        let [old, new] = [before, after].map(|date| date.map(|date| date.to_string()).unwrap_or_default());
        (before != after).then(|| Self::new("Event date", &old, &new))
    }
}

/// The parts of a name that come from the column's place.
static BY_PLACE: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:Column|Unnamed:) [0-9]+$| \([0-9]+\)$"));

/// Equal for two spellings of a column's name, wherever the column stands.
pub(crate) fn column_key(name: &str) -> String {
    squeezed(&BY_PLACE.replace(name, ""))
}

/// What holds for every comparison of one import.
#[derive(Default)]
pub(crate) struct Rules {
    /// By [`column_key`].
    pub(crate) ignored: Vec<String>,
    pub(crate) date_column: Option<String>,
    /// The chain stands for a registration in this column, however that is spelled.
    pub(crate) subject_column: Option<String>,
    /// With an id, a change of case can be sealed as a correction. Without one it would be a second record.
    pub(crate) case_counts: bool,
}

struct Cell {
    name: String,
    text: String,
    /// Equal for all texts that could mean the same.
    outline: String,
}

/// The filled cells of a row or a record, by [`column_key`].
pub(crate) struct Content {
    cells: BTreeMap<String, Vec<Cell>>,
    /// How its dates were read, if that is known.
    pub(crate) order: Option<DateOrder>,
}

impl Content {
    pub(crate) fn of(fields: &Fields, order: Option<DateOrder>, rules: &Rules) -> Self {
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (name, text) in flattened(fields).into_iter().filter(|(_, text)| !text.trim().is_empty()) {
            let (mut key, mut text) = (column_key(&name), text.trim().replace("\r\n", "\n").replace('\r', "\n"));
            if !text.is_ascii() {
                text = text.nfc().collect();
            }
            if rules.subject_column.as_ref() == Some(&key)
                && (is_placeholder(&text) || !Subject::in_cell(&text, false).is_empty())
            {
                text = text.find('(').map_or("", |remark| &text[remark..]).to_owned();
            }
            if !rules.ignored.contains(&key) && !text.is_empty() {
                // "Pressure (2)" is a name of its own, unless it was numbered for being a second "Pressure".
                if name
                    .strip_suffix(')')
                    .and_then(|name| name.rsplit_once(" ("))
                    .is_some_and(|(base, _)| !fields.contains_key(base))
                {
                    key = squeezed(&name);
                }
                let outline = outline(&text, rules.date_column.as_ref() == Some(&key));
                cells.entry(key).or_default().push(Cell { name, text, outline });
            }
        }
        cells.values_mut().for_each(|alike| alike.sort_by(|a, b| (&a.outline, &a.text).cmp(&(&b.outline, &b.text))));
        Self { cells, order }
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        Some(&self.cells.get(key)?.first()?.text)
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.values().map(Vec::len).sum()
    }

    /// Equal only for contents that are the same to the letter.
    pub(crate) fn exactly(&self) -> String {
        format!("{:?}", Vec::from_iter(self.cells.values().flatten().map(|cell| (&cell.name, &cell.text))))
    }

    /// Equal for contents with no [`changes`](Self::changes_to) between them. It only finds the ones to compare.
    pub(crate) fn bucket(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for (key, alike) in &self.cells {
            alike.iter().for_each(|cell| (key, &cell.outline).hash(&mut hasher));
        }
        hasher.finish()
    }

    pub(crate) fn changes_to(&self, new: &Self, same_format: bool, rules: &Rules) -> Vec<Change> {
        let is_alike = |old: &Cell, now: &Cell| {
            if old.text == now.text || old.outline != now.outline {
                return old.text == now.text;
            }
            if old.outline.starts_with(DATED) {
                let (old, now) = (Reading::of(&old.text), Reading::of(&now.text));
                // A spreadsheet keeps a month as its first day.
                let is_a_month = |side: Reading| side.any().is_some_and(|date| date.first_day() != date.last_day());
                let [from, to] = [old, now].map(|side| side.any().map(|date| date.first_day()));
                return old.agrees(self.order, now, new.order)
                    || (!same_format && (is_a_month(old) || is_a_month(now)) && from == to);
            }
            !same_format || (!rules.case_counts && old.text.to_lowercase() == now.text.to_lowercase())
        };
        let mut changes = Vec::new();
        for key in new.cells.keys().chain(self.cells.keys().filter(|key| !new.cells.contains_key(*key))) {
            let [old, now] = [self, new].map(|side| side.cells.get(key).map_or(&[][..], Vec::as_slice));
            for place in 0..old.len().max(now.len()) {
                changes.extend(match (old.get(place), now.get(place)) {
                    (Some(old), Some(now)) => {
                        (!is_alike(old, now)).then(|| Change::new(&now.name, &old.text, &now.text))
                    }
                    (Some(old), None) => Some(Change::new(&old.name, &old.text, "")),
                    (None, now) => now.map(|now| Change::new(&now.name, "", &now.text)),
                });
            }
        }
        changes
    }
}

/// No cell starts with this, since it has been trimmed.
const DATED: char = ' ';

fn outline(text: &str, is_the_date: bool) -> String {
    if text.len() <= 60 && text.bytes().any(|byte| byte.is_ascii_digit()) {
        let reading = Reading::of(text);
        if let Some(date) = reading.any().filter(|_| is_the_date || reading.is_written_date()) {
            let (day, time) = (date.first_day(), split_time(text).1);
            let time = seconds(&time).or(time.is_empty().then_some(0)).map_or(time, |seconds| seconds.to_string());
            // Day and month go in either order, as one text may be read both ways.
            return format!(
                "{DATED}{} {} {} {time}",
                day.year(),
                day.month().min(day.day()),
                day.month().max(day.day())
            );
        }
        // A double holds 15 digits. Anything longer is an id.
        if let Some(value) = number(text).filter(|_| text.bytes().filter(u8::is_ascii_digit).count() <= 15) {
            return format!("{value:.13e}");
        }
        if let Some(seconds) = seconds(text) {
            return format!("{seconds} s");
        }
    }
    let text = text.to_lowercase();
    // Some programs write a truth value as a number.
    match text.as_str() {
        "true" => outline("1", false),
        "false" => outline("0", false),
        _ => text,
    }
}

/// Every field whose text differs at all, for showing a correction beside what it corrects.
pub(crate) fn exact_changes(old: &Fields, new: &Fields) -> Vec<Change> {
    let (mut old, mut changes) = (flattened(old), Vec::new());
    for (name, after) in flattened(new) {
        let place = (old.iter().position(|(other, _)| *other == name)).or_else(|| {
            old.iter().position(|(other, _)| !new.contains_key(other) && squeezed(other) == squeezed(&name))
        });
        let before = place.map(|place| old.remove(place).1).unwrap_or_default();
        changes.extend((before.trim() != after.trim()).then(|| Change::new(&name, &before, &after)));
    }
    changes
        .extend(old.iter().filter(|(_, text)| !text.trim().is_empty()).map(|(name, text)| Change::new(name, text, "")));
    changes
}
