//! The keys, and whom the user trusts.

use serde::Deserialize;
use tailproof_ledger::personal::{Personal, PersonalView};
use tailproof_ledger::{KeyInfo, NewKey, Result};
use tauri::AppHandle;
use ts_rs::TS;

use super::{ask_where_to_save, change, run};

#[derive(Deserialize, TS)]
#[serde(tag = "step", rename_all = "snake_case")]
pub(crate) enum KeyStep {
    Create { name: String },
    Rotate { name: String },
    Use { key: String },
    Retire { key: String },
    Revoke { key: String, reason: String },
}

#[derive(Deserialize, TS)]
#[serde(tag = "step", rename_all = "snake_case")]
pub(crate) enum PersonalStep {
    Name { name: String },
    TrustRoots { file: usize },
    TrustKey { key: String },
    Distrust { fingerprint: String },
}

/// With no passphrase, a key goes in the OS keyring.
pub(super) fn new_key(passphrase: Option<String>) -> NewKey {
    passphrase.map_or(NewKey::Os, |passphrase| NewKey::File(passphrase.into()))
}

#[tauri::command]
pub(crate) async fn keys(handle: AppHandle) -> Result<Vec<KeyInfo>> {
    run(handle, |app| app.session()?.workspace()?.keys()).await
}

#[tauri::command]
pub(crate) async fn change_key(handle: AppHandle, step: KeyStep) -> Result<()> {
    change(handle, move |session| {
        let (workspace, signer) = (session.workspace()?, session.signer()?);
        match step {
            KeyStep::Create { name } => workspace.create_key(&signer, Some(&name)).map(drop),
            KeyStep::Rotate { name } => workspace.rotate_key(&signer, Some(&name), None).map(|new| session.hold(new)),
            KeyStep::Use { key } => workspace.use_key(&signer, &key),
            KeyStep::Retire { key } => workspace.end_key(&signer, &key, None),
            KeyStep::Revoke { key, reason } => workspace.end_key(&signer, &key, Some(&reason)),
        }
    })
    .await
}

/// Gives the backup's warnings, or nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn back_up_keys(handle: AppHandle, passphrase: String) -> Result<Option<Vec<String>>> {
    run(handle, move |app| {
        let session = app.session()?;
        let (workspace, signer) = (session.workspace()?, session.signer()?);
        let name = format!("tailproof-keys-{}.age", tailproof_ledger::now().in_utc().date());
        let Some(out) = ask_where_to_save(app, "Save the backup of the keys", &name) else { return Ok(None) };
        workspace.back_up_keys(&signer, &out, &passphrase.into()).inspect(|_| session.changed(app)).map(Some)
    })
    .await
}

#[tauri::command]
pub(crate) async fn restore_keys(
    handle: AppHandle,
    file: usize,
    passphrase: String,
    store: Option<String>,
) -> Result<()> {
    let file = run(handle.clone(), move |app| app.picked(file)).await?;
    change(handle, move |session| {
        session.require_real("a restored key")?;
        session.workspace()?.restore_keys(&file, &passphrase.into(), &new_key(store)).map(|key| session.hold(key))
    })
    .await
}

#[tauri::command]
pub(crate) async fn replace_lost_key(handle: AppHandle, reason: String, store: Option<String>) -> Result<()> {
    change(handle, move |session| {
        let workspace = session.workspace()?;
        workspace.require_lost(session.signer().map(drop))?;
        workspace.replace_lost_key(&new_key(store), &reason).map(|key| session.hold(key))
    })
    .await
}

/// Gives the path, or nothing if the user closes the dialog.
#[tauri::command]
pub(crate) async fn print_fingerprint(handle: AppHandle) -> Result<Option<String>> {
    run(handle, |app| {
        let Some(out) = ask_where_to_save(app, "Save the fingerprint", "fingerprint.pdf") else { return Ok(None) };
        app.session()?.workspace()?.print_fingerprint(&out).map(|()| Some(out.display().to_string()))
    })
    .await
}

#[tauri::command]
pub(crate) async fn personal(handle: AppHandle) -> Result<PersonalView> {
    run(handle, |_| Ok(Personal::load().view())).await
}

#[tauri::command]
pub(crate) async fn change_personal(handle: AppHandle, step: PersonalStep) -> Result<()> {
    run(handle, move |app| {
        let mut personal = Personal::load();
        match &step {
            PersonalStep::Name { name } => personal.set_name(name),
            PersonalStep::TrustRoots { file } => personal.trust_roots(&app.picked(*file)?),
            PersonalStep::TrustKey { key } => personal.trust_key(key),
            PersonalStep::Distrust { fingerprint } => personal.distrust(fingerprint),
        }?;
        personal.save()?;
        // The verdict on the screen rests on whom the user trusted before.
        if let Some(session) = app.session().ok().filter(|_| !matches!(step, PersonalStep::Name { .. })) {
            session.doubt_verdict(app);
        }
        app.changed();
        Ok(())
    })
    .await
}
