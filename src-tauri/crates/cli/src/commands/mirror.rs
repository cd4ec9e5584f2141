//! `sync`, `mirror` and `serve`.

use serde_json::json;
use tailproof_bridge::api::{Origin, Server};
use tailproof_bridge::mirror::{self, Address, Mirror};
use tailproof_ledger::Result;
use tailproof_proof::count;

use crate::arguments::{self, Forward, Serve, Source};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report::word;

/// Gives a warning if it cannot.
pub(super) fn keep_password(address: &Address) -> Option<String> {
    let needed = "Each run will need it in TAILPROOF_MIRROR_PASSWORD.";
    address.keep_password().err().map(|problem| format!("{} {needed}", problem.message))
}

pub(super) fn sync(flags: &Forward, context: &Context) -> Result<Exit> {
    let (workspace, output) = (context.workspace()?, &context.output);
    if flags.stop {
        workspace.set_mirror(None)?;
        output.result(&json!({ "mirror": null }), || vec!["This workspace has no mirror now.".to_owned()]);
        return Ok(Exit::Done);
    }
    let mirror = match &flags.to {
        Some(url) => {
            let address = context.mirror_address(url)?;
            let mirror = Mirror::set_up(&workspace, &address)?;
            output.warn(keep_password(&address).as_slice());
            mirror
        }
        None => Mirror::of(&workspace)?,
    };
    let fetched = if flags.catch_up { mirror.catch_up(&workspace, &context.policy()?, output)? } else { 0 };
    let synced = mirror.sync(&workspace, output)?;
    output.warn(&synced.warnings);
    let mut result = json!(synced);
    result["fetched"] = fetched.into();
    output.result(&result, || {
        let sent = [
            (synced.records, "record"),
            (synced.files, "file"),
            (synced.checkpoints, "checkpoint"),
            (synced.anchors, "anchor"),
        ];
        let sent = Vec::from_iter(
            sent.into_iter().filter(|(number, _)| *number > 0).map(|(number, noun)| count(number, noun)),
        );
        let sent =
            if sent.is_empty() { "There was nothing to send".to_owned() } else { format!("Sent {}", sent.join(", ")) };
        let took = flags.catch_up.then(|| format!("Took {} from the mirror.", count(fetched, "record")));
        took.into_iter()
            .chain([format!(
                "{sent}. The mirror has the whole log: {}, with system and activity records.",
                count(synced.size, "record")
            )])
            .collect()
    });
    Ok(Exit::Done)
}

fn connect(source: &Source, context: &Context) -> Result<Mirror> {
    match &source.from {
        Some(url) => Mirror::connect(&context.mirror_address(url)?),
        None => Mirror::of(&context.workspace()?),
    }
}

pub(super) fn run(command: arguments::Mirror, context: &Context) -> Result<Exit> {
    let output = &context.output;
    match command {
        arguments::Mirror::Install { url } => {
            mirror::install(&context.mirror_address(&url)?)?;
            let next = [
                "The mirror is ready. Give each workstation a role of its own:",
                "  CREATE ROLE base1 LOGIN PASSWORD '…' IN ROLE tailproof_writer;",
            ];
            output.result(&json!({ "installed": true }), || next.map(str::to_owned).into());
        }
        arguments::Mirror::List(source) => {
            let all = connect(&source, context)?.workspaces()?;
            output.result(&json!({ "workspaces": all }), || {
                let line = |one: &mirror::Listed| {
                    let when = one.received_at.map_or("never".to_owned(), |at| at.in_words());
                    format!(
                        "{}  {}  {} in its log, last added to {when} by {}",
                        one.workspace,
                        one.operator,
                        count(one.size, "record"),
                        one.role
                    )
                };
                all.iter()
                    .map(line)
                    .chain(all.is_empty().then(|| "The mirror has no workspace yet.".to_owned()))
                    .collect()
            });
        }
        arguments::Mirror::Pull { name, out, mirror } => {
            let mirror = connect(&mirror, context)?;
            let pulled = mirror.pull(mirror.find(Some(&name))?, &out, &context.policy()?, output)?;
            output.result(&pulled, || {
                vec![
                    format!(
                        "{} has a read-only copy of {}: {}.",
                        pulled.folder,
                        pulled.operator,
                        count(pulled.records, "record")
                    ),
                    format!("  {}  {}", word(pulled.verdict), pulled.summary),
                ]
            });
            return Ok(pulled.verdict.into());
        }
    }
    Ok(Exit::Done)
}

pub(super) fn serve(flags: &Serve, context: &Context) -> Result<Exit> {
    let origin = match &flags.from {
        Some(url) => Origin::Mirror(context.mirror_address(url)?.into()),
        None => Origin::Workspace(context.folder()?),
    };
    let server = Server::bind(origin, flags.listen, flags.rate)?;
    let open =
        "Anyone who can reach this address can list every record's hash, type and date. It has no TLS of its own.";
    context.output.warn((!flags.listen.ip().is_loopback()).then(|| open.to_owned()).as_slice());
    let url = format!("http://{}", server.address());
    context.output.result(&json!({ "url": url }), || {
        vec![format!("Serving proofs at {url}/api/provenance/anchors. Ctrl+C stops it.")]
    });
    server.run().map(|()| Exit::Done)
}
