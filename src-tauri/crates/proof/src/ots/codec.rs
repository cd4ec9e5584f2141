//! The bytes of a proof's tree. Every length, and the depth, is bounded as the reference library bounds it.

use std::collections::{BTreeMap, BTreeSet};

use bitcoin::hashes::{Hash, ripemd160, sha1};
use sha3::Digest;

use crate::Malformed;
use crate::digest::sha256;

pub(super) const SHA1: u8 = 0x02;
pub(super) const RIPEMD160: u8 = 0x03;
pub(super) const SHA256: u8 = 0x08;
const KECCAK256: u8 = 0x67;
pub(super) const APPEND: u8 = 0xf0;
const PREPEND: u8 = 0xf1;
const REVERSE: u8 = 0xf2;
const HEXLIFY: u8 = 0xf3;
const ATTESTATION: u8 = 0x00;
const MORE: u8 = 0xff;

pub(super) const PENDING: [u8; 8] = [0x83, 0xdf, 0xe3, 0x0d, 0x2e, 0xf9, 0x0c, 0x8e];
pub(super) const BITCOIN: [u8; 8] = [0x05, 0x88, 0x96, 0x0d, 0x73, 0xd7, 0x19, 0x01];

const MOST_MESSAGE_BYTES: usize = 4096;
const MOST_PAYLOAD_BYTES: usize = 8192;
const MOST_URI_BYTES: usize = 1000;
const MOST_DEPTH: usize = 255;

/// The derived order of this and of [`Attestation`] is the order in which writers put them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Operation {
    pub(super) tag: u8,
    pub(super) argument: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Attestation {
    pub(super) tag: [u8; 8],
    /// For Bitcoin.
    pub(super) height: u64,
    /// A calendar's address, or the payload of a kind that is unknown here and kept as it is.
    pub(super) bytes: Vec<u8>,
}

/// What is known of one message: who attests it, and what it can be turned into.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) attestations: BTreeSet<Attestation>,
    pub(super) operations: BTreeMap<Operation, Node>,
}

impl Operation {
    pub(super) fn apply(&self, message: &[u8]) -> Vec<u8> {
        match self.tag {
            APPEND => [message, &self.argument].concat(),
            PREPEND => [&self.argument, message].concat(),
            REVERSE => message.iter().rev().copied().collect(),
            HEXLIFY => hex::encode(message).into_bytes(),
            SHA1 => sha1::Hash::hash(message).to_byte_array().into(),
            RIPEMD160 => ripemd160::Hash::hash(message).to_byte_array().into(),
            KECCAK256 => sha3::Keccak256::digest(message).to_vec(),
            _ => sha256(message).into(),
        }
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Malformed {
        Malformed(format!("at byte {}: {cause}", self.at))
    }

    pub(super) fn take(&mut self, count: usize) -> Result<&'a [u8], Malformed> {
        let taken = self.bytes[self.at..].get(..count).ok_or_else(|| self.error("it is cut short"))?;
        self.at += count;
        Ok(taken)
    }

    pub(super) fn byte(&mut self) -> Result<u8, Malformed> {
        Ok(self.take(1)?[0])
    }

    /// LEB128.
    pub(super) fn number(&mut self) -> Result<u64, Malformed> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.error("a number is too large"))
    }

    fn counted(&mut self, fewest: usize, most: usize) -> Result<&'a [u8], Malformed> {
        match self.number()? {
            count if (fewest as u64..=most as u64).contains(&count) => self.take(count as usize),
            count => Err(self.error(format!("a length of {count} is outside {fewest} to {most}"))),
        }
    }

    pub(super) fn end(&self) -> Result<(), Malformed> {
        (self.at == self.bytes.len()).then_some(()).ok_or_else(|| self.error("unexpected bytes follow the proof"))
    }

    pub(super) fn node(&mut self, message: &[u8], depth: usize) -> Result<Node, Malformed> {
        let mut node = Node::default();
        loop {
            let first = self.byte()?;
            match if first == MORE { self.byte()? } else { first } {
                ATTESTATION => _ = node.attestations.insert(self.attestation()?),
                tag => {
                    let operation = self.operation(tag)?;
                    let result = operation.apply(message);
                    if result.len() > MOST_MESSAGE_BYTES || depth == MOST_DEPTH {
                        return Err(self.error(format!(
                            "it passes the limit of {MOST_MESSAGE_BYTES} bytes in a message or {MOST_DEPTH} steps"
                        )));
                    }
                    let child = self.node(&result, depth + 1)?;
                    node.operations.entry(operation).or_default().merge(child);
                }
            }
            if first != MORE {
                return Ok(node);
            }
        }
    }

    fn operation(&mut self, tag: u8) -> Result<Operation, Malformed> {
        let argument = match tag {
            APPEND | PREPEND => self.counted(1, MOST_MESSAGE_BYTES)?,
            REVERSE | HEXLIFY | SHA1 | RIPEMD160 | SHA256 | KECCAK256 => &[],
            _ => return Err(self.error(format!("0x{tag:02x} is no known operation"))),
        };
        Ok(Operation { tag, argument: argument.to_vec() })
    }

    fn attestation(&mut self) -> Result<Attestation, Malformed> {
        let mut tag = [0; 8];
        tag.copy_from_slice(self.take(8)?);
        let payload = self.counted(0, MOST_PAYLOAD_BYTES)?;
        let mut inside = Reader { bytes: &self.bytes[..self.at], at: self.at - payload.len() };
        let (height, bytes) = match tag {
            BITCOIN => (inside.number()?, &[][..]),
            PENDING => (0, inside.counted(0, MOST_URI_BYTES)?),
            _ => (0, inside.take(payload.len())?),
        };
        if tag == PENDING && !bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-._/:".contains(byte)) {
            return Err(self.error("a calendar's address has a character that is not allowed"));
        }
        inside.end().map(|()| Attestation { tag, height, bytes: bytes.to_vec() })
    }
}

fn number(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

fn counted(bytes: &[u8]) -> Vec<u8> {
    [&number(bytes.len() as u64), bytes].concat()
}

impl Node {
    pub(super) fn merge(&mut self, other: Node) {
        self.attestations.extend(other.attestations);
        other
            .operations
            .into_iter()
            .for_each(|(operation, child)| self.operations.entry(operation).or_default().merge(child));
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let mut left = self.attestations.len() + self.operations.len();
        let mut start_item = |out: &mut Vec<u8>, tag| {
            left -= 1;
            out.extend((left > 0).then_some(MORE).into_iter().chain([tag]));
        };
        for Attestation { tag, height, bytes } in &self.attestations {
            start_item(out, ATTESTATION);
            out.extend(tag);
            out.extend(counted(&match *tag {
                BITCOIN => number(*height),
                PENDING => counted(bytes),
                _ => bytes.clone(),
            }));
        }
        for (Operation { tag, argument }, child) in &self.operations {
            start_item(out, *tag);
            out.extend(if argument.is_empty() { Vec::new() } else { counted(argument) });
            child.write(out);
        }
    }
}
