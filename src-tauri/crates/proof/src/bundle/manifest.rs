//! `manifest.json`: what a bundle claims to hold.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::BundleError;
use crate::scope::Scope;
use crate::{PublicKey, Sha384, Signature, SigningKey, Time, WorkspaceId, json};

pub const MANIFEST: &str = "manifest.json";
pub const MANIFEST_SIGNATURE: &str = "manifest.sig";
pub const RECORDS: &str = "records.jsonl";
const FORMAT: &str = "tailproof-bundle";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    pub workspace: WorkspaceId,
    pub exported_at: Time,
    pub key: PublicKey,
    /// The size of the final checkpoint.
    pub checkpoint: u64,
    pub scope: Scope,
    /// For information only, so a reader takes whatever is there.
    #[serde(skip_deserializing)]
    pub build: Build,
    pub files: BTreeMap<String, Sha384>,
}

/// The program that wrote a bundle.
#[derive(Debug, Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Build {
    pub version: String,
    pub git_sha: String,
    pub ui_hash: String,
}

impl Manifest {
    /// The contents of `manifest.json` and of `manifest.sig`.
    pub fn sign(&self, key: &SigningKey) -> (String, Signature) {
        let mut value = json!(self);
        (value["format"], value["v"]) = (FORMAT.into(), 1.into());
        let text = json::canonical(&value);
        let signature = key.sign(&message(text.as_bytes()));
        (text, signature)
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, BundleError> {
        let unreadable = |cause| BundleError::NotABundle(format!("{MANIFEST} cannot be read: {cause}"));
        let value = json::parse(bytes).map_err(unreadable)?;
        if value["format"] != FORMAT {
            return Err(BundleError::NotABundle(format!("its {MANIFEST} is not that of a Tailproof bundle")));
        }
        match value["v"].as_u64() {
            Some(1) => json::parse_as(bytes).map_err(unreadable),
            Some(version @ 2..) => Err(BundleError::Newer(version)),
            _ => Err(BundleError::NotABundle(format!("its {MANIFEST} names no format version"))),
        }
    }

    pub(super) fn is_signed(&self, bytes: &[u8], signature_file: &[u8]) -> bool {
        let signature = String::from_utf8_lossy(signature_file).trim().parse();
        signature.is_ok_and(|signature| self.key.signed(&message(bytes), &signature))
    }
}

fn message(manifest: &[u8]) -> Vec<u8> {
    [b"tailproof/v1/manifest\n", manifest].concat()
}
