//! Roots and proofs from a [`Log`], each with one request for all the subtrees that it needs.

use std::cell::RefCell;
use std::collections::BTreeMap;

use tailproof_proof::Sha384;
use tailproof_proof::tree::{Edge, Subtrees};

use super::Log;
use crate::store::tree::{last_leaf, unpack};
use crate::{Problem, Result};

/// Until it is filled, it only notes what it is asked for.
#[derive(Default)]
struct Fetched {
    rows: RefCell<BTreeMap<u64, Vec<u8>>>,
    is_filled: bool,
}

impl Subtrees<Sha384> for Fetched {
    type Error = Problem;

    fn subtree(&self, level: u32, n: u64) -> Result<Sha384> {
        let (mut rows, leaf) = (self.rows.borrow_mut(), last_leaf(level, n));
        let hash = unpack(rows.entry(leaf).or_default()).nth(level as usize);
        let hash = hash.or((!self.is_filled).then_some(Sha384([0; 48])));
        hash.ok_or_else(|| Problem::damaged(format!("the log tree has nothing at index {leaf}")))
    }
}

impl dyn Log + '_ {
    fn with_tree<T>(&self, work: impl Fn(&Fetched) -> Result<T>) -> Result<T> {
        let asked = Fetched::default();
        work(&asked)?;
        let leaves = Vec::from_iter(asked.rows.into_inner().into_keys());
        let rows = leaves.iter().copied().zip(self.subtrees(&leaves)?).collect();
        work(&Fetched { rows: RefCell::new(rows), is_filled: true })
    }

    /// What it takes to go on from the first `size` leaves.
    pub fn edge(&self, size: u64) -> Result<Edge<Sha384>> {
        self.with_tree(|tree| Edge::load(tree, size))
    }

    pub fn inclusion(&self, index: u64, size: u64) -> Result<Vec<Sha384>> {
        self.with_tree(|tree| tree.prove_inclusion(index, size))
    }

    pub fn consistency(&self, old: u64, new: u64) -> Result<Vec<Sha384>> {
        self.with_tree(|tree| tree.prove_consistency(old, new))
    }

    /// Whether the two logs agree as far as the shorter goes, and the other has that one's newest checkpoint.
    pub fn agrees_with(&self, other: &dyn Log) -> Result<bool> {
        let newest = self.checkpoint_before(super::BEYOND)?.zip(other.checkpoint_before(super::BEYOND)?);
        let size = self.size()?.min(other.size()?);
        let shared = newest.map_or(0, |(ours, theirs)| ours.checkpoint.size.min(theirs.checkpoint.size));
        let digest = |log: &dyn Log| Ok::<_, Problem>(log.checkpoint_before(shared + 1)?.map(|note| note.digest()));
        Ok(self.edge(size)?.root() == other.edge(size)?.root() && digest(self)? == digest(other)?)
    }
}
