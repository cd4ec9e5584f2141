//! A Bitcoin block header. By itself it shows only that work was spent on it: not even its height is in it.

use bitcoin::consensus::{deserialize, serialize};
use bitcoin::hashes::Hash;
use jiff::Timestamp;

use crate::{Malformed, Time};

/// A block of 2025 stands for about 2^79 hashes. Nothing that a proof claims lowers this floor.
const FEWEST_WORK_BITS: f64 = 76.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Header(bitcoin::block::Header);

impl Header {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        deserialize(bytes)
            .map(Self)
            .map_err(|_| Malformed(format!("a block header has 80 bytes, and this has {}", bytes.len())))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        serialize(&self.0)
    }

    /// As explorers show it.
    pub fn block_hash(&self) -> String {
        self.0.block_hash().to_string()
    }

    /// As the miner set it, which can be hours off.
    pub fn time(&self) -> Time {
        Time(Timestamp::from_second(self.0.time.into()).unwrap_or_default())
    }

    /// Whether this is its Merkle root, in the header's own byte order.
    pub fn commits_to(&self, message: &[u8]) -> bool {
        self.root() == message
    }

    pub(super) fn root(&self) -> [u8; 32] {
        self.0.merkle_root.to_byte_array()
    }

    /// Every real header does. A forger can too, at no cost, by choosing an easy target.
    pub fn meets_its_target(&self) -> bool {
        self.0.validate_pow(self.0.target()).is_ok()
    }

    /// Whether forging it would cost about as much as mining a real block.
    pub fn has_real_work(&self) -> bool {
        self.meets_its_target() && self.0.work().log2() >= FEWEST_WORK_BITS
    }
}
