//! Answers the verifier's questions about the blockchains.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use tailproof_ledger::anchors::{Setback, SetbackKind};
use tailproof_proof::audit::Lookup;
use tailproof_proof::evm::Mined;
use tailproof_proof::ots::Header;
use tailproof_proof::report::Layer;

use crate::evm::Node;
use crate::job::block_on;
use crate::{Services, bitcoin};

/// For one verification.
pub(crate) struct Sources {
    services: Services,
    /// A layer whose source is down is not waited for again, once for each anchor.
    down: Mutex<BTreeMap<Layer, String>>,
}

impl Sources {
    pub(crate) fn new(services: Services) -> Self {
        Self { services, down: Mutex::default() }
    }

    fn ask<T>(&self, layer: Layer, question: impl Future<Output = Result<T, Setback>>) -> Result<T, String> {
        let mut down = self.down.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(reason) = down.get(&layer) {
            return Err(reason.clone());
        }
        block_on(question).map_err(|problem| problem.message)?.map_err(|setback| {
            if setback.kind != SetbackKind::Waiting {
                down.insert(layer, setback.reason.clone());
            }
            setback.reason
        })
    }
}

impl Lookup for Sources {
    fn header(&self, height: u64) -> Result<Header, String> {
        let found = self.ask(Layer::Ots, bitcoin::header(height, &self.services))?;
        found.is_agreed.then_some(found.header).ok_or_else(|| bitcoin::ONE_SOURCE.to_owned())
    }

    fn transaction(&self, chain_id: u64, hash: &str) -> Result<Mined, String> {
        self.ask(Layer::Evm, async {
            let mined = Node::connect(chain_id, &self.services).await?.mined(hash).await?;
            // Public nodes prune, so this proves nothing either way.
            mined.ok_or_else(|| SetbackKind::Waiting.because("the node does not have it"))
        })
    }
}
