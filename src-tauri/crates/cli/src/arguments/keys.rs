//! The commands for keys, and for whom the user trusts.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::KeyStore;

#[derive(Args)]
#[command(after_help = "A key is named by its name or its fingerprint. What a key has signed always still verifies.")]
pub(crate) struct Key {
    #[command(subcommand)]
    pub(crate) step: Option<KeyStep>,
}

#[derive(Subcommand)]
pub(crate) enum KeyStep {
    /// List the workspace's keys (the default)
    List,
    /// Show the workspace's fingerprint, compare it, or save it as a page to print
    Fingerprint {
        /// Exit with status 0 only if this is the workspace's fingerprint
        #[arg(long, value_name = "FINGERPRINT")]
        compare: Option<String>,
        #[arg(long, value_name = "FILE")]
        pdf: Option<PathBuf>,
    },
    /// Add a spare key
    Create {
        #[arg(long)]
        name: Option<String>,
    },
    /// Add a key, sign with it from now on, and retire the present one
    Rotate {
        #[arg(long)]
        name: Option<String>,
    },
    /// Sign with a spare key from now on
    Use { key: String },
    /// Take a spare key out of use
    Retire { key: String },
    /// Take a key out of use because others may have it; the signing key is replaced at once
    Revoke {
        key: String,
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Save the keys and the wallet in a file, under a passphrase from a prompt or TAILPROOF_BACKUP_PASSPHRASE
    Backup {
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// Put the keys of such a file back
    Restore {
        #[arg(long, value_name = "FILE")]
        from: PathBuf,
        /// Where to keep them [default: where they were]
        #[arg(long, value_enum)]
        key_store: Option<KeyStore>,
    },
    /// Go on with a new key when every key is lost; readers must then be given its fingerprint
    Recover {
        #[arg(long, value_name = "TEXT")]
        reason: String,
        /// Where to keep it [default: where the lost one was]
        #[arg(long, value_enum)]
        key_store: Option<KeyStore>,
    },
}

#[derive(Args)]
#[command(after_help = "These are kept in your own data folder, and apply to every workspace that you open.")]
pub(crate) struct Me {
    /// Your name, as the activity chain will show it; '' removes it
    #[arg(long)]
    pub(crate) name: Option<String>,
    /// Trust the timestamp roots in this file from now on (repeatable)
    #[arg(long, value_name = "PEM")]
    pub(crate) trust_root: Vec<PathBuf>,
    /// Trust a key that replaced a lost one, when you verify its workspace (repeatable)
    #[arg(long, value_name = "FINGERPRINT")]
    pub(crate) trust_key: Vec<String>,
    /// Stop trusting a root or a key (repeatable)
    #[arg(long, value_name = "FINGERPRINT")]
    pub(crate) distrust: Vec<String>,
}
