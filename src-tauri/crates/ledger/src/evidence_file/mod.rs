//! Evidence that arrives as a file: a bundle, a ledger, a timestamp, a Bitcoin proof, or certificates.
//! None of this needs a workspace.

mod bundle;
mod containers;
mod ledger;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use tailproof_proof::audit::Policy;
use tailproof_proof::ots::{self, OtsReport, Proof};
use tailproof_proof::rfc3161::{self, Certificate, HashAlgorithm, MOST_REPLY_BYTES, Reply, TokenReport, Trust};

pub use self::bundle::{BundleRecord, list_bundle, list_bundle_since, verify_bundle, verify_bundle_since};
pub(crate) use self::bundle::{check as check_bundle, unusable};
pub(crate) use self::containers::Zip;
pub use self::ledger::{LedgerRecord, check_ledger, list_ledger, looks_like_a_ledger};
use crate::{Problem, Result};

/// Reads a small file whole, and no more than one byte past the limit of a large one.
pub(crate) fn read_at_most(path: &Path, most: usize) -> Result<Vec<u8>> {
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

/// Whether a file is a ledger or a bundle, which can be taken into custody, and not a table.
pub fn is_evidence(path: &Path) -> bool {
    let is_a_bundle = || {
        let names = Zip::open(path, &()).map(|zip| tailproof_proof::bundle::Files::names(&zip)).unwrap_or_default();
        names.iter().any(|name| name.ends_with(tailproof_proof::bundle::MANIFEST_SIGNATURE))
    };
    path.is_file() && (looks_like_a_ledger(path) || is_a_bundle())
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
        self.algorithm().map(|hash| same_length(&self.name, hash.name(), hash.length(), digest)).transpose()?;
        Ok(rfc3161::check_token(&self.name, &self.reply, digest, extra, &policy.trust, policy.now))
    }
}

/// An OpenTimestamps proof, read from a file.
pub struct OtsFile {
    name: String,
    proof: Proof,
}

impl OtsFile {
    pub fn looks_like_one(path: &Path) -> bool {
        path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ots"))
            || read_at_most(path, 64).is_ok_and(|start| Proof::has_magic(&start))
    }

    pub fn read(path: &Path) -> Result<Self> {
        let proof = Proof::parse(&read_at_most(path, ots::MOST_PROOF_BYTES)?).map_err(|cause| {
            let message = format!("{} is not an OpenTimestamps proof: {cause}.", path.display());
            Problem::input(message, "Give the .ots file as it was made, or ask for another copy.")
        })?;
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), proof })
    }

    pub fn check_file(&self, data: &Path, policy: &Policy) -> Result<OtsReport> {
        let digest = File::open(data)
            .and_then(|file| self.proof.digest_of(file))
            .map_err(|error| Problem::io("read", data, &error))?;
        Ok(ots::check_ots(&self.name, &self.proof, &digest, true, policy))
    }

    pub fn check_digest(&self, digest: &[u8], policy: &Policy) -> Result<OtsReport> {
        same_length(&self.name, self.proof.hash_name(), self.proof.digest().len(), digest)?;
        Ok(ots::check_ots(&self.name, &self.proof, digest, false, policy))
    }
}

/// A digest made with another hash says nothing either way, so it must not read as an alteration.
fn same_length(file: &str, hash: &str, length: usize, digest: &[u8]) -> Result<()> {
    let message = format!("{file} stamps a {hash} digest of {length} bytes, and the one given has {}.", digest.len());
    let remedy = "Give a digest made with that hash, or the stamped file itself.";
    (length == digest.len()).then_some(()).ok_or_else(|| Problem::input(message, remedy))
}
