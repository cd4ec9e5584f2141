//! `TimeStampReq` (RFC 3161 §2.4.1).

use super::ber::{BOOLEAN, INTEGER, OCTET_STRING, OID, SEQUENCE};
use super::{HashAlgorithm, Token};

/// A request for a timestamp on some bytes. Only their digest is in it.
pub struct Request {
    /// The last arc of the hash's identifier.
    hash_arc: u8,
    digest: Vec<u8>,
    nonce: [u8; 16],
}

impl Request {
    pub fn sha384(data: &[u8], random: [u8; 16]) -> Self {
        Self::new(2, HashAlgorithm::Sha384.digest(data), random)
    }

    /// For an authority that refuses SHA-384.
    pub fn sha256(data: &[u8], random: [u8; 16]) -> Self {
        Self::new(1, HashAlgorithm::Sha256.digest(data), random)
    }

    fn new(hash_arc: u8, digest: Vec<u8>, mut nonce: [u8; 16]) -> Self {
        // The nonce is an INTEGER. A first byte from 0x40 to 0x7f makes it positive, and minimal as it stands.
        nonce[0] = (nonce[0] & 0x3f) | 0x40;
        Self { hash_arc, digest, nonce }
    }

    pub fn to_der(&self) -> Vec<u8> {
        const NULL: [u8; 2] = [0x05, 0x00];
        let oid = element(OID, &[&[0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02, self.hash_arc]]);
        let imprint = element(SEQUENCE, &[&element(SEQUENCE, &[&oid, &NULL]), &element(OCTET_STRING, &[&self.digest])]);
        let (version, send_certificates) = (element(INTEGER, &[&[1]]), element(BOOLEAN, &[&[0xff]]));
        element(SEQUENCE, &[&version, &imprint, &element(INTEGER, &[&self.nonce]), &send_certificates])
    }

    /// A token without our nonce could be an old one, played again.
    pub fn is_echoed_by(&self, token: &Token) -> bool {
        token.info.nonce.as_deref() == Some(&self.nonce)
    }
}

/// The longest request has 91 bytes of content, so every length fits DER's one-byte form.
fn element(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    [&[tag, content.len() as u8], content.as_slice()].concat()
}
