//! Changes by hand, and the files that records lead to.

use tailproof_ledger::by_hand::{Correction, Entered, NewRecord};
use tailproof_ledger::import::Excerpt;
use tailproof_ledger::view::Field;
use tailproof_ledger::{Problem, Result, Signer, Workspace, plain_name};
use tailproof_proof::Sha384;
use tauri::AppHandle;
use tauri::ipc::Response;

use super::{ask_where_to_save, run};
use crate::app::App;

/// The page holds a document in memory to show it. A larger one can still be saved.
const MOST_SHOWN_BYTES: u64 = 256 << 20;

async fn seal<T: Send + 'static>(
    handle: AppHandle,
    work: impl FnOnce(&App, &Workspace, &Signer) -> Result<T> + Send + 'static,
) -> Result<T> {
    run(handle, |app| {
        let session = app.session()?;
        session.require_real("records sealed in it")?;
        work(app, &session.workspace()?, &*session.signer()?).inspect(|_| session.changed(app))
    })
    .await
}

#[tauri::command]
pub(crate) async fn add_record(handle: AppHandle, record: NewRecord, documents: Vec<usize>) -> Result<Entered> {
    seal(handle, move |app, workspace, signer| {
        workspace.add_record(signer, &record, &app.picked_all(&documents)?, &app.watch())
    })
    .await
}

#[tauri::command]
pub(crate) async fn correct_record(
    handle: AppHandle,
    chain: u32,
    seq: u64,
    correction: Correction,
    documents: Vec<usize>,
) -> Result<Entered> {
    seal(handle, move |app, workspace, signer| {
        workspace.correct_record(signer, (chain, seq), &correction, &app.picked_all(&documents)?, &app.watch())
    })
    .await
}

#[tauri::command]
pub(crate) async fn void_record(handle: AppHandle, chain: u32, seq: u64, reason: String) -> Result<Entered> {
    seal(handle, move |_, workspace, signer| workspace.void_record(signer, (chain, seq), &reason)).await
}

#[tauri::command]
pub(crate) async fn add_aircraft(handle: AppHandle, registration: String, details: Vec<Field>) -> Result<u32> {
    let filled = details.into_iter().filter(|field| !field.value.trim().is_empty());
    let details = filled.map(|field| (field.name, field.value.trim().into())).collect();
    seal(handle, move |_, workspace, signer| workspace.add_aircraft(signer, &registration, details)).await
}

#[tauri::command]
pub(crate) async fn rename_aircraft(
    handle: AppHandle,
    chain: u32,
    registration: String,
    date: String,
) -> Result<String> {
    seal(handle, move |_, workspace, signer| workspace.rename_aircraft(signer, chain, &registration, Some(&date))).await
}

#[tauri::command]
pub(crate) async fn source_excerpt(handle: AppHandle, chain: u32, seq: u64) -> Result<Excerpt> {
    run(handle, move |app| app.workspace()?.source_excerpt(chain, seq, &app.watch())).await
}

/// The bytes reach the page only once they are known to be the sealed ones.
#[tauri::command]
pub(crate) async fn read_attachment(handle: AppHandle, name: String, sha384: Sha384, size: u64) -> Result<Response> {
    run(handle, move |app| {
        if size > MOST_SHOWN_BYTES {
            return Err(Problem::input(format!("{name} is too large to show here."), "Save a copy, and open that."));
        }
        let mut bytes = Vec::new();
        app.workspace()?.copy_kept(&name, sha384, &mut bytes, &app.watch())?;
        Ok(Response::new(bytes))
    })
    .await
}

#[tauri::command]
pub(crate) async fn save_kept(handle: AppHandle, name: String, sha384: Sha384) -> Result<Option<String>> {
    run(handle, move |app| {
        let Some(out) = ask_where_to_save(app, "Save a copy", &plain_name(&name)) else { return Ok(None) };
        app.workspace()?.save_kept(&name, sha384, &out, &app.watch()).map(|()| Some(out.display().to_string()))
    })
    .await
}
