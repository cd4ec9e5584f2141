//! The Fleet, Chain, Record and Activity screens, and search.

use tailproof_ledger::view::{
    Action, Attention, Fleet, FleetMonth, RecordView, TimelineFilter, TimelineMonth, TimelineOrder, TimelinePage,
};
use tailproof_ledger::{Alert, Found, Result};
use tailproof_proof::report::{Report, Verdict};
use tauri::AppHandle;

use super::{change, run};
use crate::app::lock;

#[tauri::command]
pub(crate) async fn fleet(handle: AppHandle) -> Result<Fleet> {
    run(handle, |app| {
        let session = app.session()?;
        let checked = lock(&session.checked).clone().transpose()?.is_some();
        let workspace = app.workspace()?;
        let mut fleet = workspace.fleet()?;
        if !session.is_sample && !workspace.is_a_copy()? && fleet.verdict != Some(Verdict::Altered) {
            fleet.attention.extend(workspace.key_reminder()?.into_iter().chain(workspace.backup_reminder()?));
            fleet.attention.sort_by_key(|item| item.severity);
        }
        if !checked && fleet.verdict != Some(Verdict::Altered) {
            (fleet.verdict, fleet.summary) = (None, "Every record is being checked against its seal.".to_owned());
        }
        if let Some(problem) = lock(&session.mirroring.problem).as_ref() {
            let mut item = Attention::from(problem);
            (item.title, item.action) = ("The mirror is not being kept up".to_owned(), Some(Action::OpenMirror));
            fleet.attention.push(item);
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
    filter: TimelineFilter,
    offset: u64,
    limit: u64,
) -> Result<TimelinePage> {
    run(handle, move |app| app.workspace()?.filtered_timeline(chain, order, &filter, offset, limit)).await
}

#[tauri::command]
pub(crate) async fn timeline_months(
    handle: AppHandle,
    chain: u32,
    filter: TimelineFilter,
) -> Result<Vec<TimelineMonth>> {
    run(handle, move |app| app.workspace()?.timeline_months(chain, &filter)).await
}

#[tauri::command]
pub(crate) async fn fleet_months(handle: AppHandle) -> Result<Vec<FleetMonth>> {
    run(handle, |app| app.workspace()?.fleet_months()).await
}

#[tauri::command]
pub(crate) async fn search(handle: AppHandle, text: String) -> Result<Found> {
    run(handle, move |app| app.workspace()?.search(&text, 50, &app.watch())).await
}

#[tauri::command]
pub(crate) async fn mark_reviewed(
    handle: AppHandle,
    chain: u32,
    seq: u64,
    reviewer: String,
    note: String,
) -> Result<()> {
    change(handle, move |session| {
        session.workspace()?.mark_reviewed(&*session.signer()?, chain, Some(seq), &reviewer, &note).map(drop)
    })
    .await
}

#[tauri::command]
pub(crate) async fn alerts(handle: AppHandle) -> Result<Vec<Alert>> {
    run(handle, |app| app.session()?.workspace()?.alerts()).await
}

#[tauri::command]
pub(crate) async fn record(handle: AppHandle, chain: u32, seq: u64) -> Result<RecordView> {
    run(handle, move |app| app.workspace()?.record(chain, seq)).await
}

#[tauri::command]
pub(crate) async fn verify_workspace(handle: AppHandle) -> Result<Report> {
    run(handle, |app| app.session()?.verify(app, &app.watch())).await
}
