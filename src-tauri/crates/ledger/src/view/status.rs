//! The counts that `tailproof status` prints.

use serde::Serialize;
use tailproof_proof::report::{Layer, Verdict};
use tailproof_proof::{Time, WorkspaceId};

use super::{Attention, ChainSummary, Layers, StateCounts};
use crate::{CrossCheck, Result, Workspace};

#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Status {
    pub workspace: WorkspaceId,
    pub operator: String,
    /// Without system and activity records.
    pub records: u64,
    /// On a layer that is not set up, nothing has been tried, so every record is pending.
    pub layers: Layers<StateCounts>,
    pub not_set_up: Vec<Layer>,
    pub verdict: Option<Verdict>,
    pub summary: String,
    pub last_verified: Option<Time>,
    pub last_backup: Option<Time>,
    pub last_sync: Option<crate::replica::LastSync>,
    /// It is a read-only copy from the mirror.
    pub copy: bool,
    pub testnet: Option<String>,
    pub cross_check: CrossCheck,
    pub attention: Vec<Attention>,
    pub chains: Vec<ChainSummary>,
}

impl Workspace {
    /// Reports what is stored, and checks nothing.
    pub fn status(&self) -> Result<Status> {
        let fleet = self.fleet()?;
        Ok(Status {
            workspace: self.id,
            operator: self.operator()?,
            records: fleet.records,
            layers: fleet.layers,
            not_set_up: fleet.not_set_up,
            verdict: fleet.verdict,
            summary: fleet.summary,
            last_verified: fleet.last_verified,
            last_backup: self.last_backup()?.map(|last| last.at),
            last_sync: self.last_sync()?,
            copy: self.is_a_copy()?,
            testnet: fleet.testnet,
            cross_check: fleet.cross_check,
            attention: fleet
                .attention
                .into_iter()
                .chain(
                    self.backup_reminder()?
                        .filter(|due| due.severity < super::Severity::Note && fleet.verdict != Some(Verdict::Altered)),
                )
                .collect(),
            chains: fleet.chains,
        })
    }
}
