//! Dates as people and programs write them. The date is the one written: a time or zone after it shifts nothing.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};
use tailproof_proof::{Date, Time};
use ts_rs::TS;

use super::{is_placeholder, pattern, squeezed};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    Mdy,
    Dmy,
}

static THIS_YEAR: LazyLock<i16> = LazyLock::new(|| crate::now().in_utc().year());

/// The ways that a time stands beside a date. The first group of each is the time.
static TIMES: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    const CLOCK: &str = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[AP]\.?M\.?)?";
    const ZONE: &str = r"\s*(?:[A-Z]{1,4})?\s*(?:[+-][0-9:]{1,5})?(?:\s*[(\[][A-Z_/ ]+[)\]])?";
    [
        format!(r"(?:T|,?\s+(?:at\s+)?|:)({CLOCK}{ZONE})$"),
        format!(r"(?:^|\s)({CLOCK}(?:Z|UTC|GMT|[ECMP][SD]T)?),?\s"),
        r"\s([0-9]{2}\.[0-9]{2}\.[0-9]{2}(?:\.[0-9]+)?\s[AP]M|[0-9]{4}\s?(?:Z|L|UTC))$".to_owned(),
        r"T([0-9]{4}(?:[0-9]{2})?Z?)$".to_owned(),
    ]
    .map(|text| pattern(&format!("(?i){text}")))
});
static BARE_TIME: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}) ([0-2][0-9])([0-5][0-9])$"));
static WEEKDAY: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+"));
static PART: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?i)^(?:'?([0-9]+)(?:st|nd|rd|th|er|[年月日])?|(\p{Latin}+))[-–/._,\s]*(?:(?:de|of)\s+)?")
});
/// In English, Spanish, French and German, without accents.
const MONTHS: [&str; 12] = [
    "january enero janvier januar",
    "february febrero fevrier februar",
    "march marzo mars marz mrz",
    "april abril avril",
    "may mayo mai",
    "june junio juin juni",
    "july julio juillet juli",
    "august agosto aout",
    "september septiembre septembre",
    "october octubre octobre oktober",
    "november noviembre novembre",
    "december diciembre decembre dezember",
];

enum Part<'a> {
    Number(&'a str),
    Month(i8),
}

/// What a cell can mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Empty,
    Unreadable,
    Plain(Date),
    /// A spreadsheet's count of days, or Unix time. It is a date only in a column that is known to hold dates.
    Counted(Date),
    /// Two numbers and a year. At least one order gives a date.
    ByOrder {
        mdy: Option<Date>,
        dmy: Option<Date>,
    },
}

/// A cell without its time of day, and that time.
pub(crate) fn split_time(cell: &str) -> (String, String) {
    if let Some(found) = BARE_TIME.captures(cell) {
        return (found[1].to_owned(), format!("{}:{}", &found[2], &found[3]));
    }
    let Some(found) = TIMES.iter().find_map(|time| time.captures(cell)) else {
        return (cell.to_owned(), String::new());
    };
    (cell.replacen(&found[0], " ", 1).trim().to_owned(), found[1].trim().to_owned())
}

impl Reading {
    pub(crate) fn of(cell: &str) -> Self {
        // Some exports write ="…" or an apostrophe, to stop a spreadsheet from changing the text.
        let cell = cell.trim().trim_start_matches(['=', '\'']).trim_matches('"');
        if is_placeholder(cell) {
            return Self::Empty;
        }
        if let Some(reading) = cell.parse().ok().and_then(|date: Date| year(&cell[..4]).map(|_| Self::Plain(date))) {
            return reading;
        }
        let cell = split_time(cell).0;
        let cell = WEEKDAY.replace(&cell, "");
        counted(&cell).map(Self::Counted).or_else(|| read(&parts(&cell)?)).unwrap_or(Self::Unreadable)
    }

