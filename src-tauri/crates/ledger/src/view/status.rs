//! The counts that `tailproof status` prints.

use serde::Serialize;
use tailproof_proof::report::{Layer, Verdict};
use tailproof_proof::{Time, WorkspaceId};

use super::{ChainSummary, StateCounts};
use crate::{Result, Workspace};

#[derive(Debug, Clone, Serialize, ts_rs::TS)]
pub struct Layers<T> {
    pub rfc3161: T,
    pub ots: T,
    pub evm: T,
}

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
    pub chains: Vec<ChainSummary>,
}

impl Workspace {
    /// Reports what is stored, and checks nothing.
    pub fn status(&self) -> Result<Status> {
        let fleet = self.fleet()?;
        let untried = StateCounts { pending: fleet.records, ..StateCounts::default() };
        Ok(Status {
            workspace: self.id,
            operator: self.operator()?,
            records: fleet.records,
            layers: Layers { rfc3161: fleet.states, ots: untried, evm: untried },
            not_set_up: fleet.not_set_up,
            verdict: fleet.verdict,
            summary: fleet.summary,
            last_verified: fleet.last_verified,
            chains: fleet.chains,
        })
    }
}
