//! The hashes and signatures that authorities use. They combine the two, and the key type, freely.

use std::io::{self, Read};

use aws_lc_rs::digest;
use aws_lc_rs::signature::{self as lc, UnparsedPublicKey, VerificationAlgorithm};

use super::ber::{CONTEXT_0, CONTEXT_1, CONTEXT_2, Cursor, INTEGER, SEQUENCE, magnitude};
use crate::Malformed;
use sha2::digest::{Digest, FixedOutputReset};

// Each of these names a type of key, and can also stand for a signature made with one.
pub(super) const RSA: &str = "1.2.840.113549.1.1.1";
pub(super) const RSA_PSS: &str = "1.2.840.113549.1.1.10";
pub(super) const EC: &str = "1.2.840.10045.2.1";
pub(super) const ED25519: &str = "1.3.101.112";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum HashAlgorithm {
    Sha1,
    Sha224,
    Sha256,
    Sha384,
    Sha512,
    Sha3_256,
    Sha3_384,
    Sha3_512,
}

use HashAlgorithm::{Sha1, Sha3_256, Sha3_384, Sha3_512, Sha224, Sha256, Sha384, Sha512};

impl HashAlgorithm {
    pub(super) fn from_oid(oid: &str) -> Option<Self> {
        match oid.strip_prefix("2.16.840.1.101.3.4.2.") {
            Some("1") => Some(Sha256),
            Some("2") => Some(Sha384),
            Some("3") => Some(Sha512),
            Some("4") => Some(Sha224),
            Some("8") => Some(Sha3_256),
            Some("9") => Some(Sha3_384),
            Some("10") => Some(Sha3_512),
            _ => (oid == "1.3.14.3.2.26").then_some(Sha1),
        }
    }

    fn parts(self) -> (&'static str, &'static digest::Algorithm) {
        match self {
            Sha1 => ("sha1", &digest::SHA1_FOR_LEGACY_USE_ONLY),
            Sha224 => ("sha224", &digest::SHA224),
            Sha256 => ("sha256", &digest::SHA256),
            Sha384 => ("sha384", &digest::SHA384),
            Sha512 => ("sha512", &digest::SHA512),
            Sha3_256 => ("sha3-256", &digest::SHA3_256),
            Sha3_384 => ("sha3-384", &digest::SHA3_384),
            Sha3_512 => ("sha3-512", &digest::SHA3_512),
        }
    }

    pub fn name(self) -> &'static str {
        self.parts().0
    }

    /// In bytes.
    pub fn length(self) -> usize {
        self.parts().1.output_len
    }

    pub(crate) fn digest(self, bytes: &[u8]) -> Vec<u8> {
        digest::digest(self.parts().1, bytes).as_ref().to_vec()
    }

    pub fn digest_stream(self, mut reader: impl Read) -> io::Result<Vec<u8>> {
        let (mut context, mut buffer) = (digest::Context::new(self.parts().1), vec![0; 64 << 10]);
        loop {
            match reader.read(&mut buffer)? {
                0 => return Ok(context.finish().as_ref().to_vec()),
                read => context.update(&buffer[..read]),
            }
        }
    }
}

/// An `AlgorithmIdentifier`.
#[derive(Debug, Clone)]
pub(super) struct Identifier {
    pub(super) oid: String,
    parameters: Vec<u8>,
}

impl Identifier {
    pub(super) fn read(cursor: &mut Cursor<'_>, what: &str) -> Result<Self, Malformed> {
        let mut inside = cursor.enter(SEQUENCE, what)?;
        Ok(Self { oid: inside.oid(what)?, parameters: inside.rest().to_vec() })
    }