    /// `Err` if the cell holds something that is not a date in this order.
    pub(crate) fn date(self, order: Option<DateOrder>) -> Result<Option<Date>, ()> {
        match self {
            Self::Empty => Ok(None),
            Self::Plain(date) | Self::Counted(date) => Ok(Some(date)),
            Self::ByOrder { dmy, .. } if order == Some(DateOrder::Dmy) => dmy.map(Some).ok_or(()),
            Self::ByOrder { mdy, .. } => mdy.map(Some).ok_or(()),
            Self::Unreadable => Err(()),
        }
    }

    pub(crate) fn is_written_date(self) -> bool {
        matches!(self, Self::Plain(_) | Self::ByOrder { .. })
    }

    /// The date in this order, or else the only one that it can be.
    fn preferring(self, order: Option<DateOrder>) -> Option<Date> {
        [order, Some(DateOrder::Mdy), Some(DateOrder::Dmy)].into_iter().find_map(|order| self.date(order).ok()?)
    }

    pub(crate) fn any(self) -> Option<Date> {
        self.preferring(None)
    }

    /// The date, if there is no other way to read it.
    pub(crate) fn certain(self) -> Option<Date> {
        self.any().filter(|date| self.is_written_date() && self.preferring(Some(DateOrder::Dmy)) == Some(*date))
    }

    /// The order in which this was read to give `date`, if only one does.
    pub(crate) fn order_giving(self, date: Option<Date>) -> Option<DateOrder> {
        let Self::ByOrder { mdy, dmy } = self else { return None };
        date.filter(|_| mdy != dmy).map(|date| if dmy == Some(date) { DateOrder::Dmy } else { DateOrder::Mdy })
    }

    /// Whether two cells give one date. Where only one side's order is known, it is taken for both.
    pub(crate) fn agrees(self, order: Option<DateOrder>, other: Self, other_order: Option<DateOrder>) -> bool {
        self.preferring(order.or(other_order)) == other.preferring(other_order.or(order))
    }
}

/// A date that a user has typed. With nothing else to tell the order by, it must be readable in only one way.
pub(crate) fn typed_date(text: &str) -> crate::Result<Option<Date>> {
    let unclear =
        || crate::Problem::input(format!("{text:?} is not a date, or could be two."), "Write it like 2026-03-15.");
    if text.trim().is_empty() { Ok(None) } else { Reading::of(text).certain().map(Some).ok_or_else(unclear) }
}

fn parts(mut text: &str) -> Option<Vec<Part<'_>>> {
    let mut parts = Vec::new();
    while !text.is_empty() && parts.len() < 3 {
        let found = PART.captures(text)?;
        parts.push(match found.get(1) {
            Some(digits) => Part::Number(digits.as_str()),
            None => Part::Month(month_named(&squeezed(&found[2]))?),
        });
        text = &text[found[0].len()..];
    }
    text.is_empty().then_some(parts)
}

fn month_named(word: &str) -> Option<i8> {
    let is_named = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| is_named(names));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

/// Records look back much further than they look ahead, so two digits reach at most ten years into the future.
fn year(digits: &str) -> Option<i16> {
    match (digits.len(), digits.parse::<i16>().ok()?) {
        (2, short) => Some(if 2000 + short <= *THIS_YEAR + 10 { 2000 + short } else { 1900 + short }),
        (4, full @ 1900..=2199) => Some(full),
        _ => None,
    }
}

/// Only from 1990 on, which keeps five-digit counts of days apart from dates written as year and day of the year.
fn counted(text: &str) -> Option<Date> {
    const DAYS_BEFORE_1970: i64 = 25_569;
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let count: i64 = whole.parse().ok().filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))?;
    let seconds = match whole.len() {
        5 => (count - DAYS_BEFORE_1970) * 86_400,
        10 => count,
        13 => count / 1000,
        _ => return None,
    };
    let day = Time::from_seconds(seconds)?.in_utc().date();
    Date::new(day.year(), day.month(), Some(day.day())).filter(|_| (1990..=*THIS_YEAR + 1).contains(&day.year()))
}

