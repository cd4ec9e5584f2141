//! One open workspace, from opening to closing.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use tailproof_anchor::{AnchorRun, Retry};
use tailproof_ledger::{Passphrase, Problem, Progress, Result, Signer, Watch, Workspace};
use tailproof_proof::report::Report;
use tempfile::TempDir;

use crate::app::{App, lock};

pub(crate) struct Session {
    pub(crate) folder: PathBuf,
    pub(crate) is_sample: bool,
    /// How the last verification in this session ended. A verdict left in the database is not believed until then.
    pub(crate) checked: Mutex<Option<Result<()>>>,
    pub(crate) verifying: AtomicUsize,
    pub(crate) anchoring: AtomicUsize,
    signer: Mutex<Option<Arc<Signer>>>,
    sample: Mutex<Option<TempDir>>,
    wake: Sender<()>,
    closed: AtomicBool,
}

impl Session {
    pub(crate) fn new(folder: PathBuf, signer: Option<Signer>, sample: Option<TempDir>) -> (Arc<Self>, Receiver<()>) {
        let (wake, wakes) = mpsc::channel();
        let session = Self {
            folder,
            is_sample: sample.is_some(),
            checked: Mutex::default(),
            verifying: AtomicUsize::new(0),
            anchoring: AtomicUsize::new(0),
            signer: Mutex::new(signer.map(Arc::new)),
            sample: Mutex::new(sample),
            wake,
            closed: AtomicBool::new(false),
        };
        (Arc::new(session), wakes)
    }

    /// Each job gets a connection of its own, so that a long one never holds up the screens.
    pub(crate) fn workspace(&self) -> Result<Workspace> {
        Workspace::open(&self.folder)
    }

    pub(crate) fn signer(&self) -> Result<Arc<Signer>> {
        let known = lock(&self.signer).clone();
        known.map_or_else(|| self.unlock(None), Ok)
    }

    pub(crate) fn unlock(&self, passphrase: Option<&Passphrase>) -> Result<Arc<Signer>> {
        let signer = Arc::new(self.workspace()?.unlock(passphrase)?);
        Ok(lock(&self.signer).insert(signer).clone())
    }

    /// Tells the page and the background that the workspace has changed.
    pub(crate) fn changed(&self, app: &App) {
        _ = self.wake.send(());
        app.changed();
    }

    /// Forgets the key, removes the sample, and stops the background.
    pub(crate) fn close(&self) {
        self.closed.store(true, Ordering::Relaxed);
        _ = self.wake.send(());
        lock(&self.signer).take();
        lock(&self.sample).take();
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }

    pub(crate) fn verify(&self, app: &App, watch: &dyn Watch) -> Result<Report> {
        while_counted(app, &self.verifying, || {
            let report = self.workspace()?.verify(&app.policy(), None, watch)?;
            *lock(&self.checked) = Some(Ok(()));
            Ok(report)
        })
    }

    pub(crate) fn anchor(&self, app: &App, retry: Retry) -> Result<AnchorRun> {
        let workspace = self.workspace()?;
        if !workspace.anchoring_allowed()? {
            return Err(Problem::input(
                "You have not agreed to contact the timestamp authorities.",
                "Allow timestamping on the Fleet screen.",
            ));
        }
        let note = workspace.current_checkpoint()?.map_or_else(|| workspace.checkpoint(&*self.signer()?), Ok)?;
        while_counted(app, &self.anchoring, || tailproof_anchor::anchor(&workspace, &note, &app.services, retry))
    }
}

/// The background's work shows no progress, and stops when the workspace is closed.
impl Watch for Session {
    fn advance(&self, _: Progress) -> bool {
        !self.is_closed()
    }
}

fn while_counted<T>(app: &App, running: &AtomicUsize, work: impl FnOnce() -> T) -> T {
    running.fetch_add(1, Ordering::Relaxed);
    app.changed();
    let result = work();
    running.fetch_sub(1, Ordering::Relaxed);
    app.changed();
    result
}
