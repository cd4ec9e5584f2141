//! Hours, clock times and due dates, written as logbooks write them.

use std::fmt;

use jiff::{ToSpan, civil::Date};

/// Tenths of an hour, kept whole so that totals add up exactly.
#[derive(Clone, Copy)]
pub(crate) struct Hours(pub(crate) u32);

impl fmt::Display for Hours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0 / 10, self.0 % 10)
    }
}

/// Minutes after midnight at the home base.
#[derive(Clone, Copy)]
pub(crate) struct Clock(pub(crate) u32);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.0 / 60, self.0 % 60)
    }
}

pub(crate) fn add_days(date: Date, days: i32) -> Date {
    date.saturating_add(days.days())
}

/// An interval in calendar months runs to the last day of its final month.
pub(crate) fn calendar_months(date: Date, months: i32) -> Date {
    date.saturating_add(months.months()).last_of_month()
}
