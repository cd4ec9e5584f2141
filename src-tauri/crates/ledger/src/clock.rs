//! The workstation's clock, held against the times that are already sealed.
//!
//! Time never runs backwards within a chain. So one record sealed under a clock that is years ahead would date every
//! later record of that chain too.

use rusqlite::Connection;
use tailproof_proof::Time;

use crate::store::records::{self, Stored};
use crate::store::{self, settings};
use crate::{Problem, ProblemCode, Result, Workspace};

/// A longer pause than this cannot be told from a clock that has jumped.
const LONGEST_PAUSE_DAYS: i64 = 180;
/// Clocks that are kept by the network do step back a little.
const SLACK_SECONDS: i64 = 60;

fn last_sealed(db: &Connection) -> Result<Option<Time>> {
    let newest = store::all(db, &format!("{} ORDER BY idx DESC LIMIT 1", records::SELECT), [], Stored::read)?.pop();
    Ok(newest.and_then(|record| record.parsed_entry()).map(|entry| entry.recorded_at))
}

pub(crate) fn require_plausible(db: &Connection) -> Result<()> {
    let (Some(last), now) = (last_sealed(db)?, crate::now()) else { return Ok(()) };
    let confirmed = settings::get::<Time>(db, settings::CLOCK_CONFIRMED)?.filter(|confirmed| *confirmed <= now);
    let days = now.seconds_since(confirmed.map_or(last, |confirmed| confirmed.max(last))) / (24 * 60 * 60);
    let jumped = || {
        let message = format!(
            "This computer's clock says {}, which is {days} days after the last record was sealed.",
            now.in_words()
        );
        Problem::new(
            ProblemCode::ClockJumped,
            message,
            "Nothing was sealed. If that is wrong, set the clock. If it is right, confirm it.",
        )
    };
    (days <= LONGEST_PAUSE_DAYS).then_some(()).ok_or_else(jumped)
}

pub(crate) fn lag(db: &Connection) -> Result<Option<String>> {
    let now = crate::now();
    Ok(last_sealed(db)?.filter(|last| last.seconds_since(now) > SLACK_SECONDS).map(|last| {
        format!(
            "This computer's clock says {}, and the last record was sealed at {}. Set the clock. Until then, a new record gets the time of the one before it in its chain.",
            now.in_words(),
            last.in_words()
        )
    }))
}

impl Workspace {
    /// Takes the user's word that the clock is right, after a long pause. It needs no key.
    pub fn confirm_clock(&self) -> Result<Time> {
        let now = crate::now();
        settings::set(&self.db, settings::CLOCK_CONFIRMED, now).map(|()| now)
    }
}
