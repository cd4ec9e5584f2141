//! Dates as people and programs write them. The date is the one written: a time or zone after it shifts nothing.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};
use tailproof_proof::Date;
use ts_rs::TS;

use crate::subject::pattern;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    Mdy,
    Dmy,
}

static TIME: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?i)(?:T|,?\s+)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[AP]M)?\s*(?:[A-Z]{1,4})?(?:[+-][0-9:]{2,5})?$",
    )
});
static WEEKDAY: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+"));
static PART: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)^(?:([0-9]+)(?:st|nd|rd|th)?|([a-z]+))[-/.,\s]*"));
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

enum Part<'a> {
    Number(&'a str),
    Month(i8),
}

/// What a cell can mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Empty,
    Unreadable,
    Plain(Date),
    /// Two numbers and a year. At least one order gives a date.
    ByOrder {
        mdy: Option<Date>,
        dmy: Option<Date>,
    },
}

impl Reading {
    pub(super) fn of(cell: &str, this_year: i16) -> Self {
        let cell = cell.trim();
        if cell.is_empty() {
            return Self::Empty;
        }
        let cell = TIME.replace(cell, "");
        let cell = WEEKDAY.replace(&cell, "");
        parts(&cell).and_then(|parts| read(&parts, this_year)).unwrap_or(Self::Unreadable)
    }

    /// `Err` if the cell holds something that is not a date in this order.
    pub(super) fn date(self, order: Option<DateOrder>) -> Result<Option<Date>, ()> {
        match self {
            Self::Empty => Ok(None),
            Self::Plain(date) => Ok(Some(date)),
            Self::ByOrder { dmy, .. } if order == Some(DateOrder::Dmy) => dmy.map(Some).ok_or(()),
            Self::ByOrder { mdy, .. } => mdy.map(Some).ok_or(()),
            Self::Unreadable => Err(()),
        }
    }
}

fn parts(mut text: &str) -> Option<Vec<Part<'_>>> {
    let mut parts = Vec::new();
    while !text.is_empty() && parts.len() < 3 {
        let found = PART.captures(text)?;
        parts.push(match found.get(1) {
            Some(digits) => Part::Number(digits.as_str()),
            None => {
                let word = found[2].to_lowercase();
                Part::Month(MONTHS.iter().position(|month| word.len() >= 3 && month.starts_with(&word))? as i8 + 1)
            }
        });
        text = &text[found[0].len()..];
    }
    text.is_empty().then_some(parts)
}

fn read(parts: &[Part<'_>], this_year: i16) -> Option<Reading> {
    use Part::{Month, Number};
    let small = |digits: &str| digits.parse::<i8>().ok().filter(|_| digits.len() <= 2);
    // Records look back much further than they look ahead, so two digits reach at most ten years into the future.
    let year = |digits: &str| match (digits.len(), digits.parse::<i16>().ok()?) {
        (2, short) => Some(if 2000 + short <= this_year + 10 { 2000 + short } else { 1900 + short }),
        (4, full @ 1900..=2199) => Some(full),
        _ => None,
    };
    let day = |y: &str, month: Option<i8>, d: &str| Date::new(year(y)?, month?, Some(small(d)?));
    let date = match *parts {
        [Number(n)] if n.len() == 8 => day(&n[..4], small(&n[4..6]), &n[6..]),
        [Number(n)] if n.len() == 6 => {
            Date::new(year(&n[..4]).filter(|year| *year <= this_year)?, small(&n[4..])?, None)
        }
        [Number(y), Number(m)] | [Number(m), Number(y)] if y.len() == 4 => Date::new(year(y)?, small(m)?, None),
        [Month(m), Number(y)] | [Number(y), Month(m)] if y.len() == 4 => Date::new(year(y)?, m, None),
        [Number(y), Number(m), Number(d)] if y.len() == 4 => day(y, small(m), d),
        [Number(y), Month(m), Number(d)] if y.len() == 4 => day(y, Some(m), d),
        [Number(d), Month(m), Number(y)] | [Month(m), Number(d), Number(y)] => day(y, Some(m), d),
        [Number(a), Number(b), Number(y)] => {
            let (mdy, dmy) = (day(y, small(a), b), day(y, small(b), a));
            return mdy.or(dmy).map(|_| Reading::ByOrder { mdy, dmy });
        }
        _ => None,
    };
    date.map(Reading::Plain)
}

/// What a whole column says about the order of day and month. Each is the first line and cell of its kind.
#[derive(Default)]
pub(super) struct OrderClues {
    pub(super) only_mdy: Option<(u64, String)>,
    pub(super) only_dmy: Option<(u64, String)>,
    pub(super) either: Option<(u64, String)>,
}

impl OrderClues {
    pub(super) fn add(&mut self, line: u64, cell: &str, reading: Reading) {
        let clue = match reading {
            Reading::ByOrder { dmy: None, .. } => &mut self.only_mdy,
            Reading::ByOrder { mdy: None, .. } => &mut self.only_dmy,
            Reading::ByOrder { mdy, dmy } if mdy != dmy => &mut self.either,
            _ => return,
        };
        clue.get_or_insert_with(|| (line, cell.trim().to_owned()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn date(cell: &str, order: DateOrder) -> Option<String> {
        Reading::of(cell, 2026).date(Some(order)).ok().flatten().map(|date| date.to_string())
    }

    #[test]
    fn the_usual_spellings_give_the_date_as_written() {
        for cell in [
            "2021-08-16",
            "2021/8/16",
            "20210816",
            "16-AUG-21",
            "16AUG2021",
            "16 August 2021",
            "Aug 16, 2021",
            "August 16th, 2021",
            "Mon, 16 Aug 2021",
            "8/16/21",
            "08/16/2021 11:59 PM",
            "2021-08-16T23:30:00.140-05:00",
            "2021-08-16 00:10:00Z",
        ] {
            assert_eq!(date(cell, DateOrder::Mdy).as_deref(), Some("2021-08-16"), "{cell}");
        }
        for cell in ["199901", "1999-01", "1/1999", "Jan 1999"] {
            assert_eq!(date(cell, DateOrder::Dmy).as_deref(), Some("1999-01"), "{cell}");
        }
    }

    #[test]
    fn the_order_and_the_century_are_applied() {
        assert_eq!(date("06/11/2025", DateOrder::Mdy).as_deref(), Some("2025-06-11"));
        assert_eq!(date("06.11.2025", DateOrder::Dmy).as_deref(), Some("2025-11-06"));
        assert_eq!(date("13/01/2025", DateOrder::Mdy), None);
        assert_eq!(date("1/2/36", DateOrder::Mdy).as_deref(), Some("2036-01-02"));
        assert_eq!(date("1/2/37", DateOrder::Mdy).as_deref(), Some("1937-01-02"));
    }

    #[test]
    fn other_text_is_never_guessed_at() {
        for cell in [
            "########",
            "2026-02-30",
            "45123",
            "210105",
            "2026",
            "Mar-26",
            "13/13/2026",
            "soon",
            "1/2/3/4",
            "٢٠٢٦-٠١-٠٢",
            "0000-01-01",
        ] {
            assert_eq!(Reading::of(cell, 2026), Reading::Unreadable, "{cell}");
        }
    }
}
