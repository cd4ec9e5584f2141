//! The Import screen.

use tailproof_ledger::import::{Import, ImportOptions, ImportPreview, ImportSummary};
use tailproof_ledger::view::HistoryItem;
use tailproof_ledger::{Problem, Result};
use tauri::AppHandle;

use super::run;
use crate::app::lock;

#[tauri::command]
pub(crate) async fn preview_import(handle: AppHandle, file: usize, options: ImportOptions) -> Result<ImportPreview> {
    run(handle, move |app| {
        let watch = app.watch();
        let import = Import::read(&app.picked(file)?, &options, &watch)?;
        *lock(&app.previewed) = Some(import.digest());
        import.preview(Some(&app.workspace()?), &watch, &mut |_| {})
    })
    .await
}

#[tauri::command]
pub(crate) async fn run_import(handle: AppHandle, file: usize, options: ImportOptions) -> Result<ImportSummary> {
    run(handle, move |app| {
        let (session, watch) = (app.session()?, app.watch());
        session.require_real("records sealed in it")?;
        let signer = session.signer()?;
        let import = Import::read(&app.picked(file)?, &options, &watch)?;
        if *lock(&app.previewed) != Some(import.digest()) {
            return Err(Problem::input(
                "The file has changed since its preview, and nothing was sealed.",
                "Choose it again, and check the new preview.",
            ));
        }
        let summary = import.seal(&session.workspace()?, &signer, &watch)?;
        session.changed(app);
        Ok(summary)
    })
    .await
}

#[tauri::command]
pub(crate) async fn import_history(handle: AppHandle) -> Result<Vec<HistoryItem>> {
    run(handle, |app| app.workspace()?.import_history()).await
}
