//! Submits one checkpoint to every endpoint at once, and keeps each answer as it arrives.

use std::time::Duration;

use serde::Serialize;
use tailproof_ledger::view::Layers;
use tailproof_ledger::{Problem, ProblemCode, Result, Standing, State, Workspace};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::{Sha384, Time};
use tokio::task::JoinSet;
use ts_rs::TS;

use crate::{Authority, Services, rfc3161};

/// Which endpoints to ask. One that has already given a token is never asked again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Retry {
    /// For the background: a failed endpoint waits for a person.
    Pending,
    /// For a person.
    PendingAndFailed,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnchorRun {
    pub size: u64,
    pub root: Sha384,
    /// The hash of the log tree.
    pub algorithm: &'static str,
    /// The checkpoint's earliest trusted time.
    pub anchored_at: Option<Time>,
    /// Whether every layer that is set up gave trusted time.
    pub all_succeeded: bool,
    pub layers: Layers<LayerResult>,
}

#[derive(Debug, Clone, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LayerResult {
    pub set_up: bool,
    pub succeeded: bool,
    pub endpoints: Vec<EndpointResult>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct EndpointResult {
    pub name: String,
    pub url: String,
    pub state: State,
    pub time: Option<Time>,
    pub error: Option<String>,
}

/// Gets timestamps for a committed checkpoint. It blocks, so call it from a thread that may.
///
/// Earlier checkpoints need none of their own: this one covers all their records.
pub fn anchor(workspace: &Workspace, note: &Note, services: &Services, retry: Retry) -> Result<AnchorRun> {
    let _lock = workspace.lock_anchoring()?;
    let size = note.checkpoint.size;
    let stopped = |cause: &dyn std::fmt::Display| {
        Problem::new(ProblemCode::Storage, format!("The requests could not be run: {cause}."), "Try again.")
    };
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| stopped(&error))?;

    let outcome = runtime.block_on(async {
        let mut requests = JoinSet::new();
        for authority in services.authorities.iter().cloned() {
            let state = workspace.standing(size, &authority.name, &authority.url)?.state;
            if state == State::Pending || (state == State::Failed && retry == Retry::PendingAndFailed) {
                let wait =
                    remaining_pause(&authority, workspace.last_contact(&authority.url)?, tailproof_ledger::now());
                let (text, services) = (note.text().to_owned(), services.clone());
                requests.spawn(async move {
                    tokio::time::sleep(wait).await;
                    (rfc3161::stamp(&authority, text.as_bytes(), &services).await, authority)
                });
            }
        }
        while let Some(finished) = requests.join_next().await {
            let (attempt, authority) = finished.map_err(|error| stopped(&error))?;
            workspace.record_attempt(size, &authority.name, &authority.url, attempt)?;
        }
        Ok::<_, Problem>(())
    });
    // A name look-up that hangs must not hold the caller past the timeout.
    runtime.shutdown_background();
    outcome?;

    let standings = workspace.standings(size)?;
    let anchored_at = standings
        .iter()
        .filter(|standing| standing.state.gives_trusted_time())
        .filter_map(|standing| standing.time)
        .min();
    let asked_or_held = |standing: &Standing| {
        standing.time.is_some() || services.authorities.iter().any(|named| named.url == standing.url)
    };
    let result = |Standing { name, url, state, time, error, .. }| EndpointResult { name, url, state, time, error };
    let endpoints = standings.into_iter().filter(asked_or_held).map(result).collect();
    let rfc3161 = LayerResult { set_up: true, succeeded: anchored_at.is_some(), endpoints };
    Ok(AnchorRun {
        size,
        root: note.checkpoint.root,
        algorithm: "sha384",
        anchored_at,
        all_succeeded: rfc3161.succeeded,
        layers: Layers { rfc3161, ots: LayerResult::default(), evm: LayerResult::default() },
    })
}

fn remaining_pause(authority: &Authority, last_contact: Option<Time>, now: Time) -> Duration {
    // A clock that went back gives a whole pause, and no more.
    let since = |last: Time| Duration::try_from(now.0.duration_since(last.0)).unwrap_or_default();
    last_contact.map_or(Duration::ZERO, |last| authority.pause.saturating_sub(since(last)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sectigo_is_left_fifteen_seconds_between_requests() {
        let sectigo = Services::new(&[], Default::default()).unwrap().authorities.remove(1);
        let at = |second: u8| format!("2026-01-01T00:00:{second:02}Z").parse().unwrap();
        let waits = [None, Some(at(26)), Some(at(5)), Some(at(59))]
            .map(|last| remaining_pause(&sectigo, last, at(30)).as_secs());
        assert_eq!(waits, [0, 11, 0, 15]);
    }
}
