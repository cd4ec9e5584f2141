//! Tries a service with a question that has nothing to do with any record.

use serde::Serialize;
use tailproof_ledger::anchors::SetbackKind::Faulted;
use tailproof_ledger::anchors::{Attempt, Setback};
use tailproof_ledger::{Problem, Result};
use ts_rs::TS;

use crate::evm::Node;
use crate::job::block_on;
use crate::{Service, Services, bitcoin, ots, rfc3161};

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Trial {
    pub service: Service,
    /// It answered, and its answer is of use.
    pub works: bool,
    /// A sentence.
    pub detail: String,
}

impl Services {
    /// Tries the service at this place among those [listed](Services::listed). Nothing is stored, and nothing is paid.
    pub fn try_service(&self, place: usize) -> Result<Trial> {
        let absent = || Problem::input("That service is no longer in the list.", "Look at the list again.");
        let (service, data) =
            (self.listed().into_iter().nth(place).ok_or_else(absent)?, tailproof_ledger::random::<32>()?);
        let answer = block_on(self.ask(&service, &data))?;
        let detail = match &answer {
            Ok(words) => format!("It works: {words}."),
            Err(setback) => format!("It cannot be used now: {}.", setback.reason),
        };
        Ok(Trial { service, works: answer.is_ok(), detail })
    }

    async fn ask(&self, service: &Service, data: &[u8]) -> Result<String, Setback> {
        let is_in =
            |list: &[Service]| list.iter().any(|known| known.address == service.address && known.role == service.role);
        if is_in(&self.authorities) {
            match rfc3161::stamp(service, data, None, self).await? {
                Attempt::Witnessed { finding, .. } if finding.is_confirmed => Ok(finding.reason),
                Attempt::Witnessed { finding, .. } => Err(Faulted.because(finding.reason)),
                _ => Err(Faulted.because("it gave no timestamp")),
            }
        } else if is_in(&self.calendars) {
            ots::submit(service, data, self).await.map(|_| "it took a random digest".to_owned())
        } else if is_in(&self.nodes) {
            let chain_id =
                self.evm.network.as_ref().ok_or_else(|| Faulted.because("no network has been chosen"))?.chain_id;
            let mut only = self.clone();
            only.nodes = vec![service.clone()];
            Node::connect(chain_id, &only).await.map(|_| "it is a node of the chosen network".to_owned())
        } else {
            bitcoin::try_source(service, is_in(self.bitcoin_core.as_slice()), self).await
        }
    }
}
