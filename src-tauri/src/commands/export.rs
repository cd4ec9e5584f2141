//! The Export screen.

use tailproof_bridge::archive::{ArchiveRun, Store};
use tailproof_ledger::export::{ExportPreview, ExportRequest, Exported, VERIFY_PAGE};
use tailproof_ledger::periods::Period;
use tailproof_ledger::view::HistoryItem;
use tailproof_ledger::{Result, write_for_user};
use tailproof_proof::bundle::Build;
use tauri::AppHandle;

use super::{ask_where_to_save, run};

#[tauri::command]
pub(crate) async fn preview_export(handle: AppHandle, request: ExportRequest) -> Result<ExportPreview> {
    run(handle, move |app| app.workspace()?.preview_export(&request, &())).await
}

/// Gives nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn run_export(handle: AppHandle, request: ExportRequest) -> Result<Option<Exported>> {
    run(handle, move |app| {
        let session = app.session()?;
        let (workspace, signer) = (session.workspace()?, session.signer()?);
        let only_chain = workspace.fleet()?.chains.into_iter().find(|chain| request.chains == [chain.chain]);
        let subject = only_chain.map_or("fleet".to_owned(), |chain| {
            chain.name.chars().take(40).map(|c| if c.is_alphanumeric() { c } else { '-' }).collect()
        });
        let label = if session.is_sample { "sample" } else { "tailproof" };
        let name = format!("{label}-{subject}-{}.zip", tailproof_ledger::now().in_utc().date());

        let Some(out) = ask_where_to_save(app, "Save the bundle", &name) else { return Ok(None) };
        let exported = workspace.export(
            &signer,
            &request,
            &out,
            build(),
            &app.services(Some(&workspace))?.policy(),
            &app.watch(),
        )?;
        session.changed(app);
        Ok(Some(exported))
    })
    .await
}

#[tauri::command]
pub(crate) async fn export_history(handle: AppHandle) -> Result<Vec<HistoryItem>> {
    run(handle, |app| app.workspace()?.export_history()).await
}

/// Gives the path, or nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn save_verify_page(handle: AppHandle) -> Result<Option<String>> {
    run(handle, |app| {
        let Some(out) = ask_where_to_save(app, "Save the browser verifier", "verify.html") else { return Ok(None) };
        write_for_user(&out, VERIFY_PAGE).map(|()| Some(out.display().to_string()))
    })
    .await
}

fn build() -> Build {
    Build {
        version: env!("CARGO_PKG_VERSION").into(),
        git_sha: env!("TAILPROOF_GIT_SHA").into(),
        ui_hash: env!("TAILPROOF_UI_HASH").into(),
    }
}

#[tauri::command]
pub(crate) async fn archive(handle: AppHandle, folder: usize) -> Result<ArchiveRun> {
    run(handle, move |app| {
        let (session, store) = (app.session()?, Store::folder(&app.picked(folder)?)?);
        let workspace = session.workspace()?;
        let policy = app.services(Some(&workspace))?.policy();
        store
            .archive(&workspace, &*session.signer()?, Period::Year, &build(), &policy, &app.watch())
            .inspect(|_| session.changed(app))
    })
    .await
}
