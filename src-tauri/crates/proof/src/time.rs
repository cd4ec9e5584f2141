//! Instants, and the dates that records carry.

use std::fmt;
use std::str::FromStr;

use jiff::{Timestamp, civil};

use crate::text::{Malformed, serde_as_text};

/// An instant, written in UTC to the millisecond.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ts_rs::TS)]
#[ts(type = "string")]
pub struct Time(pub Timestamp);

impl Time {
    /// From Unix time.
    pub fn from_seconds(seconds: i64) -> Option<Self> {
        Timestamp::from_second(seconds).ok().map(Self)
    }

    /// "14 Mar 2026, 09:12 UTC".
    pub fn in_words(self) -> String {
        self.0.strftime("%-d %b %Y, %H:%M UTC").to_string()
    }

    pub fn in_utc(self) -> civil::DateTime {
        jiff::tz::Offset::UTC.to_datetime(self.0)
    }

    pub fn seconds_since(self, earlier: Time) -> i64 {
        self.0.as_second() - earlier.0.as_second()
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3}", self.0)
    }
}

impl FromStr for Time {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Self, Malformed> {
        let time = text.parse().ok().filter(|_| {
            text.ends_with('Z') && text.get(10..11) == Some("T") && text.get(16..17) == Some(":") && !text.contains(',')
        });
        time.map(Self).ok_or_else(|| Malformed::expected("a UTC time like 2026-03-15T10:30:45.123Z", text))
    }
}

serde_as_text!(Time);

/// When something happened, as its source wrote it: a day, or only a month.
#[derive(Clone, Copy, PartialEq, Eq, ts_rs::TS)]
#[ts(type = "string")]
pub struct Date {
    first: civil::Date,
    whole_month: bool,
}

impl Date {
    pub fn new(year: i16, month: i8, day: Option<i8>) -> Option<Self> {
        let first = civil::Date::new(year, month, day.unwrap_or(1)).ok().filter(|_| year >= 0)?;
        Some(Self { first, whole_month: day.is_none() })
    }

    /// The earliest day that it may stand for.
    pub fn first_day(self) -> civil::Date {
        self.first
    }

    /// The latest day that it may stand for.
    pub fn last_day(self) -> civil::Date {
        if self.whole_month { self.first.last_of_month() } else { self.first }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}", self.first.year(), self.first.month())?;
        if self.whole_month { Ok(()) } else { write!(f, "-{:02}", self.first.day()) }
    }
}

impl FromStr for Date {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Self, Malformed> {
        let read = || {
            let mut parts = text.split('-');
            let (year, month) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
            Self::new(year, month, parts.next().map(str::parse).transpose().ok()?)
        };
        let date = read().filter(|date| date.to_string() == text);
        date.ok_or_else(|| Malformed::expected("a date like 2026-03-15 or 2026-03", text))
    }
}

serde_as_text!(Date);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_always_show_milliseconds() {
        let time: Time = "2026-03-05T10:30:45Z".parse().unwrap();
        assert_eq!(time.to_string(), "2026-03-05T10:30:45.000Z");
        assert_eq!(time.in_words(), "5 Mar 2026, 10:30 UTC");
        assert!(["2026-03-05T10:30:45+01:00", "20260305T10Z"].iter().all(|text| text.parse::<Time>().is_err()));
    }

    #[test]
    fn a_month_stands_for_all_its_days() {
        let month: Date = "2024-02".parse().unwrap();
        assert_eq!((month.first_day(), month.last_day()), (civil::date(2024, 2, 1), civil::date(2024, 2, 29)));
        for text in ["2026-2-3", "2026-02-30", "2026", "2026-02-03-04", "+2026-02"] {
            assert!(text.parse::<Date>().is_err(), "{text}");
        }
    }
}
