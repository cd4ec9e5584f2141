//! The Verify screen. It needs no workspace.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tailproof_ledger::evidence_file::{
    BundleRecord, LedgerRecord, OtsFile, TokenFile, check_ledger, list_bundle_since, list_ledger, looks_like_a_bundle,
    looks_like_a_ledger,
};
use tailproof_ledger::import::is_document;
use tailproof_ledger::{FileCheck, Problem, ProblemCode, Result};
use tailproof_proof::WorkspaceId;
use tailproof_proof::audit::Policy;
use tailproof_proof::foreign::{KNOWN, LedgerReport};
use tailproof_proof::report::Report;
use tauri::{AppHandle, State};
use ts_rs::TS;

use super::run;
use crate::app::{App, lock};

/// What is to be checked, and against what.
#[derive(Deserialize, TS)]
pub(crate) struct Question {
    pub(super) file: usize,
    /// The file that a timestamp is for, the bundle that this one should extend, or the keys of a ledger's signers.
    data: Option<usize>,
    signers: Vec<String>,
    /// The user has asked for the blockchains to be looked up.
    online: bool,
}

impl Question {
    pub(super) fn data(&self, app: &App) -> Result<Option<PathBuf>> {
        self.data.map(|data| app.picked(data)).transpose()
    }

    pub(super) fn policy(&self, app: &App) -> Result<Policy> {
        let services = app.services(app.workspace().ok().as_ref())?.with_preset_nodes();
        let mut policy = if self.online { services.online_policy() } else { services.policy() };
        let unusable = |cause| {
            Problem::input(format!("That is not a fingerprint: {cause}."), "Copy it in full from the operator.")
        };
        policy.signers = self
            .signers
            .iter()
            .map(|signer| WorkspaceId::of_named_key(signer).map_err(unusable))
            .collect::<Result<_>>()?;
        Ok(policy)
    }
}

#[derive(Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Examined {
    Report {
        report: Box<Report>,
        /// How many the file lists, if it is a bundle.
        records: Option<usize>,
    },
    Ledger {
        report: Box<LedgerReport>,
    },
    /// A token or a Bitcoin proof, which needs the file that it stamps.
    Stamp,
    /// Not evidence itself, so it was looked for among the files that the workspace has sealed.
    File {
        check: FileCheck,
    },
}

/// A record of the evidence that was last examined.
#[derive(Clone, Serialize, TS)]
#[serde(untagged)]
pub(crate) enum Inside {
    Bundle(BundleRecord),
    Ledger(LedgerRecord),
}

#[tauri::command]
pub(crate) async fn examine(handle: AppHandle, question: Question) -> Result<Examined> {
    run(handle, move |app| {
        let (path, data, policy) = (app.picked(question.file)?, question.data(app)?, question.policy(app)?);
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_a_stamp = ["tsr", "tst", "ots"].iter().any(|known| ending == *known);
        let problem = match as_evidence(app, &path, data.as_deref(), is_a_stamp, &policy) {
            Err(problem) if problem.code == ProblemCode::BadInput && path.is_file() && data.is_none() => problem,
            examined => return examined,
        };
        let Ok(workspace) = app.workspace() else {
            let message = "A document is checked against the workspace that sealed it, and none is open.";
            return Err(if is_document(&path) {
                Problem::input(message, "Open that workspace, and drop the file on Verify again.")
            } else {
                problem
            });
        };
        let check = workspace.check_file(&path, &policy, &app.watch())?;
        let is_meant_as_evidence = is_a_stamp || ending == "zip" || looks_like_a_ledger(&path);
        if is_meant_as_evidence && check.sealed.is_empty() { Err(problem) } else { Ok(Examined::File { check }) }
    })
    .await
}

fn as_evidence(app: &App, path: &Path, data: Option<&Path>, is_a_stamp: bool, policy: &Policy) -> Result<Examined> {
    let report = if OtsFile::looks_like_one(path) {
        let proof = OtsFile::read(path)?;
        data.map(|data| proof.check_file(data, policy)).transpose()?.map(|checked| checked.report)
    } else if looks_like_a_ledger(path) {
        let ledger = check_ledger(path, data, policy, &app.watch())?;
        *lock(&app.listed) = list_ledger(&ledger).into_iter().map(Inside::Ledger).collect();
        return Ok(Examined::Ledger { report: ledger.report.into() });
    } else if looks_like_a_bundle(path) {
        let (report, listed) = list_bundle_since(path, data, policy, &app.watch())?;
        let records = Some(listed.len());
        *lock(&app.listed) = listed.into_iter().map(Inside::Bundle).collect();
        return Ok(Examined::Report { report: report.into(), records });
    } else {
        let remedy = format!(
            "It can check a Tailproof bundle, an RFC 3161 timestamp, an OpenTimestamps proof, and the ledgers of {KNOWN}."
        );
        let unknown =
            Problem::input(format!("{} is no kind of evidence that Tailproof knows.", path.display()), remedy);
        let token =
            TokenFile::read(path).map_err(|problem| if is_a_stamp || !path.is_file() { problem } else { unknown })?;
        data.map(|data| token.check(&token.digest_of(data)?, &[], policy)).transpose()?.map(|checked| checked.report)
    };
    Ok(report.map_or(Examined::Stamp, |report| Examined::Report { report: report.into(), records: None }))
}

#[tauri::command]
pub(crate) fn records_inside(app: State<'_, App>, offset: usize, limit: usize) -> Vec<Inside> {
    lock(&app.listed).iter().skip(offset).take(limit).cloned().collect()
}
