//! The Import screen.

use tailproof_ledger::import::{Import, ImportOptions, ImportPreview, ImportSummary, TableSummary};
use tailproof_ledger::view::HistoryItem;
use tailproof_ledger::{Problem, Result};
use tauri::AppHandle;

use super::{ask_where_to_save, run};
use crate::app::{App, lock};

fn read(app: &App, file: usize, options: &ImportOptions) -> Result<Import> {
    Import::read_for(Some(&app.workspace()?), &app.picked_all(&[file])?, options, &app.watch())
}

#[tauri::command]
pub(crate) async fn preview_import(handle: AppHandle, file: usize, options: ImportOptions) -> Result<ImportPreview> {
    run(handle, move |app| {
        let import = read(app, file, &options)?;
        *lock(&app.previewed) = Some(import.digest());
        import.preview(Some(&app.workspace()?), &app.watch(), &mut |_| {})
    })
    .await
}

#[tauri::command]
pub(crate) async fn import_tables(handle: AppHandle, file: usize, options: ImportOptions) -> Result<Vec<TableSummary>> {
    run(handle, move |app| Import::tables(&app.picked_all(&[file])?, &options, &app.watch())).await
}

#[tauri::command]
pub(crate) async fn run_import(handle: AppHandle, file: usize, options: ImportOptions) -> Result<ImportSummary> {
    run(handle, move |app| {
        let session = app.session()?;
        session.require_real("records sealed in it")?;
        let signer = session.signer()?;
        let import = read(app, file, &options)?;
        if *lock(&app.previewed) != Some(import.digest()) {
            return Err(Problem::input(
                "The file has changed since its preview, and nothing was sealed.",
                "Choose it again, and check the new preview.",
            ));
        }
        let summary = import.seal(&session.workspace()?, &signer, &app.watch())?;
        session.changed(app);
        Ok(summary)
    })
    .await
}

/// Gives the path that they were saved at, unless the user thinks better of it.
#[tauri::command]
pub(crate) async fn save_rejected(handle: AppHandle, file: usize, options: ImportOptions) -> Result<Option<String>> {
    run(handle, move |app| {
        let name = format!("{} rejected.csv", app.picked(file)?.file_stem().unwrap_or_default().to_string_lossy());
        let Some(out) = ask_where_to_save(app, "Save the rejected rows", &name) else { return Ok(None) };
        let saved = read(app, file, &options)?.save_rejected(Some(&app.workspace()?), &out, &app.watch())?;
        let none = || Problem::input("The file has changed, and has no rejected rows now.", "Choose it again.");
        (saved > 0).then(|| Some(out.display().to_string())).ok_or_else(none)
    })
    .await
}

#[tauri::command]
pub(crate) async fn import_history(handle: AppHandle) -> Result<Vec<HistoryItem>> {
    run(handle, |app| app.workspace()?.import_history()).await
}
