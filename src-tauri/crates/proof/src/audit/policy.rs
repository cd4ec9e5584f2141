//! What the person verifying brings from outside the evidence.

use std::sync::Arc;

use crate::evm::{Mined, TRUSTED_CHAINS};
use crate::ots::{Header, Headers};
use crate::rfc3161::Trust;
use crate::{Time, WorkspaceId};

/// Sources that the person verifying trusts to know the blockchains. An error is a clause that says why they do not.
pub trait Lookup: Send + Sync {
    /// The header on Bitcoin's main chain at a height.
    fn header(&self, height: u64) -> Result<Header, String>;

    fn transaction(&self, chain_id: u64, hash: &str) -> Result<Mined, String>;

    /// The earliest transaction in which a RecordAnchor contract logged one of these digests, or else the one that is
    /// `named`, with its chain's id. What is not given may be any.
    fn first_anchoring(
        &self,
        _chain_id: Option<u64>,
        _contract: Option<&str>,
        _digests: &[[u8; 32]],
        _named: Option<&str>,
    ) -> Result<(u64, Mined), String> {
        Err("no node was asked".to_owned())
    }
}

#[derive(Clone)]
#[non_exhaustive]
pub struct Policy {
    pub trust: Trust,
    /// The keys that they know to be the operator's, by fingerprint.
    pub signers: Vec<WorkspaceId>,
    /// Keys that took the place of a lost one, and that they trust, without saying whose the workspace is.
    pub replacement_keys: Vec<WorkspaceId>,
    /// The Bitcoin headers that they vouch for.
    pub headers: Headers,
    /// The EVM chains that they trust, besides Ethereum and Polygon.
    pub chains: Vec<u64>,
    /// With none, nothing is asked of anyone.
    pub lookup: Option<Arc<dyn Lookup>>,
    pub now: Time,
}

impl Policy {
    pub fn new(trust: Trust, now: Time) -> Self {
        Self {
            trust,
            signers: Vec::new(),
            replacement_keys: Vec::new(),
            headers: Headers::new(),
            chains: Vec::new(),
            lookup: None,
            now,
        }
    }

    pub fn trusts_chain(&self, chain_id: u64) -> bool {
        TRUSTED_CHAINS.contains(&chain_id) || self.chains.contains(&chain_id)
    }

    pub(crate) fn main_chain(&self, height: u64) -> Result<Header, String> {
        match (self.headers.get(&height), &self.lookup) {
            (Some(header), _) => Ok(*header),
            (None, Some(lookup)) => lookup.header(height),
            (None, None) => Err("no source was asked whether that block is on the main chain".to_owned()),
        }
    }

    pub(crate) fn transaction(&self, chain_id: u64, hash: &str) -> Result<Mined, String> {
        self.lookup.as_ref().ok_or("no node was asked")?.transaction(chain_id, hash)
    }
}
