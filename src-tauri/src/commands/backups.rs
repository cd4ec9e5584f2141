//! Backing up, restoring and salvaging.

use std::path::Path;

use serde::Serialize;
use tailproof_ledger::Result;
use tailproof_ledger::backup::{self, BackedUp, Restored, Salvaged, Schedule};
use tailproof_proof::audit::Policy;
use tauri::AppHandle;
use ts_rs::TS;

use super::{ask_where_to_save, change, run};
use crate::app::{App, lock};
use crate::preferences::Preferences;

#[derive(Serialize, TS)]
pub(crate) struct Backups {
    last: Option<BackedUp>,
    schedule: Option<Schedule>,
}

#[tauri::command]
pub(crate) async fn backups(handle: AppHandle) -> Result<Backups> {
    run(handle, |app| {
        let workspace = app.session()?.workspace()?;
        Ok(Backups { last: workspace.last_backup()?, schedule: workspace.backup_schedule()? })
    })
    .await
}

/// Gives nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn back_up(handle: AppHandle) -> Result<Option<BackedUp>> {
    run(handle, |app| {
        let (session, name) =
            (app.session()?, format!("tailproof-backup-{}.zip", tailproof_ledger::now().in_utc().date()));
        let (workspace, Some(out)) = (session.workspace()?, ask_where_to_save(app, "Save the backup", &name)) else {
            return Ok(None);
        };
        workspace
            .back_up(&out, &app.services(Some(&workspace))?.policy(), &app.watch())
            .inspect(|_| session.changed(app))
            .map(Some)
    })
    .await
}

/// With no `folder`, it keeps the one that the schedule has. With no days, it ends the schedule.
#[tauri::command]
pub(crate) async fn schedule_backups(handle: AppHandle, folder: Option<usize>, days: u16) -> Result<()> {
    let folder = run(handle.clone(), move |app| folder.map(|folder| app.picked(folder)).transpose()).await?;
    change(handle, move |session| {
        session.require_real("its schedule")?;
        let workspace = session.workspace()?;
        let folder = folder.or(workspace.backup_schedule()?.map(|schedule| schedule.folder.into()));
        workspace.schedule_backups(folder.as_deref().filter(|_| days > 0), days)
    })
    .await
}

/// With no folder, it goes where a new workspace would. It joins the recent ones.
pub(super) fn restore_into(
    app: &App,
    folder: Option<usize>,
    restore: impl FnOnce(&Path, &Policy) -> Result<Restored>,
) -> Result<Restored> {
    let folder = folder.map_or_else(|| Ok(app.default_folder.clone()), |id| app.picked(id))?;
    let restored = restore(&folder, &app.services(None)?.policy())?;
    Preferences::note_opened(restored.folder.as_ref(), restored.operator.clone());
    Ok(restored)
}

#[tauri::command]
pub(crate) async fn restore_backup(handle: AppHandle, file: usize, folder: Option<usize>) -> Result<Restored> {
    run(handle, move |app| {
        restore_into(app, folder, |folder, policy| backup::restore(&app.picked(file)?, folder, policy, &app.watch()))
    })
    .await
}

/// Of the workspace that is open, or else of the one that could not be. Gives nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn salvage(handle: AppHandle) -> Result<Option<Salvaged>> {
    run(handle, |app| {
        let folder = app.session().map_or_else(|_| lock(&app.last_tried).clone(), |session| session.folder.clone());
        let out = ask_where_to_save(app, "Save what can be read", "tailproof-salvage.zip");
        out.map(|out| backup::salvage(&folder, &out, &app.watch())).transpose()
    })
    .await
}
