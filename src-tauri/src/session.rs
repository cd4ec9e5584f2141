//! One open workspace, from opening to closing.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use tailproof_anchor::Worker;
use tailproof_ledger::{Passphrase, Problem, Progress, Result, Signer, Watch, Workspace};
use tailproof_proof::report::Report;
use tempfile::TempDir;

use crate::app::{App, lock};
use crate::mirroring::Mirroring;

#[derive(Default)]
pub(crate) struct Session {
    pub(crate) folder: PathBuf,
    pub(crate) is_sample: bool,
    /// How the last verification in this session ended. A verdict left in the database is not believed until then.
    pub(crate) checked: Mutex<Option<Result<()>>>,
    /// The background's last error, and when it came.
    pub(crate) trouble: Mutex<Option<(Problem, Instant)>>,
    pub(crate) verifying: AtomicUsize,
    pub(crate) anchoring: AtomicBool,
    pub(crate) worker: Mutex<Option<Worker>>,
    pub(crate) mirroring: Mirroring,
    signer: Mutex<Option<Arc<Signer>>>,
    sample: Mutex<Option<TempDir>>,
    closed: AtomicBool,
}

impl Session {
    pub(crate) fn new(folder: PathBuf, signer: Option<Signer>, sample: Option<TempDir>) -> Arc<Self> {
        let (is_sample, signer) = (sample.is_some(), Mutex::new(signer.map(Arc::new)));
        Arc::new(Self { folder, is_sample, signer, sample: Mutex::new(sample), ..Self::default() })
    }

    /// Each job gets a connection of its own, so that a long one never holds up the screens.
    pub(crate) fn workspace(&self) -> Result<Workspace> {
        Workspace::open(&self.folder)
    }

    /// Refuses to put something in the sample that would be lost with it.
    pub(crate) fn require_real(&self, what: &str) -> Result<()> {
        let message = format!("The sample is removed when it is closed, so {what} would be lost.");
        (!self.is_sample).then_some(()).ok_or_else(|| Problem::input(message, "Create a workspace of your own."))
    }

    /// The key that signs now, if that needs no asking. The command line may have changed it.
    pub(crate) fn unlocked_signer(&self) -> Option<Arc<Signer>> {
        let held = lock(&self.signer).clone()?;
        match self.workspace().map(|workspace| workspace.successor_of(&held)) {
            Ok(Ok(Some(next))) => self.hold(next),
            Ok(Err(_)) => *lock(&self.signer) = None,
            Ok(Ok(None)) | Err(_) => {}
        }
        lock(&self.signer).clone()
    }

    pub(crate) fn hold(&self, signer: Signer) {
        *lock(&self.signer) = Some(signer.into());
    }

    pub(crate) fn signer(&self) -> Result<Arc<Signer>> {
        let given = || std::env::var("TAILPROOF_PASSPHRASE").ok().map(Passphrase::from);
        // A passphrase in the environment that is for another workspace leads to the usual prompt.
        self.unlocked_signer().map_or_else(
            || self.unlock(given().as_ref()).or_else(|problem| given().map_or(Err(problem), |_| self.unlock(None))),
            Ok,
        )
    }

    pub(crate) fn unlock(&self, passphrase: Option<&Passphrase>) -> Result<Arc<Signer>> {
        let signer = Arc::new(self.workspace()?.unlock(passphrase)?);
        Ok(lock(&self.signer).insert(signer).clone())
    }

    /// Tells the page and the background that the workspace has changed.
    pub(crate) fn changed(&self, app: &App) {
        lock(&self.worker).iter().for_each(Worker::wake);
        app.changed();
    }

    /// Has the background verify everything again, and shows no verdict until it has.
    pub(crate) fn doubt_verdict(&self, app: &App) {
        *lock(&self.checked) = None;
        self.changed(app);
    }

    pub(crate) fn is_verified(&self) -> bool {
        matches!(*lock(&self.checked), Some(Ok(())))
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }

    /// Stops the background, forgets the key, and removes the sample.
    pub(crate) fn close(&self) {
        self.closed.store(true, Ordering::Relaxed);
        lock(&self.worker).take();
        lock(&self.signer).take();
        lock(&self.sample).take();
    }

    pub(crate) fn verify(&self, app: &App, watch: &dyn Watch) -> Result<Report> {
        let workspace = self.workspace()?;
        let services = app.services(Some(&workspace))?;
        let policy = if workspace.anchoring_allowed()? { services.online_policy() } else { services.policy() };
        self.verifying.fetch_add(1, Ordering::Relaxed);
        app.changed();
        let report = workspace.verify(&policy, None, watch).inspect(|_| *lock(&self.checked) = Some(Ok(())));
        self.verifying.fetch_sub(1, Ordering::Relaxed);
        self.changed(app);
        report
    }
}

/// The background's work shows no progress, and stops when the workspace is closed.
impl Watch for Session {
    fn advance(&self, _: Progress) -> bool {
        !self.is_closed()
    }
}
