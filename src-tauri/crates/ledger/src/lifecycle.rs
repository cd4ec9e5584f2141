//! The state machine for one checkpoint at one endpoint.

use rusqlite::types::{FromSql, FromSqlResult, ToSql, ToSqlOutput, ValueRef};
use serde::Serialize;
use ts_rs::TS;

/// After this many faults in a row, an endpoint waits for a person.
const MOST_FAILURES: u32 = 5;

/// Best first. A record's state is the best among all checkpoints that cover it, at all endpoints.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// Its evidence has been recomputed from the records' own bytes.
    Verified,
    /// Its token checks under a trusted root.
    Confirmed,
    /// The authority signed, but that gives no trusted time by itself.
    Anchored,
    /// The authority's certificate has since expired. The proven time still stands.
    Expired,
    /// Not yet accepted.
    Pending,
    /// Refused for good, or out of retries.
    Failed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    /// The endpoint could not be reached at all.
    Unreachable,
    /// It answered badly or too slowly, and may do better later.
    Faulted,
    /// It refused, or its evidence is bad.
    Refused,
    /// Its token holds but gives no trusted time: it is signed with SHA-1, or its root is not trusted now.
    Signed,
    /// Its token holds under a trusted root. The records beneath it have not been found to hold.
    TokenHolds,
    /// Its stored token no longer holds.
    TokenBroken,
    /// Its token holds, and so does everything beneath it.
    AllHolds { expired: bool },
}

/// Gives the next state and the count of faults in a row.
pub(crate) fn next(state: State, failures: u32, event: Event) -> (State, u32) {
    match event {
        // A laptop with no network uses up no retries.
        Event::Unreachable => (state, failures),
        // A bad attempt takes nothing from evidence that is already held.
        Event::Faulted | Event::Refused if state < State::Pending => (state, failures),
        Event::Faulted if failures + 1 < MOST_FAILURES => (State::Pending, failures + 1),
        Event::Faulted | Event::Refused => (State::Failed, failures + 1),
        Event::TokenBroken => (State::Failed, failures),
        Event::Signed => (State::Anchored, 0),
        Event::TokenHolds => (State::Confirmed, 0),
        Event::AllHolds { expired: true } => (State::Expired, 0),
        Event::AllHolds { expired: false } => (State::Verified, 0),
    }
}

impl State {
    pub(crate) const ALL: [State; 6] =
        [Self::Verified, Self::Confirmed, Self::Anchored, Self::Expired, Self::Pending, Self::Failed];

    pub fn gives_trusted_time(self) -> bool {
        matches!(self, Self::Verified | Self::Confirmed | Self::Expired)
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Confirmed => "confirmed",
            Self::Anchored => "anchored",
            Self::Expired => "expired",
            Self::Pending => "pending",
            Self::Failed => "failed",
        }
    }
}

impl ToSql for State {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(self.as_str().into())
    }
}

impl FromSql for State {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        Ok(Self::ALL.into_iter().find(|state| value.as_str().ok() == Some(state.as_str())).unwrap_or(Self::Pending))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(events: &[Event]) -> State {
        events.iter().fold((State::Pending, 0), |(state, failures), event| next(state, failures, *event)).0
    }

    #[test]
    fn faults_use_up_retries_and_a_missing_network_does_not() {
        assert_eq!(after(&[Event::Unreachable; 50]), State::Pending);
        assert_eq!(after(&[Event::Faulted; 4]), State::Pending);
        assert_eq!(after(&[Event::Faulted; 5]), State::Failed);
        assert_eq!(after(&[Event::Refused]), State::Failed);
        assert_eq!(after(&[Event::Refused, Event::TokenHolds]), State::Confirmed);
    }

    #[test]
    fn verified_lasts_only_while_everything_holds() {
        let verified = Event::AllHolds { expired: false };
        assert_eq!(after(&[Event::TokenHolds, verified, Event::Refused]), State::Verified);
        assert_eq!(after(&[verified, Event::TokenHolds]), State::Confirmed);
        assert_eq!(after(&[verified, Event::TokenBroken]), State::Failed);
        assert_eq!(after(&[verified, Event::Signed]), State::Anchored);
        assert_eq!(after(&[verified, Event::AllHolds { expired: true }]), State::Expired);
    }
}
