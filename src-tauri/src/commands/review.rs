//! The Fleet, Chain and Record screens.

use tailproof_ledger::Result;
use tailproof_ledger::view::{Fleet, RecordView, TimelineOrder, TimelinePage};
use tailproof_proof::report::{Report, Verdict};
use tauri::AppHandle;

use super::run;
use crate::app::lock;

#[tauri::command]
pub(crate) async fn fleet(handle: AppHandle) -> Result<Fleet> {
    run(handle, |app| {
        let session = app.session()?;
        let checked = lock(&session.checked).clone().transpose()?.is_some();
        let mut fleet = app.workspace()?.fleet()?;
        if !checked && fleet.verdict != Some(Verdict::Altered) {
            (fleet.verdict, fleet.summary) = (None, "Every record is being checked against its seal.".to_owned());
        }
        // The background tries again within this time, so an older error has passed.
        if let Some((problem, _)) = lock(&session.trouble).as_ref().filter(|(_, at)| at.elapsed().as_secs() < 40) {
            fleet.attention.push(problem.into());
        }
        Ok(fleet)
    })
    .await
}

#[tauri::command]
pub(crate) async fn timeline(
    handle: AppHandle,
    chain: u32,
    order: TimelineOrder,
    offset: u64,
    limit: u64,
) -> Result<TimelinePage> {
    run(handle, move |app| app.workspace()?.timeline(chain, order, offset, limit)).await
}

#[tauri::command]
pub(crate) async fn record(handle: AppHandle, chain: u32, seq: u64) -> Result<RecordView> {
    run(handle, move |app| app.workspace()?.record(chain, seq)).await
}

#[tauri::command]
pub(crate) async fn verify_workspace(handle: AppHandle) -> Result<Report> {
    run(handle, |app| app.session()?.verify(app, &app.watch())).await
}
