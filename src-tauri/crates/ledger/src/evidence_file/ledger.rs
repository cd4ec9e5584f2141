//! Checks another system's ledger on disk.

use std::path::Path;

use serde::Serialize;
use tailproof_proof::audit::Policy;
use tailproof_proof::foreign::{self, KNOWN, Keys, Ledger, MOST_LEDGER_BYTES};
use tailproof_proof::report::Integrity;
use tailproof_proof::{Date, Time, catalog};
use ts_rs::TS;

use super::bundle::with_files;
use super::{is_zip, read_at_most};
use crate::import::table::file_name;
use crate::{Problem, Result, Watch};

/// For each format, names that its files have near their start.
const SIGNS: [&[&str]; 5] = [
    &["recordHash", "chainSequence"],
    &["merklePath", "leaf"],
    &["recordManifest"],
    &["hash", "nonce", "timestamp"],
    &["eventHash", "eventId"],
];

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LedgerRecord {
    pub position: u64,
    pub subject: Option<String>,
    pub label: String,
    pub date: Option<Date>,
    pub proven_at: Option<Time>,
    pub summary: String,
    pub hash: String,
    pub integrity: Integrity,
}

/// Some tools save any text as UTF-16.
fn read_text(path: &Path, most: usize) -> Result<(Vec<u8>, bool)> {
    let bytes = read_at_most(path, most)?;
    let is_whole = bytes.len() <= most;
    Ok(match encoding_rs::Encoding::for_bom(&bytes).filter(|(encoding, _)| *encoding != encoding_rs::UTF_8) {
        Some((encoding, _)) => (encoding.decode(&bytes).0.into_owned().into_bytes(), is_whole),
        None => (bytes, is_whole),
    })
}

fn has_several_files(path: &Path) -> bool {
    path.is_dir() || is_zip(path)
}

/// A quick look, to choose what to do with a file. It may yet turn out to be none.
pub fn looks_like_a_ledger(path: &Path) -> bool {
    if has_several_files(path) {
        return with_files(path, &(), |files| Ok(foreign::is_an_export(files))).unwrap_or(false);
    }
    let start =
        read_text(path, 256 << 10).map(|(bytes, _)| String::from_utf8_lossy(&bytes).into_owned()).unwrap_or_default();
    let is_json = start.trim_start_matches('\u{feff}').trim_start().starts_with(['{', '[']);
    is_json && SIGNS.iter().any(|names| names.iter().all(|name| start.contains(&format!("\"{name}\""))))
}

/// `keys` is a file of the signers' keys that the user trusts.
pub fn check_ledger(path: &Path, keys: Option<&Path>, policy: &Policy, watch: &dyn Watch) -> Result<Ledger> {
    let unknown = |cause: &dyn std::fmt::Display| {
        let remedy = format!("Tailproof reads the ledgers of {KNOWN}. For a Tailproof bundle, use verify-bundle.");
        Problem::input(format!("{} is not a ledger that can be checked: {cause}.", path.display()), remedy)
    };
    let keys = keys.map(read_keys).transpose()?;
    if has_several_files(path) {
        let checked = with_files(path, watch, |files| {
            foreign::is_an_export(files).then(|| foreign::check_export(files, policy)).transpose()
        })?;
        return checked.ok_or_else(|| unknown(&"it has no ledger.jsonl"));
    }
    match read_text(path, MOST_LEDGER_BYTES as usize)? {
        (bytes, true) => {
            foreign::check(&file_name(path), &bytes, keys.as_ref(), policy).map_err(|cause| unknown(&cause))
        }
        _ => Err(unknown(&format!("it is over the limit of {} MiB", MOST_LEDGER_BYTES >> 20))),
    }
}

fn read_keys(path: &Path) -> Result<Keys> {
    Keys::parse(&read_text(path, 16 << 20)?.0).map_err(|cause| {
        let remedy = r#"Give a list such as [{"owner": "proof-plane-prod", "publicKey": "<32 bytes in base64>"}]."#;
        Problem::input(format!("{} is not a file of keys: {cause}.", path.display()), remedy)
    })
}

pub fn list_ledger(ledger: &Ledger) -> Vec<LedgerRecord> {
    let list = |record: &foreign::Record| LedgerRecord {
        position: record.position,
        subject: record.subject.clone(),
        label: catalog::label(&record.kind),
        date: record.date,
        proven_at: record.proven_at,
        summary: record.summary(),
        hash: record.hash.clone(),
        integrity: ledger.integrity(record),
    };
    ledger.records.iter().map(list).collect()
}
