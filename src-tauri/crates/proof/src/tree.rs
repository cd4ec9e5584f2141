//! Merkle trees in the shape of RFC 6962, with the proofs of RFC 9162 §2.1.
//!
//! A tree is stored as its complete subtrees. Node `(level, n)` covers the leaves from `n << level`, and there are
//! `1 << level` of them. Any root or proof takes O(log n) of these.

use std::convert::Infallible;
use std::ops::Range;

use crate::Sha384;

/// The hash that a tree is made of. The format uses SHA-384; the public test vectors use SHA-256.
pub trait Hash: Clone + PartialEq + AsRef<[u8]> {
    fn digest(parts: &[&[u8]]) -> Self;

    fn leaf(data: &[u8]) -> Self {
        Self::digest(&[&[0], data])
    }

    fn node(left: &Self, right: &Self) -> Self {
        Self::digest(&[&[1], left.as_ref(), right.as_ref()])
    }
}

impl AsRef<[u8]> for Sha384 {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Hash for Sha384 {
    fn digest(parts: &[&[u8]]) -> Self {
        Self::of_parts(parts)
    }
}

/// Somewhere that complete subtrees are kept.
pub trait Subtrees<H: Hash> {
    type Error;

    fn subtree(&self, level: u32, n: u64) -> Result<H, Self::Error>;

    /// The root of the first `size` leaves.
    fn root(&self, size: u64) -> Result<H, Self::Error> {
        span(self, 0, size)
    }

    /// The path from leaf `index` to the root at `size`, leaf end first. `index` must be below `size`.
    fn prove_inclusion(&self, index: u64, size: u64) -> Result<Vec<H>, Self::Error> {
        siblings(index, size).into_iter().map(|leaves| span(self, leaves.start, leaves.end)).collect()
    }

    /// The proof that the tree at `new` extends the tree at `old`. `old` must be from 1 to `new`.
    fn prove_consistency(&self, old: u64, new: u64) -> Result<Vec<H>, Self::Error> {
        let (mut start, mut end, mut proof) = (0, new, Vec::new());
        while old < end && end - start > 1 {
            let middle = start + split(end - start);
            if old <= middle {
                proof.push(span(self, middle, end)?);
                end = middle;
            } else {
                proof.push(span(self, start, middle)?);
                start = middle;
            }
        }
        // When the old tree is itself a subtree of the new one, the checker has its root already.
        if start > 0 {
            proof.push(span(self, start, end)?);
        }
        proof.reverse();
        Ok(proof)
    }
}

/// The leaves under each hash of the path from leaf `index` to the root at `size`, leaf end first.
pub fn siblings(index: u64, size: u64) -> Vec<Range<u64>> {
    let (mut start, mut end, mut path) = (0, size, Vec::new());
    while end - start > 1 {
        let middle = start + split(end - start);
        if index < middle {
            path.push(middle..end);
            end = middle;
        } else {
            path.push(start..middle);
            start = middle;
        }
    }
    path.reverse();
    path
}

/// The root of the tree that ends with leaf `index`, from that leaf's path in a tree of any later size.
pub(crate) fn root_through<H: Hash>(leaf: &H, index: u64, size: u64, path: &[H]) -> H {
    let before = siblings(index, size).into_iter().zip(path).filter(|(leaves, _)| leaves.end <= index);
    before.fold(leaf.clone(), |right, (_, left)| H::node(left, &right))
}

/// The largest power of two below `count`, which is 2 or more.
fn split(count: u64) -> u64 {
    1 << (count - 1).ilog2()
}

fn span<H: Hash, S: Subtrees<H> + ?Sized>(tree: &S, start: u64, end: u64) -> Result<H, S::Error> {
    match end - start {
        0 => Ok(H::digest(&[])),
        count if count.is_power_of_two() => tree.subtree(count.ilog2(), start / count),
        count => {
            let middle = start + split(count);
            Ok(H::node(&span(tree, start, middle)?, &span(tree, middle, end)?))
        }
    }
}

/// Whether `path` leads from `leaf`, at `index`, to the `root` of a tree of `size` leaves (RFC 9162 §2.1.3.2).
pub fn check_inclusion<H: Hash>(leaf: &H, index: u64, size: u64, path: &[H], root: &H) -> bool {
    index < size && climb(leaf, index, size - 1, path).is_some_and(|(_, reached)| reached == *root)
}

/// Whether `proof` shows that the tree at `new` only adds leaves to the tree at `old` (RFC 9162 §2.1.4.2).
pub fn check_consistency<H: Hash>(old: u64, old_root: &H, new: u64, new_root: &H, proof: &[H]) -> bool {
    if old == 0 || old > new {
        return false;
    }
    if old == new {
        return proof.is_empty() && old_root == new_root;
    }
    let start = if old.is_power_of_two() { Some((old_root, proof)) } else { proof.split_first() };
    // The climb starts from the last complete subtree of the old tree.
    let level = old.trailing_zeros();
    start
        .and_then(|(node, path)| climb(node, (old - 1) >> level, (new - 1) >> level, path))
        .is_some_and(|(left_only, whole)| left_only == *old_root && whole == *new_root)
}

/// Hashes up from the node at `place`, in a row whose last node is at `last`. Gives the root made with left
/// siblings alone, and the root made with all of them; or nothing if the path has the wrong length.
fn climb<H: Hash>(node: &H, mut place: u64, mut last: u64, path: &[H]) -> Option<(H, H)> {
    let (mut left_only, mut whole) = (node.clone(), node.clone());
    for sibling in path {
        if last == 0 {
            return None;
        }
        if place & 1 == 1 || place == last {
            left_only = H::node(sibling, &left_only);
            whole = H::node(sibling, &whole);
            // A last node with no right sibling rises unchanged.
            while place & 1 == 0 && place != 0 {
                (place, last) = (place >> 1, last >> 1);
            }
        } else {
            whole = H::node(&whole, sibling);
        }
        (place, last) = (place >> 1, last >> 1);
    }
    (last == 0).then_some((left_only, whole))
}

/// The right edge of a tree: all that it takes to append a leaf or to compute the root.
pub struct Edge<H> {
    size: u64,
    /// One complete subtree for each bit set in `size`, largest first.
    peaks: Vec<H>,
}

impl<H: Hash> Edge<H> {
    pub fn empty() -> Self {
        Self { size: 0, peaks: Vec::new() }
    }

