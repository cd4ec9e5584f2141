//! What the page may ask for. Each command passes its work to another crate, off the window's thread.

pub(crate) mod anchors;
pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod review;
pub(crate) mod settings;
pub(crate) mod verify;
pub(crate) mod workspace;

use serde::Deserialize;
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

#[derive(Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PickPurpose {
    Records,
    Evidence,
    /// The file that a timestamp is for.
    Data,
    Folder,
}

#[tauri::command]
pub(crate) async fn pick(handle: AppHandle, purpose: PickPurpose) -> Result<Option<Picked>> {
    run(handle, move |app| {
        let file = |title, kind, endings| {
            dialog(app, title).add_filter(kind, endings).add_filter("All files", &["*"]).blocking_pick_file()
        };
        let chosen = match purpose {
            PickPurpose::Records => {
                file("Choose a file of records", "CSV or JSON Lines", &["csv", "CSV", "tsv", "txt", "jsonl", "ndjson"])
            }
            PickPurpose::Evidence => {
                file("Choose a bundle or timestamp", "Bundle or timestamp", &["zip", "ZIP", "tsr", "tst", "ots"])
            }
            PickPurpose::Data => dialog(app, "Choose the file that was timestamped").blocking_pick_file(),
            PickPurpose::Folder => dialog(app, "Choose a folder").blocking_pick_folder(),
        };
        Ok(chosen.and_then(|path| path.into_path().ok()).map(|path| app.remember(path)))
    })
    .await
}

#[tauri::command]
pub(crate) fn cancel(app: State<'_, App>) {
    app.cancel();
}
