//! The Verify screen. It needs no workspace.

use serde::Serialize;
use tailproof_ledger::evidence_file::{BundleRecord, TokenFile, list_bundle, looks_like_a_bundle};
use tailproof_ledger::{Problem, Result};
use tailproof_proof::WorkspaceId;
use tailproof_proof::report::Report;
use tauri::{AppHandle, State};
use ts_rs::TS;

use super::run;
use crate::app::{App, lock};

#[derive(Serialize, TS)]
#[serde(rename_all = "snake_case")]
enum EvidenceKind {
    Bundle,
    Token,
}

#[derive(Serialize, TS)]
pub(crate) struct Examined {
    kind: EvidenceKind,
    /// Nothing for a token, until the file that it stamps is given.
    report: Option<Report>,
    records: usize,
}

#[tauri::command]
pub(crate) async fn examine(
    handle: AppHandle,
    file: usize,
    data: Option<usize>,
    signers: Vec<String>,
) -> Result<Examined> {
    run(handle, move |app| {
        let (path, mut policy) = (app.picked(file)?, app.policy());
        if !looks_like_a_bundle(&path) {
            let token = TokenFile::read(&path)?;
            let checked =
                data.map(|data| token.check(&token.digest_of(&app.picked(data)?)?, &[], &policy)).transpose()?;
            return Ok(Examined {
                kind: EvidenceKind::Token,
                report: checked.map(|checked| checked.report),
                records: 0,
            });
        }
        let unusable = |cause| {
            Problem::input(format!("That is not a fingerprint: {cause}."), "Copy it in full from the operator.")
        };
        policy.signers =
            signers.iter().map(|signer| WorkspaceId::of_named_key(signer).map_err(unusable)).collect::<Result<_>>()?;
        let (report, records) = list_bundle(&path, &policy, &app.watch())?;
        let examined = Examined { kind: EvidenceKind::Bundle, report: Some(report), records: records.len() };
        *lock(&app.listed) = records;
        Ok(examined)
    })
    .await
}

#[tauri::command]
pub(crate) fn bundle_records(app: State<'_, App>, offset: usize, limit: usize) -> Vec<BundleRecord> {
    lock(&app.listed).iter().skip(offset).take(limit).cloned().collect()
}
