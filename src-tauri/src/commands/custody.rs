//! Taking what the Verify screen has checked into custody, and checking it again later.

use tailproof_ledger::Result;
use tailproof_ledger::custody::{Custody, CustodyOptions, Taken};
use tailproof_proof::Sha384;
use tauri::AppHandle;

use super::run;
use super::verify::Question;
use crate::app::Picked;

/// Without `seal`, it only says what would happen.
#[tauri::command]
pub(crate) async fn take_custody(
    handle: AppHandle,
    question: Question,
    options: CustodyOptions,
    seal: bool,
) -> Result<Taken> {
    run(handle, move |app| {
        let (session, watch) = (app.session()?, app.watch());
        let (workspace, signer) = (session.workspace()?, seal.then(|| session.signer()).transpose()?);
        let custody =
            Custody::read(&app.picked(question.file)?, question.data(app)?.as_deref(), &question.policy(app)?, &watch)?;
        let Some(signer) = signer else { return custody.preview(Some(&workspace), &options) };
        // A refusal can raise an alert.
        let taken = custody.take(&workspace, &signer, &options, &watch);
        session.changed(app);
        taken
    })
    .await
}

/// The workspace's copy of a file, as if the user had chosen it.
#[tauri::command]
pub(crate) async fn pick_kept(handle: AppHandle, name: String, sha384: Sha384) -> Result<Picked> {
    run(handle, move |app| {
        let path = app.session()?.workspace()?.kept_path(&name, sha384, &app.watch())?;
        Ok(Picked { name, ..app.remember(vec![path]) })
    })
    .await
}
