//! Keeps an open workspace's mirror up to date, without being asked.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tailproof_bridge::mirror::{Address, Mirror, Synced};
use tailproof_ledger::{Problem, Result, Watch, Workspace};
use tauri::{AppHandle, Manager};

use crate::app::{App, lock};
use crate::session::Session;

const LOOK_EVERY: Duration = Duration::from_secs(2);
const AFTER_AN_ERROR: Duration = Duration::from_secs(60);

#[derive(Default)]
pub(crate) struct Mirroring {
    /// With its password, so that a locked keyring is asked only once, and one that is absent is not needed.
    pub(crate) address: Mutex<Option<Address>>,
    /// Why the last sync failed.
    pub(crate) problem: Mutex<Option<Problem>>,
}

impl Mirroring {
    pub(crate) fn connect(&self, workspace: &Workspace) -> Result<Mirror> {
        let Some(url) = workspace.mirror()? else { return Mirror::of(workspace) };
        let held = lock(&self.address).clone().filter(|held| held.to_string() == url);
        let address = held.map_or_else(|| Address::parse(&url).map(Address::or_known_password), Ok)?;
        *lock(&self.address) = Some(address.clone());
        Mirror::connect(&address)
    }

    pub(crate) fn sync(&self, workspace: &Workspace, watch: &dyn Watch) -> Result<Synced> {
        let synced = self.connect(workspace).and_then(|mirror| mirror.sync(workspace, watch));
        *lock(&self.problem) = synced.as_ref().err().cloned();
        synced
    }
}

/// Syncs after each change, from when the workspace has been verified until it is closed.
pub(crate) fn follow(handle: AppHandle, session: Arc<Session>) -> Result<()> {
    let (workspace, mut synced_at) = (session.workspace()?, None);
    std::thread::spawn(move || {
        while !session.is_closed() {
            let (revision, mut rest) = (workspace.revision().ok(), LOOK_EVERY);
            let is_ready = session.is_verified() && workspace.is_altered().is_ok_and(|is_altered| !is_altered);
            if revision != synced_at && is_ready && workspace.mirror().is_ok_and(|url| url.is_some()) {
                match session.mirroring.sync(&workspace, &*session) {
                    Ok(_) => synced_at = revision,
                    Err(_) => rest = AFTER_AN_ERROR,
                }
                handle.state::<App>().changed();
            }
            std::thread::sleep(rest);
        }
    });
    Ok(())
}
