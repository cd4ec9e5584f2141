//! An `.ots` file: starting one, growing it with calendars' replies, and listing what it attests.

use std::io::{self, Read};

use bitcoin::hashes::{Hash, ripemd160};

use super::MOST_PROOF_BYTES;
use super::codec::{APPEND, BITCOIN, Node, Operation, PENDING, RIPEMD160, Reader, SHA1, SHA256};
use crate::Malformed;
use crate::digest::sha256;
use crate::rfc3161::HashAlgorithm;

const MAGIC: &[u8] = b"\0OpenTimestamps\0\0Proof\0\xbf\x89\xe2\xe8\x84\xe8\x92\x94";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proof {
    hash: u8,
    digest: Vec<u8>,
    root: Node,
}

/// Who a proof says will vouch for a message.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Witness {
    /// The message is the Merkle root of the block at this height.
    Bitcoin(u64),
    /// The calendar at this address has promised to put the message in a block.
    Pending(String),
    Unknown([u8; 8]),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attested {
    pub witness: Witness,
    pub message: Vec<u8>,
}

impl Proof {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        let mut reader = Reader::new(bytes);
        if !Self::has_magic(bytes) {
            return Err(reader.error("it does not start as an OpenTimestamps proof does"));
        }
        if bytes.len() > MOST_PROOF_BYTES {
            return Err(Malformed(format!("it is over {} KiB, far more than any proof", MOST_PROOF_BYTES >> 10)));
        }
        reader.take(MAGIC.len())?;
        if let version @ (0 | 2..) = reader.number()? {
            return Err(reader.error(format!("it is of version {version}, and not 1")));
        }
        let hash = reader.byte()?;
        let digest = match hash {
            SHA1 | RIPEMD160 => reader.take(20)?,
            SHA256 => reader.take(32)?,
            _ => return Err(reader.error(format!("0x{hash:02x} is no hash for a file"))),
        };
        let root = reader.node(digest, 0)?;
        reader.end().map(|()| Self { hash, digest: digest.to_vec(), root })
    }

    pub fn has_magic(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, &[1, self.hash], &self.digest].concat();
        self.root.write(&mut bytes);
        bytes
    }

    /// What to send a calendar for some data. The nonce keeps even the data's digest from it.
    pub fn commitment(data: &[u8], nonce: &[u8; 16]) -> [u8; 32] {
        sha256(&[&sha256(data)[..], nonce].concat())
    }

    /// Starts a proof of `data` from a calendar's reply to [`Proof::commitment`].
    pub fn begin(data: &[u8], nonce: &[u8; 16], reply: &[u8]) -> Result<Self, Malformed> {
        let step = |tag, argument: &[u8], child| Node {
            operations: [(Operation { tag, argument: argument.to_vec() }, child)].into(),
            ..Node::default()
        };
        let root = step(APPEND, nonce, step(SHA256, &[], read_reply(&Self::commitment(data, nonce), reply)?));
        Self::parse(&Self { hash: SHA256, digest: sha256(data).into(), root }.to_bytes())
    }

    /// This proof with a calendar's reply for `message` added. The pending attestation stays.
    pub fn upgraded(&self, message: &[u8], reply: &[u8]) -> Result<Self, Malformed> {
        fn graft(node: &mut Node, here: &[u8], message: &[u8], branch: &Node) {
            if here == message {
                return node.merge(branch.clone());
            }
            node.operations
                .iter_mut()
                .for_each(|(operation, child)| graft(child, &operation.apply(here), message, branch));
        }
        let mut proof = self.clone();
        graft(&mut proof.root, &self.digest, message, &read_reply(message, reply)?);
        // Each part is within the limits, and the whole must be too.
        Self::parse(&proof.to_bytes())
    }

    /// Adds another proof of the same digest. Says whether it is one.
    pub fn merge(&mut self, other: Self) -> bool {
        ((self.hash, &self.digest) == (other.hash, &other.digest)).then(|| self.root.merge(other.root)).is_some()
    }

    /// Bitcoin attestations come first, lowest block first.
    pub fn attestations(&self) -> Vec<Attested> {
        let (mut found, mut waiting) = (Vec::new(), vec![(&self.root, self.digest.clone())]);
        while let Some((node, message)) = waiting.pop() {
            waiting.extend(node.operations.iter().map(|(operation, child)| (child, operation.apply(&message))));
            found.extend(node.attestations.iter().map(|attestation| Attested {
                witness: match attestation.tag {
                    BITCOIN => Witness::Bitcoin(attestation.height),
                    PENDING => Witness::Pending(String::from_utf8_lossy(&attestation.bytes).into_owned()),
                    tag => Witness::Unknown(tag),
                },
                message: message.clone(),
            }));
        }
        found.sort();
        found
    }

    pub fn digest(&self) -> &[u8] {
        &self.digest
    }

    pub fn hash_name(&self) -> &'static str {
        match self.hash {
            SHA1 => "sha1",
            RIPEMD160 => "ripemd160",
            _ => "sha256",
        }
    }

    /// The digest of some data, made with this proof's hash.
    pub fn digest_of(&self, mut data: impl Read) -> io::Result<Vec<u8>> {
        match self.hash {
            SHA1 => HashAlgorithm::Sha1.digest_stream(data),
            SHA256 => HashAlgorithm::Sha256.digest_stream(data),
            _ => {
                let mut engine = ripemd160::Hash::engine();
                io::copy(&mut data, &mut engine)?;
                Ok(ripemd160::Hash::from_engine(engine).to_byte_array().into())
            }
        }
    }
}

fn read_reply(message: &[u8], reply: &[u8]) -> Result<Node, Malformed> {
    let mut reader = Reader::new(reply);
    let node = reader.node(message, 0)?;
    reader.end().map(|()| node)
}
