//! Ties the background worker to the window.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use tailproof_anchor::{Host, Owner, Services};
use tailproof_ledger::{Problem, ProblemCode, Result, Signer, Workspace};
use tauri::{AppHandle, Manager};

use crate::app::{App, lock};
use crate::session::Session;

/// For work that the user is waiting on. It may ask them for the key.
pub(crate) struct Foreground {
    pub(crate) handle: AppHandle,
    pub(crate) session: Arc<Session>,
}

impl Host for Foreground {
    fn signer(&self) -> Result<Arc<Signer>> {
        self.session.signer()
    }

    fn changed(&self) {
        self.handle.state::<App>().changed();
    }
}

pub(crate) struct Background {
    host: Foreground,
    has_asked_for_the_key: AtomicBool,
}

impl Background {
    pub(crate) fn of(handle: AppHandle, session: Arc<Session>) -> Arc<dyn Owner> {
        Arc::new(Self { host: Foreground { handle, session }, has_asked_for_the_key: AtomicBool::new(false) })
    }
}

impl Host for Background {
    /// A locked keyring puts up a prompt each time it is asked, so the background asks once.
    fn signer(&self) -> Result<Arc<Signer>> {
        if !self.has_asked_for_the_key.swap(true, Ordering::Relaxed) {
            return self.host.signer();
        }
        let locked =
            || Problem::new(ProblemCode::KeyringLocked, "The key is locked; choose Timestamp now to unlock it.", "");
        self.host.session.unlocked_signer().ok_or_else(locked)
    }

    fn changed(&self) {
        self.host.changed();
    }
}

impl Owner for Background {
    fn services(&self, workspace: &Workspace) -> Result<Services> {
        self.host.handle.state::<App>().services(Some(workspace))
    }

    fn verify_once(&self) -> Result<()> {
        let Foreground { handle, session } = &self.host;
        if self.is_verified() { Ok(()) } else { session.verify(&handle.state(), &**session).map(drop) }
    }

    fn is_verified(&self) -> bool {
        self.host.session.is_verified()
    }

    fn anchoring(&self, is_running: bool) {
        self.host.session.anchoring.store(is_running, Ordering::Relaxed);
        self.changed();
    }

    fn alert(&self, message: &str) {
        // Some desktops read markup in a notification, and a chain's name is the user's text.
        let plain = message.replace('<', "‹").replace('>', "›").replace('&', "＆");
        // With no notification service, the alert still stands on Fleet.
        _ = notify_rust::Notification::new()
            .appname("Tailproof")
            .summary("Tailproof found an alteration")
            .body(&plain)
            .show();
        self.changed();
    }

    fn failed(&self, problem: Problem) {
        if self.is_verified() {
            *lock(&self.host.session.trouble) = Some((problem, Instant::now()));
        } else {
            *lock(&self.host.session.checked) = Some(Err(problem));
        }
        self.changed();
    }
}
