//! Checks a bundle on disk, and lists its records.

use std::collections::HashMap;
use std::path::Path;

use serde::Serialize;
use tailproof_proof::audit::Policy;
use tailproof_proof::bundle::{self, BundleError, Earlier, Files, Listed};
use tailproof_proof::record::Body;
use tailproof_proof::report::{Integrity, Report};
use tailproof_proof::{Date, Time, catalog};
use ts_rs::TS;

use super::containers::{Folder, Zip};
use crate::{Problem, ProblemCode, Result, Watch};

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BundleRecord {
    pub chain: u32,
    pub chain_name: String,
    pub seq: u64,
    pub label: String,
    pub date: Option<Date>,
    pub recorded_at: Time,
    pub proven_at: Option<Time>,
    /// Nothing when it is withheld.
    pub summary: Option<String>,
    pub supersedes: Option<u64>,
    pub integrity: Integrity,
}

/// Checks a bundle that is a ZIP or an unpacked folder. Nothing is unpacked to disk.
pub fn verify_bundle(path: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Report> {
    check(path, None, policy, watch, &mut |_| {})
}

/// As [`verify_bundle`], and also that it continues an earlier bundle.
pub fn verify_bundle_since(path: &Path, earlier: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Report> {
    check(path, Some(earlier), policy, watch, &mut |_| {})
}

/// As [`verify_bundle`], and also gives the operator's records, leaving out system records.
pub fn list_bundle(path: &Path, policy: &Policy, watch: &dyn Watch) -> Result<(Report, Vec<BundleRecord>)> {
    list_bundle_since(path, None, policy, watch)
}

/// As [`list_bundle`], comparing it with an earlier bundle if there is one.
pub fn list_bundle_since(
    path: &Path,
    earlier: Option<&Path>,
    policy: &Policy,
    watch: &dyn Watch,
) -> Result<(Report, Vec<BundleRecord>)> {
    let mut records = Vec::new();
    let report = check(path, earlier, policy, watch, &mut |Listed { chain, seq, entry, body, proven_at, .. }| {
        records.extend((!catalog::is_system(&entry.record_type)).then(|| BundleRecord {
            chain,
            chain_name: String::new(),
            seq,
            label: catalog::label(&entry.record_type),
            date: entry.date,
            recorded_at: entry.recorded_at,
            proven_at,
            summary: body.map(Body::summary),
            supersedes: entry.supersedes,
            integrity: Integrity::InDoubt,
        }));
    })?;
    let names: HashMap<_, _> = report.chains.iter().map(|chain| (chain.chain, &chain.name)).collect();
    for record in &mut records {
        record.chain_name = names.get(&record.chain).map(ToString::to_string).unwrap_or_default();
        record.integrity = Integrity::of(record.chain, record.seq, &report.breaks);
        record.proven_at = record.proven_at.filter(|_| record.integrity == Integrity::Intact);
    }
    Ok((report, records))
}

pub(crate) fn check(
    path: &Path,
    earlier: Option<&Path>,
    policy: &Policy,
    watch: &dyn Watch,
    list: &mut dyn FnMut(Listed<'_>),
) -> Result<Report> {
    let earlier = earlier.map(|path| with_files(path, watch, |files| Earlier::read(files, policy))).transpose()?;
    with_files(path, watch, |files| match &earlier {
        Some(earlier) => bundle::verify_since(files, policy, earlier, list),
        None => bundle::verify(files, policy, list),
    })
}

pub(super) fn with_files<T>(
    path: &Path,
    watch: &dyn Watch,
    read: impl FnOnce(&mut dyn Files) -> Result<T, BundleError>,
) -> Result<T> {
    let result = match path.is_dir() {
        true => Folder::open(path, watch).and_then(|mut files| read(&mut files)),
        false => Zip::open(path, watch).and_then(|mut files| read(&mut files)),
    };
    result.map_err(|error| unusable(path, error))
}

pub(crate) fn unusable(path: &Path, error: BundleError) -> Problem {
    let message = format!("{} cannot be checked: {error}.", path.display());
    match error {
        BundleError::Newer(_) => Problem::new(ProblemCode::NewerFormat, message, "Update Tailproof."),
        BundleError::Read { cause, .. } if cause.get_ref().is_some_and(|inner| inner.is::<Problem>()) => {
            Problem::io("read", path, &cause)
        }
        _ => Problem::input(
            message,
            "Give the bundle as it was exported, or the folder that it unpacks to. If it is damaged, ask for another copy.",
        ),
    }
}
