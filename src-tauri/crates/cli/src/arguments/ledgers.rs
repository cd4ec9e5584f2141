//! The commands for evidence that others have made.

use std::path::PathBuf;

use clap::Args;

use super::{Blockchains, Signers};

#[derive(Args)]
pub(crate) struct CheckLedger {
    pub(crate) file: PathBuf,
    /// The signers that you trust, for Vorion: a JSON list of {owner, publicKey}
    #[arg(long, value_name = "FILE")]
    pub(crate) keys: Option<PathBuf>,
    /// Also list each record
    #[arg(long)]
    pub(crate) records: bool,
    #[command(flatten)]
    pub(crate) blockchains: Blockchains,
}

#[derive(Args, Default)]
pub(crate) struct TakeCustody {
    /// Another system's ledger, or another workspace's bundle
    pub(crate) file: PathBuf,
    /// The signers that you trust, for Vorion: a JSON list of {owner, publicKey}
    #[arg(long, value_name = "FILE")]
    pub(crate) keys: Option<PathBuf>,
    /// Put its records on this aircraft, or "company" [default: where it says, or where its last export went]
    #[arg(long, value_name = "NAME")]
    pub(crate) subject: Option<String>,
    /// Take it even if it differs from an earlier export; the earlier records stay
    #[arg(long)]
    pub(crate) keep_both: bool,
    /// Show what would be sealed, and seal nothing; needs no key and no workspace
    #[arg(long)]
    pub(crate) dry_run: bool,
    #[command(flatten)]
    pub(crate) signers: Signers,
}
