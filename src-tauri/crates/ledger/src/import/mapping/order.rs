//! Whether the day or the month comes first. One order holds for the whole column.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::cell::dates::{DateOrder, Reading};
use crate::cell::{pattern, squeezed};
use crate::import::table::row_word;
use crate::{Problem, Result};

static SHORT: LazyLock<Regex> = LazyLock::new(|| pattern("^([0-9]{2})[-/.][0-9]{2}[-/.]([0-9]{2})(?:$| )"));

/// What a column's cells say of the order. Each is the first line and cell of its kind.
#[derive(Default)]
pub(super) struct Clues {
    only_mdy: Option<(u64, String)>,
    only_dmy: Option<(u64, String)>,
    either: Option<(u64, String)>,
    counted: Option<(u64, String, String)>,
    /// Of dates such as 26-03-15: the different numbers that they start with, and that they end with.
    short_ends: [HashSet<String>; 2],
}

impl Clues {
    pub(super) fn add(&mut self, line: u64, cell: &str) {
        if let Some(found) = SHORT.captures(cell.trim()) {
            self.short_ends
                .iter_mut()
                .zip([&found[1], &found[2]])
                .for_each(|(seen, end)| _ = seen.insert(end.to_owned()));
        }
        let clue = match Reading::of(cell) {
            Reading::ByOrder { dmy: None, .. } => &mut self.only_mdy,
            Reading::ByOrder { mdy: None, .. } => &mut self.only_dmy,
            Reading::ByOrder { mdy, dmy } if mdy != dmy => &mut self.either,
            Reading::Counted(date) => {
                self.counted.get_or_insert_with(|| (line, cell.trim().to_owned(), date.to_string()));
                return;
            }
            _ => return,
        };
        clue.get_or_insert_with(|| (line, cell.trim().to_owned()));
    }

    pub(super) fn is_settled(&self) -> bool {
        self.only_mdy.is_some() || self.only_dmy.is_some()
    }

    /// The one order that its cells show.
    pub(super) fn shown(&self) -> Option<DateOrder> {
        match (&self.only_mdy, &self.only_dmy) {
            (Some(_), None) => Some(DateOrder::Mdy),
            (None, Some(_)) => Some(DateOrder::Dmy),
            _ => None,
        }
    }
}

/// What is known of the order apart from the column's own cells.
pub(super) struct Hints<'a> {
    pub(super) file: &'a str,
    pub(super) column: &'a str,
    pub(super) given: Option<DateOrder>,
    /// What the file's other dates show.
    pub(super) beside: Option<DateOrder>,
    pub(super) remembered: Option<DateOrder>,
}

/// Gives the order, and whether it is a guess.
pub(super) fn decide(clues: Clues, hints: &Hints<'_>, warnings: &mut Vec<String>) -> Result<(Option<DateOrder>, bool)> {
    let (Hints { file, column, .. }, name, place) = (hints, squeezed(hints.column), row_word(hints.file));
    warnings.extend(clues.counted.as_ref().map(|(line, cell, date)| {
        format!("Numbers in {column} were read as a count of days or seconds: {cell} on {place} {line} is {date}. Check that it is.")
    }));
    let remedy = "Write all the dates one way, such as 2026-03-15. Nothing was imported.";
    if name.contains("yymmdd") && !name.contains("yyyy") && (clues.is_settled() || clues.either.is_some()) {
        return Err(Problem::input(format!("{file}: the dates in {column} start with a year of two digits."), remedy));
    }
    let [starts, ends] = clues.short_ends.each_ref().map(HashSet::len);
    if let Some((line, cell)) = clues.only_dmy.as_ref().filter(|_| hints.given.is_none() && ends > starts) {
        if ends > 2 * starts {
            let message =
                format!("{file}: dates such as {cell} on {place} {line} seem to start with a year of two digits.");
            return Err(Problem::input(
                message,
                format!("If they start with the day, give that as the date order. If not: {remedy}"),
            ));
        }
        warnings.push(format!(
            "Dates such as {cell} on {place} {line} were read with the year last. Check that it is not first."
        ));
    }
    if let Some(order) = hints.given.or(clues.shown()) {
        return Ok((Some(order), false));
    }
    if let Some(((line, mdy), (other, dmy))) = clues.only_mdy.zip(clues.only_dmy) {
        let message = format!(
            "{file}: {place} {line} has the month first ({mdy}), and {place} {other} has the day first ({dmy})."
        );
        return Err(Problem::input(message, remedy));
    }
    let Some((line, cell)) = clues.either else { return Ok((None, false)) };
    let named =
        [("mmdd", DateOrder::Mdy), ("ddmm", DateOrder::Dmy)].into_iter().find(|(letters, _)| name.contains(letters));
    if let Some(order) = named.map(|(_, order)| order).or(hints.beside) {
        return Ok((Some(order), false));
    }
    // Countries that write dates with dots put the day first.
    let is_dotted = cell.split_whitespace().next().is_some_and(|date| date.contains('.'));
    let order = hints.remembered.unwrap_or(if is_dotted { DateOrder::Dmy } else { DateOrder::Mdy });
    let first = if order == DateOrder::Dmy { "day" } else { "month" };
    let why = if hints.remembered.is_some() {
        ", as in the last import of these columns."
    } else {
        ". Give the date order to be sure."
    };
    warnings.push(format!(
        "Dates such as {cell} on {place} {line} fit both orders, and were read with the {first} first{why}"
    ));
    Ok((Some(order), hints.remembered.is_none()))
}
