//! The Settings screen.

use std::sync::Arc;

use serde::Serialize;
use tailproof_anchor::{EvmSetup, EvmStatus, ServiceFlags, Services, Trial};
use tailproof_ledger::Result;
use tailproof_ledger::config::{ContractKind, EvmSettings, NetworkChoice, Settings};
use tailproof_proof::rfc3161::Trust;
use tauri::AppHandle;
use ts_rs::TS;

use super::{change, run};
use crate::background::Foreground;

#[derive(Serialize, TS)]
pub(crate) struct SettingsView {
    settings: Settings,
    defaults: Settings,
}

#[tauri::command]
pub(crate) async fn settings(handle: AppHandle) -> Result<SettingsView> {
    run(handle, |app| {
        Ok(SettingsView { settings: app.workspace()?.settings()?, defaults: Services::public_settings() })
    })
    .await
}

#[tauri::command]
pub(crate) async fn save_settings(handle: AppHandle, settings: Settings) -> Result<()> {
    // This refuses an address that could not be used.
    Services::new(&ServiceFlags::default(), settings.clone(), EvmSettings::default(), Trust::default())?;
    change(handle, move |session| session.workspace()?.save_settings(&*session.signer()?, &settings)).await
}

/// `place` is among the services in the app's state.
#[tauri::command]
pub(crate) async fn try_service(handle: AppHandle, place: usize) -> Result<Trial> {
    run(handle, move |app| app.services(Some(&app.session()?.workspace()?))?.try_service(place)).await
}

async fn evm<T: Send + 'static>(
    handle: AppHandle,
    work: impl FnOnce(&EvmSetup<'_>) -> Result<T> + Send + 'static,
) -> Result<T> {
    run(handle, |app| {
        let (workspace, host) =
            (&app.workspace()?, Arc::new(Foreground { handle: app.handle.clone(), session: app.session()? }));
        work(&EvmSetup { workspace, services: &app.services(Some(workspace))?, host })
    })
    .await
}

async fn evm_step(handle: AppHandle, step: impl FnOnce(&EvmSetup<'_>) -> Result<()> + Send + 'static) -> Result<()> {
    evm(handle, |setup| step(setup).inspect(|()| setup.host.changed())).await
}

#[tauri::command]
pub(crate) async fn evm_status(handle: AppHandle, ask: bool) -> Result<EvmStatus> {
    evm(handle, move |setup| setup.status(ask)).await
}

#[tauri::command]
pub(crate) async fn evm_choose_network(handle: AppHandle, choice: NetworkChoice) -> Result<()> {
    evm_step(handle, |setup| setup.choose_network(choice)).await
}

#[tauri::command]
pub(crate) async fn evm_create_wallet(handle: AppHandle) -> Result<()> {
    run(handle.clone(), |app| app.session()?.require_real("money sent to its wallet")).await?;
    evm_step(handle, |setup| setup.create_wallet()).await
}

#[tauri::command]
pub(crate) async fn evm_deploy(handle: AppHandle, kind: ContractKind) -> Result<()> {
    evm_step(handle, move |setup| setup.deploy(kind)).await
}

#[tauri::command]
pub(crate) async fn evm_use_contract(handle: AppHandle, address: String) -> Result<()> {
    evm_step(handle, move |setup| setup.use_contract(&address)).await
}
