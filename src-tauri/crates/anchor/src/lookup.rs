//! Answers the verifier's questions about the blockchains.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use tailproof_ledger::anchors::{Setback, SetbackKind};
use tailproof_proof::audit::Lookup;
use tailproof_proof::evm::Mined;
use tailproof_proof::ots::Header;

use crate::evm::Node;
use crate::job::block_on;
use crate::{Services, bitcoin};

/// A source that fails this often in a row is not waited for again, once for each anchor.
const MOST_FAULTS: u32 = 3;

/// For one verification.
pub(crate) struct Sources {
    services: Services,
    /// The faults in a row and the last of them: for each EVM chain, and under `None` for Bitcoin.
    faults: Mutex<BTreeMap<Option<u64>, (u32, String)>>,
}

impl Sources {
    pub(crate) fn new(services: Services) -> Self {
        Self { services, faults: Mutex::default() }
    }

    fn ask<T>(&self, chain: Option<u64>, question: impl Future<Output = Result<T, Setback>>) -> Result<T, String> {
        let mut faults = self.faults.lock().unwrap_or_else(PoisonError::into_inner);
        let (count, last) = faults.entry(chain).or_default();
        if *count >= MOST_FAULTS {
            return Err(last.clone());
        }
        let answer = block_on(question).map_err(|problem| problem.message)?;
        (*count, *last) = match &answer {
            Err(setback) if setback.kind != SetbackKind::Waiting => (*count + 1, setback.reason.clone()),
            _ => (0, String::new()),
        };
        answer.map_err(|setback| setback.reason)
    }
}

impl Lookup for Sources {
    fn header(&self, height: u64) -> Result<Header, String> {
        let found = self.ask(None, bitcoin::header(height, &self.services))?;
        found.is_agreed.then_some(found.header).ok_or_else(|| bitcoin::ONE_SOURCE.to_owned())
    }

    fn transaction(&self, chain_id: u64, hash: &str) -> Result<Mined, String> {
        self.ask(Some(chain_id), async {
            let mined = Node::connect(chain_id, &self.services).await?.mined(hash).await?;
            // Public nodes prune, so this proves nothing either way.
            mined.ok_or_else(|| SetbackKind::Waiting.because("the node does not have it"))
        })
    }

    fn first_anchoring(
        &self,
        chain_id: Option<u64>,
        contract: Option<&str>,
        digests: &[[u8; 32]],
        named: Option<&str>,
    ) -> Result<(u64, Mined), String> {
        // No EVM chain has the id 0, so its faults are counted apart.
        let chain_id = chain_id.map_or_else(|| self.ask(Some(0), Node::any_chain(&self.services)), Ok)?;
        let first = self.ask(Some(chain_id), async {
            Node::connect(chain_id, &self.services).await?.first_anchoring(contract, digests).await
        })?;
        let hash = first.as_deref().or(named).ok_or("the node has no event for it")?;
        Ok((chain_id, self.transaction(chain_id, hash)?))
    }
}
