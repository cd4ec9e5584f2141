//! `key` and `me`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::personal::Personal;
use tailproof_ledger::{KeyInfo, KeyStore as Kept, Problem, Result, Workspace};
use tailproof_proof::WorkspaceId;

use crate::arguments::{KeyStep, KeyStore, Me};
use crate::context::Context;
use crate::output::Exit;

const BACK_UP: &str = "Make a new backup: tailproof key backup --out FILE";

pub(super) fn run(step: KeyStep, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let store = |given: Option<KeyStore>| {
        let was = if workspace.key_store()? == Kept::File { KeyStore::File } else { KeyStore::Os };
        context.new_key(given.unwrap_or(was))
    };
    let said = match step {
        KeyStep::List => String::new(),
        KeyStep::Fingerprint { compare, pdf } => {
            pdf.map(|out| workspace.print_fingerprint(&out)).transpose()?;
            return fingerprint(&workspace, compare.as_deref(), context);
        }
        KeyStep::Create { name } => {
            workspace.create_key(&*context.signer()?, name.as_deref())?;
            format!("Added a spare key. {BACK_UP}")
        }
        KeyStep::Rotate { name } => {
            workspace.rotate_key(&*context.signer()?, name.as_deref(), None)?;
            format!("A new key signs from now on. The workspace's fingerprint is the same. {BACK_UP}")
        }
        KeyStep::Use { key } => {
            workspace.use_key(&*context.signer()?, &key)?;
            "That key signs from now on.".to_owned()
        }
        KeyStep::Retire { key } => {
            workspace.end_key(&*context.signer()?, &key, None)?;
            "The key is retired.".to_owned()
        }
        KeyStep::Revoke { key, reason } => {
            workspace.end_key(&*context.signer()?, &key, Some(&reason))?;
            "The key is revoked. Run `tailproof anchor`, so that a witness dates the revocation.".to_owned()
        }
        KeyStep::Backup { out } => {
            let signer = context.signer()?;
            context.output.warn(&workspace.back_up_keys(&signer, &out, &context.backup_passphrase(true)?)?);
            format!("Saved {}. Keep it, and its passphrase, away from this computer.", out.display())
        }
        KeyStep::Restore { from, key_store } => {
            workspace.restore_keys(&from, &context.backup_passphrase(false)?, &store(key_store)?)?;
            "The keys are back.".to_owned()
        }
        KeyStep::Recover { reason, key_store } => {
            workspace.require_lost(context.signer().map(drop))?;
            let key = workspace.replace_lost_key(&store(key_store)?, &reason)?.public().workspace_id();
            format!("A new key signs from now on. Whoever verifies must name it, with --signer {key}. {BACK_UP}")
        }
    };
    let keys = workspace.keys()?;
    let result = json!({ "workspace": workspace.id(), "fingerprint": workspace.id().fingerprint(), "keys": keys });
    context.output.result(&result, || keys.iter().map(line).chain((!said.is_empty()).then_some(said)).collect());
    Ok(Exit::Done)
}

fn line(key: &KeyInfo) -> String {
    let remark = match (&key.reason, key.ended_at, key.backed_up_at) {
        (Some(reason), ..) => reason.clone(),
        (_, Some(at), _) => format!("since {}", at.in_words()),
        (.., Some(at)) => format!("backed up {}", at.in_words()),
        _ => "not backed up".to_owned(),
    };
    format!("{}  {:<8} {} ({remark})", key.fingerprint, key.state.word(), key.name)
}

fn fingerprint(workspace: &Workspace, compare: Option<&str>, context: &Context) -> Result<Exit> {
    let unusable = |cause| Problem::input(format!("--compare cannot be used: {cause}."), "Copy it in full.");
    let other = compare.map(WorkspaceId::of_named_key).transpose().map_err(unusable)?;
    let (fingerprint, matches) = (workspace.id().fingerprint(), other.map(|other| other == workspace.id()));
    context.output.result(&json!({ "fingerprint": fingerprint, "matches": matches }), || {
        let verdict = matches.map(|same| if same { "It is the same." } else { "The one that you gave is DIFFERENT." });
        [fingerprint.clone()].into_iter().chain(verdict.map(str::to_owned)).collect()
    });
    Ok(Exit::done_if(matches != Some(false)))
}

pub(super) fn me(flags: &Me, context: &Context) -> Result<Exit> {
    let mut personal = Personal::load();
    let before = json!(personal);
    flags.name.iter().try_for_each(|name| personal.set_name(name))?;
    flags.trust_root.iter().try_for_each(|file| personal.trust_roots(file))?;
    flags.trust_key.iter().try_for_each(|key| personal.trust_key(key))?;
    flags.distrust.iter().try_for_each(|fingerprint| personal.distrust(fingerprint))?;
    if json!(personal) != before {
        personal.save()?;
    }
    let view = personal.view();
    context.output.result(&view, || {
        let roots = view.roots.iter().map(|root| format!("Trusted root  {}  {}", root.fingerprint, root.name));
        let keys = view.keys.iter().map(|key| format!("Trusted key   {key}"));
        [format!("Name          {}", view.name.as_deref().unwrap_or("not given"))]
            .into_iter()
            .chain(roots)
            .chain(keys)
            .collect()
    });
    Ok(Exit::Done)
}