    pub fn load<S: Subtrees<H>>(tree: &S, size: u64) -> Result<Self, S::Error> {
        let levels = (0..u64::BITS).rev().filter(|level| (size >> level) & 1 == 1);
        let peaks = levels.map(|level| tree.subtree(level, (size >> level) - 1)).collect::<Result<_, _>>()?;
        Ok(Self { size, peaks })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Appends a leaf, and gives the subtrees that it completes, from level 0 (itself) up.
    pub fn push(&mut self, leaf: H) -> Vec<H> {
        let merged = self.peaks.split_off(self.peaks.len() - self.size.trailing_ones() as usize);
        let (mut top, mut completed) = (leaf.clone(), vec![leaf]);
        for left in merged.iter().rev() {
            top = H::node(left, &top);
            completed.push(top.clone());
        }
        self.peaks.push(top);
        self.size += 1;
        completed
    }

    pub fn root(&self) -> H {
        let root = self.peaks.iter().rev().cloned().reduce(|right, left| H::node(&left, &right));
        root.unwrap_or_else(|| H::digest(&[]))
    }
}

/// A tree held whole in memory.
pub struct MemoryTree<H> {
    levels: Vec<Vec<H>>,
}

impl<H: Hash> FromIterator<H> for MemoryTree<H> {
    fn from_iter<I: IntoIterator<Item = H>>(leaves: I) -> Self {
        let above = |level: &Vec<H>| {
            (level.len() > 1).then(|| level.chunks_exact(2).map(|pair| H::node(&pair[0], &pair[1])).collect())
        };
        Self { levels: std::iter::successors(Some(leaves.into_iter().collect()), above).collect() }
    }
}

impl<H: Hash> Subtrees<H> for MemoryTree<H> {
    type Error = Infallible;

    /// Panics if asked about more leaves than the tree was built from.
    fn subtree(&self, level: u32, n: u64) -> Result<H, Infallible> {
        Ok(self.levels[level as usize][n as usize].clone())
    }
}
