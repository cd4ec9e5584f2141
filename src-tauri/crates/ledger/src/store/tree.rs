//! The log tree's complete subtrees.

use std::cell::RefCell;
use std::collections::HashMap;

use rusqlite::Connection;
use tailproof_proof::Sha384;
use tailproof_proof::tree::Subtrees;

use crate::{Problem, Result};

/// Neighbouring proofs share most of their nodes.
const MOST_CACHED: usize = 1 << 16;

pub(crate) struct Tree<'a> {
    db: &'a Connection,
    cache: RefCell<HashMap<(u32, u64), Sha384>>,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(db: &'a Connection) -> Self {
        Self { db, cache: RefCell::default() }
    }

    pub(crate) fn size(&self) -> Result<u64> {
        Ok(super::value(self.db, "SELECT max(idx) + 1 FROM tree", [])?.unwrap_or(0))
    }

    pub(crate) fn leaf(&self, index: u64) -> Option<Sha384> {
        self.subtree(0, index).ok()
    }
}

impl Subtrees<Sha384> for Tree<'_> {
    type Error = Problem;

    fn subtree(&self, level: u32, n: u64) -> Result<Sha384> {
        let mut cache = self.cache.borrow_mut();
        if let Some(hash) = cache.get(&(level, n)) {
            return Ok(*hash);
        }
        let last_leaf = last_leaf(level, n);
        let row: Option<Vec<u8>> = super::value(self.db, "SELECT hashes FROM tree WHERE idx = ?", [last_leaf])?;
        let hash = row.and_then(|row| unpack(&row).nth(level as usize));
        let hash = hash.ok_or_else(|| Problem::damaged(format!("the log tree has nothing at index {last_leaf}")))?;
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        cache.insert((level, n), hash);
        Ok(hash)
    }
}

/// The leaf whose row has a subtree's hash.
pub(crate) fn last_leaf(level: u32, n: u64) -> u64 {
    (n << level) | ((1 << level) - 1)
}

pub(crate) fn pack(hashes: &[Sha384]) -> Vec<u8> {
    hashes.iter().flat_map(|hash| hash.0).collect()
}

pub(crate) fn unpack(row: &[u8]) -> impl Iterator<Item = Sha384> {
    row.as_chunks().0.iter().copied().map(Sha384)
}