    pub(super) fn hash(&self) -> Option<HashAlgorithm> {
        HashAlgorithm::from_oid(&self.oid)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum KeyType {
    Rsa,
    P256,
    P384,
    P521,
    Ed25519,
    /// Unknown here, or RSA of under 2,048 bits.
    Unsupported,
}

#[derive(Clone, Copy)]
enum Family {
    Pkcs1,
    Pss { salt: usize },
    Ecdsa,
    Ed25519,
}

/// How a signature was made.
#[derive(Clone, Copy)]
pub(super) struct Scheme {
    family: Family,
    pub(super) hash: HashAlgorithm,
}

impl Scheme {
    /// CMS often names only the key type, and leaves the hash to the signer's `digest` algorithm.
    pub(super) fn of(identifier: &Identifier, digest: Option<HashAlgorithm>) -> Option<Self> {
        let (family, hash) = match identifier.oid.as_str() {
            RSA => (Family::Pkcs1, digest?),
            "1.2.840.113549.1.1.5" => (Family::Pkcs1, Sha1),
            "1.2.840.113549.1.1.11" => (Family::Pkcs1, Sha256),
            "1.2.840.113549.1.1.12" => (Family::Pkcs1, Sha384),
            "1.2.840.113549.1.1.13" => (Family::Pkcs1, Sha512),
            RSA_PSS => pss_parameters(&identifier.parameters)?,
            EC => (Family::Ecdsa, digest?),
            "1.2.840.10045.4.1" => (Family::Ecdsa, Sha1),
            "1.2.840.10045.4.3.2" => (Family::Ecdsa, Sha256),
            "1.2.840.10045.4.3.3" => (Family::Ecdsa, Sha384),
            "1.2.840.10045.4.3.4" => (Family::Ecdsa, Sha512),
            ED25519 => (Family::Ed25519, Sha512),
            _ => return None,
        };
        Some(Self { family, hash })
    }

    /// Whether the signature holds; or nothing, if this scheme and key cannot be checked here.
    pub(super) fn verify(self, key_type: KeyType, key: &[u8], message: &[u8], signature: &[u8]) -> Option<bool> {
        let algorithm: &'static dyn VerificationAlgorithm = match (self.family, key_type, self.hash) {
            (Family::Pkcs1, KeyType::Rsa, Sha1) => &lc::RSA_PKCS1_2048_8192_SHA1_FOR_LEGACY_USE_ONLY,
            (Family::Pkcs1, KeyType::Rsa, Sha256) => &lc::RSA_PKCS1_2048_8192_SHA256,
            (Family::Pkcs1, KeyType::Rsa, Sha384) => &lc::RSA_PKCS1_2048_8192_SHA384,
            (Family::Pkcs1, KeyType::Rsa, Sha512) => &lc::RSA_PKCS1_2048_8192_SHA512,
            (Family::Pss { salt }, KeyType::Rsa, Sha256) => return pss::<sha2::Sha256>(key, salt, message, signature),
            (Family::Pss { salt }, KeyType::Rsa, Sha384) => return pss::<sha2::Sha384>(key, salt, message, signature),
            (Family::Pss { salt }, KeyType::Rsa, Sha512) => return pss::<sha2::Sha512>(key, salt, message, signature),
            (Family::Ecdsa, KeyType::P256, Sha256) => &lc::ECDSA_P256_SHA256_ASN1,
            (Family::Ecdsa, KeyType::P256, Sha384) => &lc::ECDSA_P256_SHA384_ASN1,
            (Family::Ecdsa, KeyType::P256, Sha512) => &lc::ECDSA_P256_SHA512_ASN1,
            (Family::Ecdsa, KeyType::P384, Sha256) => &lc::ECDSA_P384_SHA256_ASN1,
            (Family::Ecdsa, KeyType::P384, Sha384) => &lc::ECDSA_P384_SHA384_ASN1,
            (Family::Ecdsa, KeyType::P384, Sha512) => &lc::ECDSA_P384_SHA512_ASN1,
            (Family::Ecdsa, KeyType::P521, Sha256) => &lc::ECDSA_P521_SHA256_ASN1,
            (Family::Ecdsa, KeyType::P521, Sha384) => &lc::ECDSA_P521_SHA384_ASN1,
            (Family::Ecdsa, KeyType::P521, Sha512) => &lc::ECDSA_P521_SHA512_ASN1,
            (Family::Ed25519, KeyType::Ed25519, _) => &lc::ED25519,
            _ => return None,
        };
        Some(UnparsedPublicKey::new(algorithm, key).verify(message, signature).is_ok())
    }
}

/// Reads `RSASSA-PSS-params` (RFC 4055 §3.1). A mask made with another hash must read as "cannot check", and not
/// as a bad signature.
fn pss_parameters(parameters: &[u8]) -> Option<(Family, HashAlgorithm)> {
    const MGF1: &str = "1.2.840.113549.1.1.8";
    let mut fields = Cursor::new(parameters).enter(SEQUENCE, "").ok()?;
    let hash = Identifier::read(&mut fields.enter(CONTEXT_0, "").ok()?, "").ok()?.hash()?;
    let mask = Identifier::read(&mut fields.enter(CONTEXT_1, "").ok()?, "").ok()?;
    let mask_hash = Identifier::read(&mut Cursor::new(&mask.parameters), "").ok()?.hash()?;
    let salt = match fields.optional(CONTEXT_2, "").ok()? {
        Some(salt) => match *salt.inside().take(INTEGER, "").ok()?.content {
            [low] => usize::from(low),
            [high, low] => usize::from(u16::from_be_bytes([high, low])),
            _ => return None,
        },
        None => 20,
    };
    (mask.oid == MGF1 && mask_hash == hash).then_some((Family::Pss { salt }, hash))
}

/// AWS-LC takes only a salt as long as the hash, and signers choose others.
fn pss<D: Digest + FixedOutputReset>(key: &[u8], salt: usize, message: &[u8], signature: &[u8]) -> Option<bool> {
    let mut numbers = Cursor::new(key).enter(SEQUENCE, "").ok()?;
    let mut next = || Some(rsa::BoxedUint::from_be_slice_vartime(magnitude(numbers.take(INTEGER, "").ok()?.content)));
    let key = rsa::PublicKey::new(next()?, next()?).ok()?;
    Some(key.verify(rsa::Pss::<D>::new_with_salt(salt), &D::digest(message), signature).is_ok())
}
