//! `init`, `sample`, `accept-clock`, `accept-older-copy` and `acknowledge`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::{NewKey, ProblemCode, Result, Workspace};

use crate::arguments::{Init, Sample};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn init(flags: &Init, context: &Context) -> Result<Exit> {
    let folder = context.folder()?;
    Workspace::ensure_absent(&folder)?;
    let key = context.new_key(flags.key_store)?;
    let kept = if matches!(key, NewKey::Os) { "your OS keyring" } else { "a passphrase-encrypted file in that folder" };
    let (workspace, signer) = Workspace::create(&folder, &flags.operator, &key).map_err(|mut problem| {
        if matches!(problem.code, ProblemCode::NoKeyring | ProblemCode::KeyringLocked) {
            problem.remedy += " For that, add --key-store file.";
        }
        problem
    })?;
    let (id, fingerprint) = (workspace.id(), workspace.id().fingerprint());
    let result = json!({ "workspace": id, "key": signer.public(), "fingerprint": fingerprint, "folder": folder.to_string_lossy() });
    context.output.result(&result, || {
        vec![
            format!("Created a workspace in {}. Its key is in {kept}.", folder.display()),
            format!("Fingerprint: {fingerprint}"),
            "Give the fingerprint to anyone who will check your bundles.".to_owned(),
            "Next: tailproof import FILE --type work_order".to_owned(),
        ]
    });
    Ok(Exit::Done)
}

pub(super) fn sample(flags: &Sample, context: &Context) -> Result<Exit> {
    let files = tailproof_sample::write_files(&flags.out)?;
    let listed: Vec<_> = files
        .iter()
        .map(|(path, record_type)| json!({ "file": path.to_string_lossy(), "type": record_type }))
        .collect();
    let result =
        json!({ "operator": tailproof_sample::OPERATOR, "idColumn": tailproof_sample::ID_COLUMN, "files": listed });
    context.output.result(&result, || {
        vec![
            format!(
                "Wrote {} files of made-up records to {}. Each name gives its type.",
                files.len(),
                flags.out.display()
            ),
            "Sealing is permanent, so import them into a workspace of their own.".to_owned(),
        ]
    });
    Ok(Exit::Done)
}

pub(super) fn accept_clock(context: &Context) -> Result<Exit> {
    let now = context.workspace()?.confirm_clock()?;
    context.output.result(&json!({ "confirmed": now }), || vec![format!("Sealing goes on, at {}.", now.in_words())]);
    Ok(Exit::Done)
}

pub(super) fn accept_older_copy(context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let sealed = workspace.continue_from_older_copy(&*context.signer()?)?;
    context.output.result(&json!({ "sealed": sealed }), || {
        let outcome = match sealed {
            true => "Sealed a record that the history was restored. Import again what was lost, then run `tailproof anchor`.",
            false => "This database is not an older copy. Nothing was changed.",
        };
        vec![outcome.to_owned()]
    });
    Ok(Exit::Done)
}

pub(super) fn acknowledge(alert: u64, context: &Context) -> Result<Exit> {
    context.workspace()?.acknowledge_alert(&*context.signer()?, alert)?;
    context.output.result(&json!({ "acknowledged": alert }), || {
        vec![format!("Alert {alert} is acknowledged, and that is sealed in the activity chain.")]
    });
    Ok(Exit::Done)
}
