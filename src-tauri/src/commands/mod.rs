//! What the page may ask for. Each command passes its work to another crate, off the window's thread.

pub(crate) mod anchors;
pub(crate) mod backups;
pub(crate) mod custody;
pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod keys;
pub(crate) mod mirror;
pub(crate) mod records;
pub(crate) mod review;
pub(crate) mod settings;
pub(crate) mod verify;
pub(crate) mod workspace;

use std::path::PathBuf;

use serde::Deserialize;
use tailproof_ledger::import::DOCUMENT_ENDINGS;
use tailproof_ledger::{Problem, ProblemCode, Result};
use tauri::{AppHandle, Manager, State, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder};
use ts_rs::TS;

use crate::app::{App, Picked};
use crate::session::Session;

async fn run<T: Send + 'static>(handle: AppHandle, work: impl FnOnce(&App) -> Result<T> + Send + 'static) -> Result<T> {
    let finished = tauri::async_runtime::spawn_blocking(move || work(&handle.state())).await;
    finished.map_err(|error| {
        Problem::new(
            ProblemCode::Storage,
            format!("Tailproof met a fault of its own: {error}."),
            "Nothing was half written. Please report this.",
        )
    })?
}

/// Does something to the open workspace, and lets the page and the background know.
async fn change(handle: AppHandle, work: impl FnOnce(&Session) -> Result<()> + Send + 'static) -> Result<()> {
    run(handle, |app| {
        let session = app.session()?;
        work(&session).map(|()| session.changed(app))
    })
    .await
}

fn dialog(app: &App, title: &str) -> FileDialogBuilder<Wry> {
    let dialog = app.handle.dialog().file().set_title(title);
    match app.handle.get_webview_window("main") {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

/// Nothing if the user closes the dialog.
fn ask_where_to_save(app: &App, title: &str, name: &str) -> Option<PathBuf> {
    dialog(app, title).set_file_name(name).blocking_save_file()?.into_path().ok()
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PickPurpose {
    Records,
    Attachments,
    Evidence,
    /// The file that a timestamp is for.
    Data,
    EarlierBundle,
    SignerKeys,
    Backup,
    KeyBackup,
    Roots,
    Folder,
}

/// Gives nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn pick(handle: AppHandle, purpose: PickPurpose) -> Result<Vec<Picked>> {
    run(handle, move |app| {
        let one = |chosen: Option<_>| Vec::from_iter(chosen);
        let chosen = match purpose {
            PickPurpose::Records => {
                let tables =
                    ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "html", "htm", "json", "jsonl", "ndjson"];
                let endings = [&tables, DOCUMENT_ENDINGS].concat();
                let upper = Vec::from_iter(endings.iter().map(|ending| ending.to_uppercase()));
                let endings = Vec::from_iter(endings.into_iter().chain(upper.iter().map(String::as_str)));
                let dialog = dialog(app, "Choose a file of records").add_filter("Tables and documents", &endings);
                dialog.add_filter("All files", &["*"]).blocking_pick_files().unwrap_or_default()
            }
            PickPurpose::Attachments => {
                dialog(app, "Choose documents to attach").blocking_pick_files().unwrap_or_default()
            }
            PickPurpose::Evidence => one(dialog(app, "Choose a bundle or other file to check").blocking_pick_file()),
            PickPurpose::Data => one(dialog(app, "Choose the file that was timestamped").blocking_pick_file()),
            PickPurpose::EarlierBundle => one(dialog(app, "Choose the earlier bundle").blocking_pick_file()),
            PickPurpose::SignerKeys => one(dialog(app, "Choose the keys that you trust").blocking_pick_file()),
            PickPurpose::Backup => one(dialog(app, "Choose a backup of a workspace").blocking_pick_file()),
            PickPurpose::KeyBackup => one(dialog(app, "Choose the backup of the keys").blocking_pick_file()),
            PickPurpose::Roots => one(dialog(app, "Choose a root certificate").blocking_pick_file()),
            PickPurpose::Folder => {
                // Left to itself, GTK starts in its list of recent files, where a typed folder cannot be chosen.
                let home = app.handle.path().home_dir().unwrap_or_default();
                one(dialog(app, "Choose a folder").set_directory(home).blocking_pick_folder())
            }
        };
        Ok(app.remember_each(chosen.into_iter().filter_map(|path| path.into_path().ok()).collect()))
    })
    .await
}

#[tauri::command]
pub(crate) fn cancel(app: State<'_, App>) {
    app.cancel();
}
