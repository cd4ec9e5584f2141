//! The lines that reports put among and below their rows: totals, page marks, headings and footers.

use std::sync::LazyLock;

use regex::Regex;

use super::line::{Line, Profile};
use crate::cell::{Kind, pattern};

static TOTAL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(?i)^(?:(?:(?:grand|sub|page|report|running|monthly|[a-z]*[0-9][a-z0-9-]*)[ -]?)?totals?",
        r"(?: (?:for .*|to date|this page|hours|time|rows|records|entries|flights|count|labou?r|parts|cost|due|amount|cycles|landings))?",
        r"|sum|summe|gesamt|average|count|",
        r"(?:amount |totals? )?(?:brought|carried) forward)\s*:?(?:\s*\(?[0-9][0-9.,:]*(?: [a-z]+)?\)?)?$",
    ))
});

static COUNT: LazyLock<Regex> = LazyLock::new(|| pattern("^[0-9][0-9.,:]* [a-z]+$"));

static NOTE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(?i)^(?:(?:source|notes?|legend|filters?|signature|disclaimer)\s*:|(?:report |file |data )?(?:generated|printed|",
        r"exported|prepared|produced|downloaded|extracted|created)(?:\s*:|$| (?:on|by|at|from|with|[0-9]))|page [0-9]|",
        r"end of (?:report|file|data|export|list)|\(?[0-9][0-9,]* (?:rows?|records?|entries|items|results)\b|copyright|©|",
        r"no (?:records|rows|data|results|entries)(?: found)?\.?$|confidential|#(?: |$|#)|\*+ |//|[-=_*`~]{3})",
    ))
});

/// These may stand in any cell of the line.
static PAGE_OR_BLANK_TO_SIGN: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)^page [0-9]+ of [0-9]+$|: ?_{3,}$"));

/// A label such as "Total" or "N123AB Total", and beside it only figures.
pub(super) fn is_total(line: &Line) -> bool {
    let mut cells = line.contents().map(|(_, cell)| cell);
    cells.next().is_some_and(|label| label.len() < 80 && TOTAL.is_match(label))
        && cells.all(|cell| matches!(Kind::of(cell), Kind::Number | Kind::Blank) || COUNT.is_match(cell))
}

pub(super) fn is_stock(line: &Line) -> bool {
    line.contents().next().is_some_and(|(_, text)| NOTE.is_match(text))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Note {
    /// It says what it is, as "Page 2" and "Source: …" do.
    Stock,
    /// Words where the rows have a number, a date or a code.
    Heading,
    /// It could be a row with little in it, so it is a note only at the end of a table.
    Doubtful,
}

impl Note {
    /// `named` is how many columns have names. `is_short` says that the line lacks the separators of a row.
    pub(super) fn of(line: &Line, profile: &Profile, named: usize, is_short: bool) -> Option<Self> {
        let filled = line.filled();
        let (place, text) = line.contents().next().filter(|_| named > 1 && (filled * 2 <= named || is_short))?;
        let has =
            |kind| (0..line.cells.len()).any(|place| profile.kind(place) == Some(kind) && line.kinds()[place] == kind);
        // With its aircraft or its date in the right column it is a row, however it begins.
        if has(Kind::Aircraft) {
            return None;
        } else if line.contents().any(|(_, cell)| PAGE_OR_BLANK_TO_SIGN.is_match(cell)) {
            return Some(Self::Stock);
        } else if has(Kind::Date) && text.split_whitespace().count() > 3 {
            return None;
        }
        let is_prose = Kind::of(text) == Kind::Words && (text.contains(' ') || line.after_gap);
        let is_misplaced = profile.kind(place).is_some_and(|usual| usual != Kind::Words);
        if is_stock(line) && (is_short || is_misplaced || line.after_gap) {
            Some(Self::Stock)
        } else if is_prose && filled == 1 && is_misplaced && !is_short && named > 2 {
            Some(Self::Heading)
        } else {
            let stands_apart = (filled == 1 && named > 2) || (is_short && is_misplaced);
            (is_prose && ((line.after_gap && stands_apart) || (filled == 1 && is_short && is_misplaced)))
                .then_some(Self::Doubtful)
        }
    }
}
