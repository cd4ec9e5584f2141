//! What the tasks of one pass share: the workspace, the services, and the program that they work for.

use std::sync::{Arc, Mutex, PoisonError};

use tailproof_ledger::anchors::{Anchor, Attempt};
use tailproof_ledger::{Problem, ProblemCode, Result, Signer, Workspace};
use tokio::runtime::{Builder, Runtime};
use tokio::task::block_in_place;

use crate::{Services, backoff};

/// The program that the work is done for.
pub trait Host: Send + Sync {
    /// Asked for only when something has to be signed.
    fn signer(&self) -> Result<Arc<Signer>>;

    /// Something was stored.
    fn changed(&self) {}
}

#[derive(Clone)]
pub(crate) struct Job {
    workspace: Arc<Mutex<Workspace>>,
    pub(crate) services: Arc<Services>,
    pub(crate) host: Arc<dyn Host>,
}

impl Job {
    pub(crate) fn new(workspace: &Workspace, services: &Services, host: &Arc<dyn Host>) -> Result<Self> {
        let workspace = Arc::new(Mutex::new(Workspace::open(workspace.folder())?));
        Ok(Self { workspace, services: Arc::new(services.clone()), host: host.clone() })
    }

    /// The database may be busy with an import, and the other tasks go on meanwhile.
    pub(crate) fn store<T>(&self, work: impl FnOnce(&Workspace) -> Result<T>) -> Result<T> {
        block_in_place(|| work(&self.workspace.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    pub(crate) fn checkpoint(&self, anchor: &Anchor) -> Result<Vec<u8>> {
        self.store(|workspace| Ok(workspace.checkpoint_at(anchor.size)?.text().into()))
    }

    pub(crate) fn record(&self, anchor: &Anchor, attempt: Attempt) -> Result<()> {
        let wait = backoff::wait(anchor, &attempt, self.services.pace);
        self.store(|workspace| workspace.record_attempt(anchor.id, attempt, wait))?;
        self.host.changed();
        Ok(())
    }
}

pub(crate) fn stopped(cause: impl std::fmt::Display) -> Problem {
    Problem::new(ProblemCode::Storage, format!("The requests could not be run: {cause}."), "Try again.")
}

/// Runs async work to its end, from a thread that may block.
pub(crate) fn block_on<T>(work: impl Future<Output = T>) -> Result<T> {
    let runtime: Runtime = Builder::new_multi_thread().worker_threads(2).enable_all().build().map_err(stopped)?;
    let result = runtime.block_on(work);
    // A name look-up that hangs must not hold the caller past its timeout.
    runtime.shutdown_background();
    Ok(result)
}
