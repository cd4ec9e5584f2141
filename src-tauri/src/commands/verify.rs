//! The Verify screen. It needs no workspace.

use std::path::{Path, PathBuf};

use serde::Serialize;
use tailproof_ledger::evidence_file::{BundleRecord, OtsFile, TokenFile, list_bundle_since, looks_like_a_bundle};
use tailproof_ledger::import::is_document;
use tailproof_ledger::{FileCheck, Problem, ProblemCode, Result};
use tailproof_proof::WorkspaceId;
use tailproof_proof::audit::Policy;
use tailproof_proof::report::Report;
use tauri::{AppHandle, State};
use ts_rs::TS;

use super::run;
use crate::app::{App, lock};

#[derive(Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Examined {
    Report {
        report: Box<Report>,
        /// How many the file lists, if it is a bundle.
        records: Option<usize>,
    },
    /// A token or a Bitcoin proof, which needs the file that it stamps.
    Stamp,
    /// Not evidence itself, so it was looked for among the files that the workspace has sealed.
    File { check: FileCheck },
}

/// `data` is the file that a timestamp is for, or the bundle that this one should extend. With `online`, the user has asked for the blockchains to be looked up.
#[tauri::command]
pub(crate) async fn examine(
    handle: AppHandle,
    file: usize,
    data: Option<usize>,
    signers: Vec<String>,
    online: bool,
) -> Result<Examined> {
    run(handle, move |app| {
        let (path, workspace) = (app.picked(file)?, app.workspace().ok());
        let services = app.services(workspace.as_ref())?.with_preset_nodes();
        let mut policy = if online { services.online_policy() } else { services.policy() };
        let unusable = |cause| {
            Problem::input(format!("That is not a fingerprint: {cause}."), "Copy it in full from the operator.")
        };
        policy.signers =
            signers.iter().map(|signer| WorkspaceId::of_named_key(signer).map_err(unusable)).collect::<Result<_>>()?;

        match (as_evidence(app, &path, data.map(|data| app.picked(data)).transpose()?, &policy), workspace) {
            (Err(problem), Some(workspace))
                if problem.code == ProblemCode::BadInput && path.is_file() && data.is_none() =>
            {
                let check = workspace.check_file(&path, &policy, &app.watch())?;
                let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
                let is_meant_as_evidence = ["zip", "tsr", "tst", "ots"].iter().any(|known| ending == *known);
                if is_meant_as_evidence && check.sealed.is_empty() {
                    Err(problem)
                } else {
                    Ok(Examined::File { check })
                }
            }
            (Err(_), None) if is_document(&path) => Err(Problem::input(
                "A document is checked against the workspace that sealed it, and none is open.",
                "Open that workspace, and drop the file on Verify again.",
            )),
            (examined, _) => examined,
        }
    })
    .await
}

fn as_evidence(app: &App, path: &Path, data: Option<PathBuf>, policy: &Policy) -> Result<Examined> {
    let report = if OtsFile::looks_like_one(path) {
        let proof = OtsFile::read(path)?;
        data.map(|data| proof.check_file(&data, policy)).transpose()?.map(|checked| checked.report)
    } else if looks_like_a_bundle(path) {
        let (report, listed) = list_bundle_since(path, data.as_deref(), policy, &app.watch())?;
        let records = Some(listed.len());
        *lock(&app.listed) = listed;
        return Ok(Examined::Report { report: report.into(), records });
    } else {
        let token = TokenFile::read(path)?;
        data.map(|data| token.check(&token.digest_of(&data)?, &[], policy)).transpose()?.map(|checked| checked.report)
    };
    Ok(report.map_or(Examined::Stamp, |report| Examined::Report { report: report.into(), records: None }))
}

#[tauri::command]
pub(crate) fn bundle_records(app: State<'_, App>, offset: usize, limit: usize) -> Vec<BundleRecord> {
    lock(&app.listed).iter().skip(offset).take(limit).cloned().collect()
}