fn read(parts: &[Part<'_>]) -> Option<Reading> {
    use Part::{Month, Number};
    let small = |digits: &str| digits.parse::<i8>().ok().filter(|_| digits.len() <= 2);
    let day = |y: &str, month: Option<i8>, d: &str| Date::new(year(y)?, month?, Some(small(d)?));
    let by_order = |a: &str, b: &str, y: &str| {
        let (mdy, dmy) = (day(y, small(a), b), day(y, small(b), a));
        mdy.or(dmy).map(|_| Reading::ByOrder { mdy, dmy })
    };
    let date = match *parts {
        // No month is 19, 20 or 21, so eight digits can be read with the year first or last, but never both.
        [Number(n)] if [8, 12, 14].contains(&n.len()) => {
            let year_last = || by_order(&n[..2], &n[2..4], &n[4..]);
            return day(&n[..4], small(&n[4..6]), &n[6..8]).map(Reading::Plain).or_else(year_last);
        }
        // A program that took the digits for a number has added ".0".
        [Number(n), Number("0")] if [6, 8].contains(&n.len()) => return read(&[Number(n)]),
        [Number(n)] if n.len() == 6 => {
            Date::new(year(&n[..4]).filter(|year| year <= &THIS_YEAR)?, small(&n[4..])?, None)
        }
        [Number(y), Number(m)] | [Number(m), Number(y)] if y.len() == 4 => Date::new(year(y)?, small(m)?, None),
        [Month(m), Number(y)] | [Number(y), Month(m)] if y.len() == 4 => Date::new(year(y)?, m, None),
        [Number(y), Number(m), Number(d)] if y.len() == 4 => day(y, small(m), d),
        [Number(y), Month(m), Number(d)] if y.len() == 4 => day(y, Some(m), d),
        [Number(d), Month(m), Number(y)] | [Month(m), Number(d), Number(y)] => day(y, Some(m), d),
        [Number(a), Number(b), Number(y)] => return by_order(a, b, y),
        _ => None,
    };
    date.map(Reading::Plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn date(cell: &str, order: DateOrder) -> Option<String> {
        Reading::of(cell).date(Some(order)).ok().flatten().map(|date| date.to_string())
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
            "2021-08-16 23:30:00 -0500",
            "2021-08-16 2330Z",
            "8/16/2021 2330",
            "20210816T233000Z",
            "202108162330",
            "20210816.0",
            "08162021",
            "23:30 16 Aug 2021",
            "Mon Aug 16 23:30:00 EDT 2021",
            "Mon Aug 16 2021 23:30:00 GMT-0500 (Central Daylight Time)",
            "16-AUG-21 11.30.00.000000 PM",
            "August 16, 2021 at 11:30 p.m.",
            "16 Aug '21",
            "16 août 2021",
            "16 de agosto de 2021",
            "16. August 2021",
            "2021年8月16日",
            "=\"2021-08-16\"",
            "44424",
            "44424.98",
            "1629156600000",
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
        for (ahead, expected) in [(10, *THIS_YEAR + 10), (11, *THIS_YEAR - 89)] {
            let cell = format!("1/2/{}", (*THIS_YEAR + ahead) % 100);
            assert_eq!(date(&cell, DateOrder::Mdy), Some(format!("{expected}-01-02")));
        }
    }

    #[test]
    fn other_text_is_never_guessed_at() {
        for cell in [
            "########",
            "2026-02-30",
            "21228",
            "5 jui 2021",
            "210105",
            "2026",
            "Mar-26",
            "13/13/2026",
            "soon",
            "1/2/3/4",
            "٢٠٢٦-٠١-٠٢",
            "0000-01-01",
        ] {
            assert_eq!(Reading::of(cell), Reading::Unreadable, "{cell}");
        }
    }
}
