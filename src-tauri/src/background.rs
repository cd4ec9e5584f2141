//! Keeps an open workspace timestamped and verified, without being asked.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use tailproof_anchor::Retry;
use tailproof_ledger::{Result, Workspace};
use tailproof_proof::report::Verdict;
use tauri::{AppHandle, Manager};

use crate::app::{App, lock};
use crate::session::Session;

/// How often to look for changes made by the command line.
const LOOK_EVERY: Duration = Duration::from_secs(2);
const RETRY_EVERY: Duration = Duration::from_secs(5 * 60);

pub(crate) fn start(handle: AppHandle, session: Arc<Session>, workspace: Workspace, wakes: Receiver<()>) {
    std::thread::spawn(move || {
        let app = handle.state::<App>();
        while !session.is_closed() {
            if let Err(problem) = catch_up(&app, &session, &workspace) {
                *lock(&session.checked) = Some(Err(problem));
            }
            app.changed();

            let (since, revision) = (Instant::now(), workspace.revision().ok());
            let is_quiet = || workspace.revision().ok() == revision && since.elapsed() < RETRY_EVERY;
            while wakes.recv_timeout(LOOK_EVERY).is_err() && is_quiet() {}
            wakes.try_iter().for_each(drop);
        }
    });
}

fn catch_up(app: &App, session: &Session, workspace: &Workspace) -> Result<()> {
    if !matches!(*lock(&session.checked), Some(Ok(()))) {
        session.verify(app, session)?;
    }
    let fleet = workspace.fleet()?;
    let is_due = fleet.records > 0 && fleet.verdict != Some(Verdict::Altered) && workspace.needs_timestamp()?;
    if is_due && workspace.anchoring_allowed()? {
        // This fails when the key is locked. Fleet then shows what is waiting, and its button asks for the key.
        _ = session.anchor(app, Retry::Pending);
    }
    if workspace.fleet()?.verdict.is_none() {
        session.verify(app, session)?;
    }
    Ok(())
}
