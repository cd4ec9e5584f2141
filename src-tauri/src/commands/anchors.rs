//! The Anchors screen, and anchoring on request.

use std::sync::Arc;

use tailproof_anchor::{AnchorRun, Orchestrator};
use tailproof_ledger::anchors::Selection;
use tailproof_ledger::view::{AnchorFilter, AnchorsPage};
use tailproof_ledger::{Problem, Result};
use tailproof_proof::report::Layer;
use tauri::AppHandle;

use super::run;
use crate::background::Foreground;

async fn orchestrate<T: Send + 'static>(
    handle: AppHandle,
    work: impl FnOnce(&Orchestrator<'_>) -> Result<T> + Send + 'static,
) -> Result<T> {
    run(handle, |app| {
        let session = app.session()?;
        let workspace = &session.workspace()?;
        if !workspace.anchoring_allowed()? {
            return Err(Problem::input(
                "You have not agreed to contact the services.",
                "Allow timestamps on the Fleet screen.",
            ));
        }
        let services = &app.services(Some(workspace))?;
        // The wallet signs part-way through, when it is too late to ask for a passphrase.
        if services.layers().contains(&Layer::Evm) {
            session.signer()?;
        }
        let host = Arc::new(Foreground { handle: app.handle.clone(), session: session.clone() });
        work(&Orchestrator { workspace, services, host }).inspect(|_| session.changed(app))
    })
    .await
}

#[tauri::command]
pub(crate) async fn anchors(handle: AppHandle, filter: AnchorFilter, offset: u64, limit: u64) -> Result<AnchorsPage> {
    run(handle, move |app| app.workspace()?.anchors(&filter, offset, limit)).await
}

#[tauri::command]
pub(crate) async fn anchor_now(handle: AppHandle) -> Result<AnchorRun> {
    orchestrate(handle, |orchestrator| orchestrator.anchor()).await
}

#[tauri::command]
pub(crate) async fn reanchor(handle: AppHandle, selection: Selection) -> Result<AnchorRun> {
    orchestrate(handle, move |orchestrator| orchestrator.reanchor(&selection)).await
}

#[tauri::command]
pub(crate) async fn upgrade_now(handle: AppHandle) -> Result<()> {
    orchestrate(handle, |orchestrator| orchestrator.upgrade().map(drop)).await
}
