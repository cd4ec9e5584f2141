//! The checks that a report can have a row for.

use serde::{Deserialize, Serialize};

/// In the order that reports list them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CheckName {
    Manifest,
    Files,
    Entry,
    Sequence,
    Body,
    Hash,
    Hash3,
    Signature,
    Key,
    Checkpoint,
    Inclusion,
    Heads,
    Consistency,
    Scope,
    Attachments,
    Store,
    Rfc3161,
    Ots,
    Evm,
    Signer,
    Granted,
    Imprint,
    TokenSignature,
    Certificate,
    Path,
    Strength,
    Revocation,
    Since,
}

impl CheckName {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Manifest => "Manifest is signed",
            Self::Files => "Files match the manifest",
            Self::Entry => "Records are well formed",
            Self::Sequence => "No record is missing or moved",
            Self::Body => "Contents match their seals",
            Self::Hash => "SHA-384 chain",
            Self::Hash3 => "SHA3-256 chain",
            Self::Signature => "Record signatures",
            Self::Key => "Keys were entitled to sign",
            Self::Checkpoint => "Checkpoints are signed",
            Self::Inclusion => "Records are in the log",
            Self::Heads => "Chains end where signed",
            Self::Consistency => "History was only added to",
            Self::Scope => "All in scope is disclosed",
            Self::Attachments => "Attachments",
            Self::Store => "Database agrees with the seals",
            Self::Rfc3161 => "Timestamp (RFC 3161)",
            Self::Ots => "Bitcoin (OpenTimestamps)",
            Self::Evm => "EVM contract",
            Self::Signer => "Operator's fingerprint",
            Self::Granted => "The authority issued a token",
            Self::Imprint => "The token is for these bytes",
            Self::TokenSignature => "The authority's signature",
            Self::Certificate => "A timestamping certificate",
            Self::Path => "Leads to a trusted root",
            Self::Strength => "Algorithms are sound",
            Self::Revocation => "Revocation",
            Self::Since => "Continues the earlier bundle",
        }
    }
}
