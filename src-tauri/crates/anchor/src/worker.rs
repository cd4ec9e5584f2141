//! Keeps an open workspace checkpointed, anchored and checked, without being asked.
//!
//! It holds no state of its own. The queue and the cursor are in the database, so it can be stopped at any point.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use tailproof_ledger::config::Cadence;
use tailproof_ledger::{Problem, Result, Workspace};
use tailproof_proof::Time;
use tailproof_proof::audit::Policy;

use crate::{Host, Orchestrator, Services};

/// How often to look for work that has come due, or that another program has made.
const LOOK_EVERY: Duration = Duration::from_secs(1);
const AFTER_AN_ERROR: Duration = Duration::from_secs(30);
const DAY: i64 = 24 * 60 * 60;

/// The program that keeps a worker.
pub trait Owner: Host {
    /// As the settings now have them.
    fn services(&self, workspace: &Workspace) -> Result<Services>;

    /// Runs the whole verification, unless it has been since the workspace was opened.
    fn verify_once(&self) -> Result<()>;

    /// Whether that has finished. Nothing is anchored before it has.
    fn is_verified(&self) -> bool;

    fn anchoring(&self, is_running: bool);

    /// An alteration was found. The text is a whole sentence.
    fn alert(&self, message: &str);

    fn failed(&self, problem: Problem);
}

/// Anchoring and checking each have a thread, so that a long check never delays a timestamp. Both stop when this
/// is dropped.
pub struct Worker {
    wakes: [Sender<()>; 2],
}

impl Worker {
    pub fn start(workspace: &Workspace, owner: &Arc<dyn Owner>) -> Result<Self> {
        let start = |turn: fn(&Workspace, &Arc<dyn Owner>) -> Result<bool>| {
            let (workspace, owner, (wake, wakes)) =
                (Workspace::open(workspace.folder())?, owner.clone(), mpsc::channel());
            thread::spawn(move || repeat(&workspace, &owner, &wakes, turn));
            Ok::<_, Problem>(wake)
        };
        Ok(Self { wakes: [start(anchor_what_is_due)?, start(check_the_next_records)?] })
    }

    /// Says that there may be new work.
    pub fn wake(&self) {
        self.wakes.iter().for_each(|wake| _ = wake.send(()));
    }
}

/// `turn` says whether it has more to do at once.
fn repeat(
    workspace: &Workspace,
    owner: &Arc<dyn Owner>,
    wakes: &Receiver<()>,
    turn: fn(&Workspace, &Arc<dyn Owner>) -> Result<bool>,
) {
    let mut revision = None;
    loop {
        let rest = match turn(workspace, owner) {
            Ok(more) => {
                if more {
                    Duration::ZERO
                } else {
                    LOOK_EVERY
                }
            }
            Err(problem) => {
                owner.failed(problem);
                AFTER_AN_ERROR
            }
        };
        // This is how a change made by the command line reaches the screens.
        if std::mem::replace(&mut revision, workspace.revision().ok()) != revision {
            owner.changed();
        }
        if wakes.recv_timeout(rest) == Err(RecvTimeoutError::Disconnected) {
            return;
        }
    }
}

fn anchor_what_is_due(workspace: &Workspace, owner: &Arc<dyn Owner>) -> Result<bool> {
    if !owner.is_verified() || workspace.is_altered()? || !workspace.anchoring_allowed()? || !workspace.has_records()? {
        return Ok(false);
    }
    let (services, now) = (owner.services(workspace)?, tailproof_ledger::now());
    let mut endpoints = services.endpoints();
    let last_cut = workspace.newest_checkpoint()?.map(|note| note.checkpoint.time);
    if !endpoints.is_empty()
        && workspace.has_uncovered_records()?
        && is_time_to_cut(services.settings.cadence, last_cut, now)
    {
        // With the key locked there is no checkpoint yet. Fleet shows what is waiting, and its button asks for the key.
        _ = owner.signer().and_then(|signer| workspace.checkpoint(&signer));
    }
    if let Some(note) = workspace.newest_checkpoint()? {
        // A checkpoint of nothing but the user's own activity is not worth a request, still less a fee.
        endpoints.retain(|endpoint| workspace.has_asked(endpoint, note.checkpoint.size).is_ok_and(|asked| !asked));
        if !endpoints.is_empty() {
            workspace.queue(note.checkpoint.size, &endpoints)?;
        }
    }

    let now = tailproof_ledger::now();
    if workspace.waiting_anchors()?.iter().any(|anchor| anchor.next_at <= Some(now)) {
        owner.anchoring(true);
        let outcome = Orchestrator { workspace, services: &services, host: owner.clone() }.run_due(now);
        owner.anchoring(false);
        outcome?;
    }
    Ok(false)
}

fn is_time_to_cut(cadence: Cadence, last_cut: Option<Time>, now: Time) -> bool {
    cadence == Cadence::AfterImport || last_cut.is_none_or(|last| !(0..DAY).contains(&now.seconds_since(last)))
}

fn check_the_next_records(workspace: &Workspace, owner: &Arc<dyn Owner>) -> Result<bool> {
    owner.verify_once()?;
    workspace.announce_alerts()?.iter().take(1).for_each(|message| owner.alert(message));
    // The alarm stands until a person has dealt with it and verifies again.
    if workspace.is_altered()? {
        return Ok(false);
    }
    let services = owner.services(workspace)?;
    let policy: Policy = if workspace.anchoring_allowed()? { services.online_policy() } else { services.policy() };
    let pass_every = services.pace.map_or(DAY, |pace| pace.as_secs() as i64 * 10);
    if workspace
        .cross_check_state()?
        .finished_at
        .is_some_and(|finished| policy.now.seconds_since(finished) > pass_every)
    {
        workspace.restart_cross_check()?;
    }
    let advanced = workspace.cross_check(&policy)?;
    if advanced.is_some() || workspace.back_up_if_due(&services.policy(), &())?.is_some() {
        owner.changed();
    }
    Ok(advanced.is_some_and(|state| state.checked < state.total))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_daily_checkpoint_waits_for_a_day_to_pass() {
        let at = |day: &str| format!("2026-01-{day}:00:00Z").parse().unwrap();
        let cuts = |cadence| {
            [None, Some(at("10T00")), Some(at("09T11")), Some(at("20T00"))]
                .map(|last| is_time_to_cut(cadence, last, at("10T12")))
        };
        assert_eq!(cuts(Cadence::Daily), [true, false, true, true], "a last cut in the future is a wrong clock");
        assert_eq!(cuts(Cadence::AfterImport), [true; 4]);
    }
}
