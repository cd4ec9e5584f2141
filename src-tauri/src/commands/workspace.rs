//! Creating, opening and unlocking a workspace.

use std::sync::atomic::Ordering;

use serde::{Deserialize, Serialize};
use tailproof_anchor::Service;
use tailproof_ledger::{KeyStore, Problem, Result, Workspace};
use tailproof_proof::WorkspaceId;
use tailproof_proof::catalog::{RECORD_TYPES, RecordType};
use tauri::{AppHandle, Manager};
use ts_rs::TS;

use super::keys::new_key;
use super::{change, run};
use crate::app::{App, lock};
use crate::menu::{self, Shortcut};
use crate::preferences::{Preferences, Theme};
use crate::session::Session;

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(crate) struct AppState {
    version: &'static str,
    offline: bool,
    workspace: Option<WorkspaceInfo>,
    /// Why the workspace last used could not be opened.
    problem: Option<Problem>,
    default_folder: String,
    /// Everything that may be contacted.
    services: Vec<Service>,
    /// Start-up flags name the services, so the addresses in the settings are not used.
    endpoints_fixed: bool,
    record_types: Vec<RecordType>,
    verifying: bool,
    anchoring: bool,
    preferences: Preferences,
    shortcuts: Vec<Shortcut>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct WorkspaceInfo {
    id: WorkspaceId,
    operator: String,
    fingerprint: String,
    folder: String,
    key_store: KeyStore,
    sample: bool,
    /// It is another workstation's, from the mirror.
    copy: bool,
    anchoring_allowed: bool,
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub(crate) struct NewWorkspace {
    operator: String,
    folder: Option<usize>,
    /// With none, the key goes in the OS keyring.
    passphrase: Option<String>,
    allow_anchoring: bool,
}

fn describe(session: &Session, workspace: &Workspace) -> Result<WorkspaceInfo> {
    Ok(WorkspaceInfo {
        id: workspace.id(),
        operator: workspace.operator()?,
        fingerprint: workspace.id().fingerprint(),
        folder: session.folder.display().to_string(),
        key_store: workspace.key_store()?,
        sample: session.is_sample,
        copy: workspace.is_a_copy()?,
        anchoring_allowed: workspace.anchoring_allowed()?,
    })
}

#[tauri::command]
pub(crate) async fn app_state(handle: AppHandle) -> Result<AppState> {
    run(handle, |app| {
        let session = app.session().ok();
        let workspace = session.as_deref().map(Session::workspace).transpose();
        let open = workspace.as_ref().ok().and_then(Option::as_ref);
        let described = session.as_deref().zip(open).map(|(session, open)| describe(session, open)).transpose();
        let services = app.services(open).or_else(|_| app.services(None))?;
        menu::follow(&app.handle, open.is_some());
        Ok(AppState {
            version: env!("CARGO_PKG_VERSION"),
            offline: services.is_offline(),
            problem: workspace
                .as_ref()
                .err()
                .or(described.as_ref().err())
                .cloned()
                .or_else(|| lock(&app.problem).clone()),
            workspace: described.ok().flatten(),
            default_folder: app.default_folder.display().to_string(),
            services: services.listed(),
            endpoints_fixed: services.is_fixed,
            preferences: Preferences::load(),
            shortcuts: menu::SHORTCUTS.to_vec(),
            record_types: RECORD_TYPES.to_vec(),
            verifying: session.as_ref().is_some_and(|session| session.verifying.load(Ordering::Relaxed) > 0),
            anchoring: session.as_ref().is_some_and(|session| session.anchoring.load(Ordering::Relaxed)),
        })
    })
    .await
}

#[tauri::command]
pub(crate) async fn keyring_problem(handle: AppHandle) -> Result<Option<Problem>> {
    run(handle, |_| Ok(tailproof_ledger::keyring_problem())).await
}

#[tauri::command]
pub(crate) async fn create_workspace(handle: AppHandle, request: NewWorkspace) -> Result<()> {
    run(handle, move |app| {
        let folder = request.folder.map_or_else(|| Ok(app.default_folder.clone()), |id| app.picked(id))?;
        let (workspace, signer) = Workspace::create(&folder, &request.operator, &new_key(request.passphrase))?;
        if request.allow_anchoring {
            workspace.allow_anchoring(&signer)?;
        }
        app.open(&folder, Some(signer), None)
    })
    .await
}

#[tauri::command]
pub(crate) async fn open_workspace(handle: AppHandle, folder: usize) -> Result<()> {
    run(handle, move |app| app.open(&app.picked(folder)?, None, None)).await
}

/// The page can name only a folder that is in the list.
#[tauri::command]
pub(crate) async fn open_recent(handle: AppHandle, folder: String) -> Result<()> {
    run(handle, move |app| match Preferences::load().recent.iter().any(|recent| recent.folder == folder) {
        true => app.open(folder.as_ref(), None, None),
        false => Err(Problem::input("That workspace is no longer in the list.", "Choose its folder.")),
    })
    .await
}

#[tauri::command]
pub(crate) async fn forget_recent(handle: AppHandle, folder: String) {
    Preferences::change(|preferences| preferences.recent.retain(|recent| recent.folder != folder));
    handle.state::<App>().changed();
}

#[tauri::command]
pub(crate) async fn set_theme(handle: AppHandle, theme: Theme) {
    Preferences::change(|preferences| preferences.theme = theme);
    handle.set_theme(theme.native());
    handle.state::<App>().changed();
}

#[tauri::command]
pub(crate) fn quit(handle: AppHandle) {
    handle.exit(0);
}

#[tauri::command]
pub(crate) async fn open_sample(handle: AppHandle) -> Result<()> {
    run(handle, |app| {
        let folder = tempfile::TempDir::with_prefix("tailproof-sample-")
            .map_err(|error| Problem::io("write in", &std::env::temp_dir(), &error))?;
        let path = folder.path().to_owned();
        app.open(&path, Some(tailproof_sample::create_workspace(&path)?), Some(folder))
    })
    .await
}

#[tauri::command]
pub(crate) async fn close_workspace(handle: AppHandle) -> Result<()> {
    run(handle, |app| {
        app.end_session();
        app.changed();
        Ok(())
    })
    .await
}

#[tauri::command]
pub(crate) async fn unlock(handle: AppHandle, passphrase: String) -> Result<()> {
    change(handle, |session| session.unlock(Some(&passphrase.into())).map(drop)).await
}

#[tauri::command]
pub(crate) async fn continue_from_older_copy(handle: AppHandle) -> Result<()> {
    change(handle, |session| session.workspace()?.continue_from_older_copy(&*session.signer()?).map(drop)).await
}

#[tauri::command]
pub(crate) async fn confirm_clock(handle: AppHandle) -> Result<()> {
    change(handle, |session| session.workspace()?.confirm_clock().map(drop)).await
}

#[tauri::command]
pub(crate) async fn allow_anchoring(handle: AppHandle) -> Result<()> {
    change(handle, |session| session.workspace()?.allow_anchoring(&*session.signer()?)).await
}

#[tauri::command]
pub(crate) async fn acknowledge_alert(handle: AppHandle, alert: u64) -> Result<()> {
    change(handle, move |session| session.workspace()?.acknowledge_alert(&*session.signer()?, alert)).await
}
