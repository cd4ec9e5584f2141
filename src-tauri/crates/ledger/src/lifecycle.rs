//! The state machine for one checkpoint at one endpoint.

use rusqlite::types::{FromSql, FromSqlResult, ToSql, ToSqlOutput, ValueRef};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// After this many faults in a row, an endpoint waits for a person.
pub(crate) const MOST_FAILURES: u32 = 5;

/// Best first. A record's state is the best among all checkpoints that cover it, at all endpoints.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// Its evidence has been recomputed from the records' own bytes.
    Verified,
    /// The token checks, the Bitcoin header checks, or the transaction is mined.
    Confirmed,
    /// A service has taken it, and there is no trusted time from that yet.
    Anchored,
    /// Verified, under a certificate that has run out. That takes nothing from its time.
    Expired,
    /// Not yet accepted.
    Pending,
    /// Refused for good, or out of retries.
    Failed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    /// The endpoint could not be reached.
    NoNews,
    /// It answered well, and has nothing new to say.
    NotYet,
    /// It answered badly or too slowly, and may do better later.
    Faulted,
    /// It refused, or what it sent is bad.
    Refused,
    /// It has the digest, and there is no trusted time from it yet: a calendar's promise, a transaction that is
    /// sent or was taken back out of its block, or a token that is signed with SHA-1 or under an unknown root.
    Accepted,
    /// Its token, header or receipt holds. The records beneath it have not been found to hold.
    Confirmed,
    /// It holds for good, and so does everything beneath it.
    AllHolds { expired: bool },
    /// What it had accepted is gone, through no fault of ours: another transaction took the nonce.
    Dropped,
    /// What it had accepted is worthless: the transaction reverted, or the stored evidence is altered.
    Lost,
}

/// Gives the next state and the count of faults in a row.
pub(crate) fn next(state: State, failures: u32, event: Event) -> (State, u32) {
    match event {
        // A good answer about something that was accepted ends a run of faults.
        Event::NotYet if state < State::Pending => (state, 0),
        // A laptop with no network uses up no retries.
        Event::NoNews | Event::NotYet => (state, failures),
        // A bad answer takes nothing from what is already held.
        Event::Faulted | Event::Refused if state < State::Pending => (state, failures + 1),
        Event::Faulted if failures + 1 < MOST_FAILURES => (State::Pending, failures + 1),
        Event::Faulted | Event::Refused | Event::Lost => (State::Failed, failures + 1),
        Event::Accepted => (State::Anchored, 0),
        Event::Confirmed => (State::Confirmed, 0),
        Event::AllHolds { expired: true } => (State::Expired, 0),
        Event::AllHolds { expired: false } => (State::Verified, 0),
        Event::Dropped => (State::Pending, 0),
    }
}

impl State {
    pub(crate) const ALL: [State; 6] =
        [Self::Verified, Self::Confirmed, Self::Anchored, Self::Expired, Self::Pending, Self::Failed];

    /// Whether its evidence is complete. Whether that gives trusted time also depends on who is trusted.
    pub fn is_confirmed(self) -> bool {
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
        assert_eq!(after(&[Event::NoNews; 50]), State::Pending);
        assert_eq!(after(&[Event::Faulted; 4]), State::Pending);
        assert_eq!(after(&[Event::Faulted; 5]), State::Failed);
        assert_eq!(after(&[Event::Refused]), State::Failed);
        assert_eq!(after(&[Event::Refused, Event::Confirmed]), State::Confirmed);
    }

    #[test]
    fn verified_lasts_only_while_everything_holds() {
        let verified = Event::AllHolds { expired: false };
        assert_eq!(after(&[Event::Confirmed, verified, Event::Refused]), State::Verified);
        assert_eq!(after(&[verified, Event::Confirmed]), State::Confirmed);
        assert_eq!(after(&[verified, Event::Lost]), State::Failed);
        assert_eq!(after(&[verified, Event::Accepted]), State::Anchored);
        assert_eq!(after(&[verified, Event::AllHolds { expired: true }]), State::Expired);
    }
}
