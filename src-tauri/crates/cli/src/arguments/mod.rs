//! The commands and their flags. Scripts depend on these names.

mod anchoring;
mod backups;
mod bridge;
mod keys;
mod ledgers;
mod records;

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use tailproof_anchor::SourceFlags;

pub(crate) use self::anchoring::*;
pub(crate) use self::backups::*;
pub(crate) use self::bridge::*;
pub(crate) use self::keys::*;
pub(crate) use self::ledgers::*;
pub(crate) use self::records::*;

/// Seals aviation records, timestamps them, and exports proof that anyone can verify offline.
#[derive(Parser)]
#[command(name = "tailproof", version, after_help = EXIT_STATUS)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

const EXIT_STATUS: &str = "Exit status: 0 done or verified, 1 altered, 2 could not do it, 3 unproven or partly done.";

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub(crate) struct Common {
    /// The workspace's folder [default: in your data folder]
    #[arg(long, global = true, env = "TAILPROOF_WORKSPACE", value_name = "DIR")]
    pub(crate) workspace: Option<PathBuf>,
    /// Print one JSON value on standard output
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Also trust the timestamp roots in this file (repeatable)
    #[arg(long, global = true, value_name = "PEM")]
    pub(crate) trust: Vec<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Create a workspace and its signing key
    Init(Init),
    /// Seal the rows of a table or a workbook, or some documents
    Import(Import),
    /// Look at a record, or add, correct or void one by hand
    #[command(subcommand)]
    Record(Record),
    /// Open an aircraft's chain, or change its registration
    #[command(subcommand)]
    Aircraft(Aircraft),
    /// Find records by tail, AD number, part, person, text or hash
    Search(Search),
    /// Seal that a chain has been reviewed
    Review(Review),
    /// Sign a checkpoint of all records, and submit it to every layer
    Anchor(Anchor),
    /// Poll the calendars and the EVM chain for everything that is waiting, once
    Upgrade(tailproof_anchor::ServiceFlags),
    /// Repair anchors that failed or stalled, and renew expired ones
    Reanchor(Reanchor),
    /// List the checkpoints and their anchors, newest first
    Anchors(Anchors),
    /// Set up the EVM layer: network, wallet and contract
    Evm(Evm),
    /// Show or change the layers, the cadence and the services that the workspace uses
    Settings(Settings),
    /// List, rotate, revoke, back up or restore the signing keys
    Key(Key),
    /// Show or change your own name, and the roots and keys that you trust
    Me(Me),
    /// Compare the records with every layer, 500 at a time from a saved cursor
    CrossCheck(CrossCheck),
    /// Put a tamper alert out of view once its alteration is gone, and seal that
    Acknowledge { alert: u64 },
    /// Count the records by layer and state
    Status,
    /// Recompute every hash, signature and timestamp in the workspace
    Verify(Verify),
    /// Write a bundle that an inspector can verify offline
    Export(Export),
    /// Check a bundle, as a ZIP or unpacked; needs no workspace
    VerifyBundle(VerifyBundle),
    /// Save the page that checks a bundle in a browser, to pass on apart from any bundle
    VerifyPage {
        #[arg(long, value_name = "FILE", default_value = "verify.html")]
        out: PathBuf,
    },
    /// Say whether a file is one that this workspace sealed
    CheckFile { file: PathBuf },
    /// Check any RFC 3161 reply or token; needs no workspace
    CheckToken(CheckToken),
    /// Check any OpenTimestamps proof; needs no workspace
    CheckOts(CheckOts),
    /// Check a ledger from PlaneConnection, AirIndex, FirstTry or Vorion; needs no workspace
    CheckLedger(CheckLedger),
    /// Keep such a ledger, or another workspace's bundle, and seal its records
    TakeCustody(TakeCustody),
    /// Write the CSV files of a made-up fleet, to try Tailproof on
    Sample(Sample),
    /// Write the whole workspace to one file, and verify it; needs no key
    Backup(Backup),
    /// Make the workspace from a backup or from the mirror, in a new or empty folder
    Restore(Restore),
    /// Forward new records, files and evidence to the PostgreSQL mirror; needs no key
    Sync(Forward),
    /// Lay out a mirror, list its workspaces, or pull a read-only copy of one
    #[command(subcommand)]
    Mirror(Mirror),
    /// Answer requests for proofs over HTTP; serves no record's contents, and needs no key
    Serve(Serve),
    /// Write each closed period as a bundle, to a folder or an S3 bucket, and verify it there
    Archive(Archive),
    /// Save what can still be read of a damaged workspace
    Salvage {
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// Confirm that the clock is right, after a long time with nothing sealed
    AcceptClock,
    /// Go on from a database that was put back from an older copy, and seal that fact
    AcceptOlderCopy,
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write a man page for each command
    ManPages {
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
}

#[derive(Args)]
pub(crate) struct Init {
    /// The operator's name, as every report will show it
    #[arg(long, value_name = "NAME")]
    pub(crate) operator: String,
    /// Where to keep the key; a file takes its passphrase from a prompt or TAILPROOF_PASSPHRASE
    #[arg(long, value_enum, default_value = "os")]
    pub(crate) key_store: KeyStore,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum KeyStore {
    Os,
    File,
}

#[derive(Args, Default)]
pub(crate) struct Signers {
    /// A fingerprint or public key that you know to be the operator's (repeatable)
    #[arg(long, value_name = "KEY")]
    pub(crate) signer: Vec<String>,
    #[command(flatten)]
    pub(crate) blockchains: Blockchains,
}

#[derive(Args, Default)]
pub(crate) struct Blockchains {
    /// A Bitcoin block header that you know to be on the main chain (repeatable)
    #[arg(long, value_name = "HEIGHT:HEX")]
    pub(crate) header: Vec<String>,
    #[command(flatten)]
    pub(crate) sources: SourceFlags,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// Check only this chain, with the keys and checkpoints
    #[arg(long, value_name = "NAME")]
    pub(crate) chain: Option<String>,
    #[command(flatten)]
    pub(crate) signers: Signers,
}

#[derive(Args)]
pub(crate) struct Export {
    /// The ZIP file to write
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// An aircraft, a person, "company" or "activity" (repeatable) [default: every aircraft]
    #[arg(long, value_name = "NAME")]
    pub(crate) chain: Vec<String>,
    /// Disclose only this type of record (repeatable) [default: all but safety reports]
    #[arg(long = "type", value_name = "TYPE")]
    pub(crate) types: Vec<String>,
    /// Disclose safety reports too
    #[arg(long)]
    pub(crate) safety_reports: bool,
    /// Carry the files that were taken into custody, even if they hold what is otherwise withheld
    #[arg(long)]
    pub(crate) originals: bool,
    /// Disclose only records from this day on, as YYYY-MM-DD
    #[arg(long, value_name = "DATE")]
    pub(crate) from: Option<String>,
    /// Disclose only records up to and including this day
    #[arg(long, value_name = "DATE")]
    pub(crate) to: Option<String>,
}

#[derive(Args)]
pub(crate) struct VerifyBundle {
    pub(crate) path: PathBuf,
    /// Also list each record, with its earliest proven time beside its date
    #[arg(long)]
    pub(crate) records: bool,
    /// Also prove that it extends this earlier bundle, or name the first record that was rewritten
    #[arg(long, value_name = "EARLIER")]
    pub(crate) since: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) signers: Signers,
}

#[derive(Args)]
#[command(group(ArgGroup::new("what").required(true)))]
pub(crate) struct Stamped {
    /// The digest of what was stamped, made with the proof's own hash
    #[arg(long, value_name = "HEX", group = "what")]
    pub(crate) digest: Option<String>,
    /// The file that was stamped
    #[arg(long, value_name = "FILE", group = "what")]
    pub(crate) data: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct CheckOts {
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) stamped: Stamped,
    #[command(flatten)]
    pub(crate) blockchains: Blockchains,
}

#[derive(Args)]
pub(crate) struct CheckToken {
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) stamped: Stamped,
    /// Certificates that the token lacks; they are used, but not trusted (repeatable)
    #[arg(long, value_name = "PEM")]
    pub(crate) certs: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Sample {
    /// The folder to write them in
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
}
