//! The mirror: setting it up, syncing, and the other workspaces in it.

use serde::{Deserialize, Serialize};
use tailproof_bridge::mirror::{Address, Listed, Mirror};
use tailproof_ledger::backup::Restored;
use tailproof_ledger::replica::{LastSync, Log};
use tailproof_ledger::{Problem, Result, data_folder};
use tailproof_proof::WorkspaceId;
use tauri::AppHandle;
use ts_rs::TS;

use super::backups::restore_into;
use super::run;
use crate::app::lock;

#[derive(Serialize, TS)]
pub(crate) struct MirrorView {
    address: Option<String>,
    last: Option<LastSync>,
    /// How many records of the log came after the last sync.
    behind: u64,
    problem: Option<Problem>,
}

#[derive(Deserialize, TS)]
pub(crate) struct Login {
    address: String,
    password: String,
}

#[derive(Deserialize, TS)]
#[serde(tag = "step", rename_all = "snake_case")]
pub(crate) enum MirrorStep {
    SetUp { login: Login },
    Sync,
    CatchUp,
    Stop,
}

impl Login {
    fn read(self) -> Result<Address> {
        let address = Address::parse(&self.address)?;
        Ok(if self.password.is_empty() { address.or_known_password() } else { address.with_password(self.password) })
    }
}

fn keep_password(address: &Address) -> Option<String> {
    address
        .keep_password()
        .err()
        .map(|problem| format!("{} It will be needed again at the next start.", problem.message))
}

#[tauri::command]
pub(crate) async fn mirror(handle: AppHandle) -> Result<MirrorView> {
    run(handle, |app| {
        let session = app.session()?;
        let workspace = session.workspace()?;
        let (address, last, problem) =
            (workspace.mirror()?, workspace.last_sync()?, lock(&session.mirroring.problem).clone());
        Ok(MirrorView {
            address,
            last,
            behind: workspace.size()?.saturating_sub(last.map_or(0, |last| last.size)),
            problem,
        })
    })
    .await
}

/// Gives warnings. A sync that fails shows in the [`MirrorView`], as the background's does.
#[tauri::command]
pub(crate) async fn change_mirror(handle: AppHandle, step: MirrorStep) -> Result<Vec<String>> {
    run(handle, |app| {
        let session = app.session()?;
        session.require_real("its mirror")?;
        let (workspace, mirroring, mut warnings) = (session.workspace()?, &session.mirroring, Vec::new());
        match step {
            MirrorStep::SetUp { login } => {
                let address = login.read()?;
                Mirror::set_up(&workspace, &address)?;
                warnings.extend(keep_password(&address));
                *lock(&mirroring.address) = Some(address);
            }
            MirrorStep::CatchUp => {
                _ = mirroring.connect(&workspace)?.catch_up(
                    &workspace,
                    &app.services(Some(&workspace))?.policy(),
                    &app.watch(),
                )?
            }
            MirrorStep::Stop => workspace.set_mirror(None)?,
            MirrorStep::Sync => {}
        }
        *lock(&mirroring.problem) = None;
        if workspace.mirror()?.is_some() {
            warnings.extend(mirroring.sync(&workspace, &app.watch()).into_iter().flat_map(|synced| synced.warnings));
        }
        session.changed(app);
        Ok(warnings)
    })
    .await
}

/// With no `login`, it asks the open workspace's mirror.
#[tauri::command]
pub(crate) async fn mirror_workspaces(handle: AppHandle, login: Option<Login>) -> Result<Vec<Listed>> {
    run(handle, |app| match login {
        Some(login) => Mirror::connect(&login.read()?)?.workspaces(),
        None => app.session().and_then(|session| session.mirroring.connect(&session.workspace()?))?.workspaces(),
    })
    .await
}

/// The copy is kept in the data folder, and is opened in place of this workspace.
#[tauri::command]
pub(crate) async fn pull_copy(handle: AppHandle, workspace: WorkspaceId) -> Result<()> {
    run(handle, move |app| {
        let (session, folder) = (app.session()?, data_folder()?.join("copies").join(workspace.to_string()));
        session.mirroring.connect(&session.workspace()?)?.pull(
            workspace,
            &folder,
            &app.services(None)?.policy(),
            &app.watch(),
        )?;
        app.open(&folder, None, None)
    })
    .await
}

#[tauri::command]
pub(crate) async fn restore_from_mirror(
    handle: AppHandle,
    login: Login,
    workspace: WorkspaceId,
    folder: Option<usize>,
) -> Result<Restored> {
    run(handle, move |app| {
        let address = login.read()?;
        let mut restored = restore_into(app, folder, |folder, policy| {
            Mirror::connect(&address)?.restore(workspace, None, folder, policy, &app.watch())
        })?;
        restored.warnings.extend(keep_password(&address));
        Ok(restored)
    })
    .await
}
