//! Merkle trees as others build them: level by level, from hashes in hex.

use sha2::Digest;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Join {
    Bytes,
    HexText,
    /// 0x01, and then the bytes.
    Prefixed,
    /// As [`Join::Prefixed`], and each leaf is first hashed behind 0x00.
    Rfc6962,
}

#[derive(Clone, Copy)]
pub(super) struct Tree {
    pub(super) hash: fn(&[u8]) -> String,
    pub(super) join: Join,
    /// A node with no partner is paired with itself. If not, it moves up as it is.
    pub(super) duplicates: bool,
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    hex::encode(sha2::Sha256::digest(bytes))
}

pub(super) fn sha384(bytes: &[u8]) -> String {
    hex::encode(sha2::Sha384::digest(bytes))
}

impl Tree {
    pub(super) fn leaf(self, hash: &str) -> Option<String> {
        Some(if self.join == Join::Rfc6962 {
            (self.hash)(&hex::decode(format!("00{hash}")).ok()?)
        } else {
            hash.to_owned()
        })
    }

    /// Nothing unless both are hex.
    pub(super) fn node(self, left: &str, right: &str) -> Option<String> {
        let bytes = [hex::decode(left).ok()?, hex::decode(right).ok()?].concat();
        Some(match self.join {
            Join::Bytes => (self.hash)(&bytes),
            Join::HexText => (self.hash)(format!("{left}{right}").as_bytes()),
            Join::Prefixed | Join::Rfc6962 => (self.hash)(&[&[1], &bytes[..]].concat()),
        })
    }

    pub(super) fn root(self, leaves: &[String]) -> Option<String> {
        let mut level: Vec<_> = leaves.iter().map(|leaf| self.leaf(leaf)).collect::<Option<_>>()?;
        while level.len() > 1 {
            let parent = |pair: &[String]| match pair {
                [odd] if !self.duplicates => Some(odd.clone()),
                _ => self.node(pair.first()?, pair.last()?),
            };
            level = level.chunks(2).map(parent).collect::<Option<_>>()?;
        }
        level.pop()
    }

    /// For each step from a leaf to the root, whether its partner is on the left.
    pub(super) fn sides(self, mut index: u64, mut width: u64) -> Vec<bool> {
        let mut sides = Vec::new();
        while width > 1 {
            sides.extend((self.duplicates || index ^ 1 < width).then_some(index % 2 == 1));
            (index, width) = (index / 2, width.div_ceil(2));
        }
        sides
    }
}
