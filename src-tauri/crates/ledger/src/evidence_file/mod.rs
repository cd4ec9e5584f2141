//! Evidence that arrives as a file: a bundle, a timestamp, or certificates. None of this needs a workspace.

mod bundle;
mod containers;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use tailproof_proof::audit::Policy;
use tailproof_proof::rfc3161::{self, Certificate, HashAlgorithm, MOST_REPLY_BYTES, Reply, TokenReport, Trust};

pub use self::bundle::{BundleRecord, list_bundle, verify_bundle};
use crate::{Problem, Result};

/// Reads a small file whole, and no more than one byte past the limit of a large one.
fn read_at_most(path: &Path, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| Problem::io("read", path, &error))
}

pub fn read_certificates(paths: &[PathBuf]) -> Result<Vec<Certificate>> {
    let mut certificates = Vec::new();
    for path in paths {
        certificates.extend(Certificate::read_all(&read_at_most(path, 16 << 20)?).map_err(|cause| {
            Problem::input(
                format!("{} cannot be used: {cause}.", path.display()),
                "Give a file that starts with -----BEGIN CERTIFICATE-----.",
            )
        })?);
    }
    Ok(certificates)
}

/// The pinned roots, and those in these files.
pub fn read_trust(paths: &[PathBuf]) -> Result<Trust> {
    let mut trust = Trust::default();
    trust.add(read_certificates(paths)?);
    Ok(trust)
}

/// Whether a path should be read as a bundle, and not as a timestamp.
pub fn looks_like_a_bundle(path: &Path) -> bool {
    path.is_dir() || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip")) || is_zip(path)
}

pub(crate) fn is_zip(path: &Path) -> bool {
    read_at_most(path, 1).is_ok_and(|start| start == b"PK")
}

/// An RFC 3161 reply or token, read from a file.
pub struct TokenFile {
    name: String,
    reply: Reply,
}

impl TokenFile {
    pub fn read(path: &Path) -> Result<Self> {
        let reply = Reply::parse(&read_at_most(path, MOST_REPLY_BYTES)?).map_err(|cause| {
            let message = format!("{} is not an RFC 3161 timestamp: {cause}.", path.display());
            Problem::input(
                message,
                "Give the .tsr or .tst file just as the authority sent it, or ask for another copy.",
            )
        })?;
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), reply })
    }

    fn algorithm(&self) -> Option<HashAlgorithm> {
        if let Reply::Granted(token) = &self.reply { token.imprint_algorithm() } else { None }
    }

    /// The digest of a file, made with the hash that this token uses.
    pub fn digest_of(&self, data: &Path) -> Result<Vec<u8>> {
        let hash = self.algorithm().unwrap_or(HashAlgorithm::Sha256);
        File::open(data).and_then(|file| hash.digest_stream(file)).map_err(|error| Problem::io("read", data, &error))
    }

    pub fn check(&self, digest: &[u8], extra: &[Certificate], policy: &Policy) -> Result<TokenReport> {
        // A digest made with another hash says nothing either way, so it must not read as an alteration.
        if let Some(hash) = self.algorithm().filter(|hash| hash.length() != digest.len()) {
            let message = format!(
                "{} stamps a {} digest of {} bytes, and the one given has {}.",
                self.name,
                hash.name(),
                hash.length(),
                digest.len()
            );
            return Err(Problem::input(message, "Give a digest made with that hash, or the stamped file itself."));
        }
        Ok(rfc3161::check_token(&self.name, &self.reply, digest, extra, &policy.trust, policy.now))
    }
}
