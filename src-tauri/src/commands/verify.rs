//! The Verify screen. It needs no workspace.

use serde::Serialize;
use tailproof_ledger::evidence_file::{BundleRecord, OtsFile, TokenFile, list_bundle, looks_like_a_bundle};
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
    Ots,
}

#[derive(Serialize, TS)]
pub(crate) struct Examined {
    kind: EvidenceKind,
    /// Nothing for a token or a Bitcoin proof, until the file that it stamps is given.
    report: Option<Report>,
    records: usize,
}

/// With `online`, the user has asked for the blockchains to be looked up.
#[tauri::command]
pub(crate) async fn examine(
    handle: AppHandle,
    file: usize,
    data: Option<usize>,
    signers: Vec<String>,
    online: bool,
) -> Result<Examined> {
    run(handle, move |app| {
        let (path, services) = (app.picked(file)?, app.services(app.workspace().ok().as_ref())?.with_preset_nodes());
        let mut policy = if online { services.online_policy() } else { services.policy() };
        if OtsFile::looks_like_one(&path) {
            let proof = OtsFile::read(&path)?;
            let checked = data.map(|data| proof.check_file(&app.picked(data)?, &policy)).transpose()?;
            return Ok(Examined { kind: EvidenceKind::Ots, report: checked.map(|checked| checked.report), records: 0 });
        }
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
