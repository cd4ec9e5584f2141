//! What a workspace remembers of its mirror. The password is never in the workspace.

use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::report::{Break, CheckName};
use ts_rs::TS;

pub use crate::keys::{keep_password, kept_password};
use crate::store::settings;
use crate::{Problem, ProblemCode, Result, Workspace, alerts};

#[derive(Debug, Clone, Copy, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct LastSync {
    pub at: Time,
    /// How much of the log the mirror then had.
    pub size: u64,
}

impl Workspace {
    /// Its address.
    pub fn mirror(&self) -> Result<Option<String>> {
        settings::get(&self.db, settings::MIRROR)
    }

    pub fn set_mirror(&self, address: Option<&str>) -> Result<()> {
        if self.mirror()?.as_deref() != address {
            settings::set(&self.db, settings::LAST_SYNC, None::<LastSync>)?;
        }
        settings::set(&self.db, settings::MIRROR, address)
    }

    pub fn last_sync(&self) -> Result<Option<LastSync>> {
        settings::get(&self.db, settings::LAST_SYNC)
    }

    pub fn note_sync(&self, size: u64) -> Result<()> {
        settings::set(&self.db, settings::LAST_SYNC, LastSync { at: crate::now(), size })
    }

    /// Raises a tamper alert, and gives the refusal that goes with it.
    pub fn refuse_mirror(&self, message: &str) -> Result<Problem> {
        alerts::raise(&self.db, &[Break::new(CheckName::Since, message)], crate::now())?;
        let remedy = "Nothing was changed, and an alert was raised. Keep this workspace as it is, and compare it with a new copy from the mirror.";
        Ok(Problem::new(ProblemCode::Altered, message, remedy))
    }
}
