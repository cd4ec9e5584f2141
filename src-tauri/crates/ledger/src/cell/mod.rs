//! What the text of a cell or a column's name means. None of this ever changes what is sealed.

pub(crate) mod compare;
pub(crate) mod dates;

use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;
use tailproof_proof::record::{Fields, field_text};
use unicode_normalization::UnicodeNormalization;

use self::dates::Reading;
use crate::subject::Subject;

pub(crate) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are constants, and tested")
}

/// A name in lower case, with only its letters and digits and without their accents.
pub(crate) fn squeezed(name: &str) -> String {
    match name.is_ascii() {
        true => name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect(),
        false => name.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect(),
    }
}

/// What people and programs write for "nothing".
pub(crate) fn is_placeholder(cell: &str) -> bool {
    let cell = cell.trim();
    cell.chars().all(|c| matches!(c, '-' | '–' | '—' | '?'))
        || ["n/a", "na", "null", "nan", "nat", "none", "nil", "unk", "unknown", "tbd", "\\n"]
            .iter()
            .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Every field as text. The members of a nested object are named by their path, as in `aircraft.tail`.
pub(crate) fn flattened(fields: &Fields) -> Vec<(String, String)> {
    let flatten = |(name, value): (&String, &Value)| match value {
        Value::Object(members) if !members.is_empty() => {
            flattened(members).into_iter().map(|(inner, text)| (format!("{name}.{inner}"), text)).collect()
        }
        _ => vec![(name.clone(), field_text(value))],
    };
    fields.iter().flat_map(flatten).collect()
}

/// The value under a name that [`flattened`] gives.
pub(crate) fn lookup<'a>(fields: &'a Fields, path: &str) -> Option<&'a Value> {
    let nested = |(dot, _): (usize, &str)| lookup(fields.get(&path[..dot])?.as_object()?, &path[dot + 1..]);
    fields.get(path).or_else(|| path.match_indices('.').find_map(nested))
}

static GROUPED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^-?[1-9][0-9]{0,2}(?:[, '\u{a0}][0-9]{3})+(?:\.[0-9]+)?$"));
static DECIMAL_COMMA: LazyLock<Regex> = LazyLock::new(|| pattern(r"^-?[0-9]+(?:[. \u{a0}][0-9]{3})*,[0-9]+$"));
static CLOCK: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?i)^([0-9]{1,6}):([0-9]{2})(?::([0-9]{2})(?:[.,]0+)?)?\s*(?:([AP])M)?$"));

/// A number, with any grouping, decimal comma, currency or percent sign.
pub(crate) fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || "$€£".contains(c));
    let (cell, scale) = cell.strip_suffix('%').map_or((cell, 1.0), |rest| (rest.trim_end(), 100.0));
    let digits = |keep: &str| cell.replace(|c: char| !c.is_ascii_digit() && !keep.contains(c), "");
    let value: f64 = match cell.parse() {
        Ok(value) => value,
        Err(_) if GROUPED.is_match(cell) => digits("-.").parse().ok()?,
        Err(_) if DECIMAL_COMMA.is_match(cell) => digits("-,").replace(',', ".").parse().ok()?,
        Err(_) => return None,
    };
    value.is_finite().then_some(value / scale)
}

/// A time of day or a duration, such as `1:30 PM` or `1234:30`, in seconds.
pub(crate) fn seconds(cell: &str) -> Option<u64> {
    let parts = CLOCK.captures(cell.trim())?;
    let [hours, minutes, seconds] = [1, 2, 3].map(|part| parts.get(part).and_then(|n| n.as_str().parse().ok()));
    let after_noon = |half: regex::Match<'_>| if half.as_str().eq_ignore_ascii_case("p") { 12 } else { 0 };
    let hours: u64 = parts.get(4).map_or(hours?, |half| hours.unwrap_or(0) % 12 + after_noon(half));
    Some(hours * 3600 + minutes? * 60 + seconds.unwrap_or(0))
}

/// What sort of thing a cell holds. Column names are words, and that is how a header is told from a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Blank,
    Words,
    /// One word with a digit in it, such as `WO-1001`. It may be a value or a name.
    Code,
    Number,
    Date,
    Aircraft,
}

impl Kind {
    pub(crate) fn of(cell: &str) -> Self {
        let cell = cell.trim();
        let has_digit = cell.bytes().any(|byte| byte.is_ascii_digit());
        if is_placeholder(cell) {
            Self::Blank
        } else if cell.len() > 60 || !(has_digit || cell.contains('-')) {
            Self::Words
        } else if number(cell).is_some() || seconds(cell).is_some() {
            Self::Number
        } else if Subject::is_plainly_an_aircraft(cell) {
            Self::Aircraft
        } else if has_digit && Reading::of(cell).is_written_date() {
            Self::Date
        } else if has_digit && !cell.contains(' ') {
            Self::Code
        } else {
            Self::Words
        }
    }

    /// No column has such a name.
    pub(crate) fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date | Self::Aircraft)
    }
}
