//! `export`, `archive` and `verify-page`.

use std::path::Path;

use tailproof_anchor::Host;
use tailproof_bridge::archive::Store;
use tailproof_ledger::export::{ExportRequest, VERIFY_PAGE};
use tailproof_ledger::{Problem, Result, write_for_user};
use tailproof_proof::bundle::Build;
use tailproof_proof::{Sha384, count};

use crate::arguments::{Archive, Export, twin};
use crate::context::Context;
use crate::output::Exit;

/// The command has no window, so there is no page to hash.
fn build() -> Build {
    Build {
        version: env!("CARGO_PKG_VERSION").into(),
        git_sha: env!("TAILPROOF_GIT_SHA").into(),
        ui_hash: Sha384([0; 48]).to_string(),
    }
}

pub(super) fn run(flags: Export, context: &Context) -> Result<Exit> {
    let (workspace, policy) = (context.workspace()?, context.policy()?);
    let mut request = ExportRequest::default();
    request.chains = flags.chain.iter().map(|name| workspace.find_chain(name)).collect::<Result<_>>()?;
    request.types = flags.types;
    (request.safety_reports, request.originals) = (flags.safety_reports, flags.originals);
    (request.from, request.to) = (flags.from, flags.to);

    let exported = workspace.export(&*context.signer()?, &request, &flags.out, build(), &policy, &context.output)?;
    context.output.warn(&exported.warnings);
    context.output.result(&exported, || {
        let (chains, disclosed) = (count(exported.chains, "chain"), count(exported.disclosed, "record"));
        let wrote =
            format!("Wrote {}: {chains}, {disclosed} disclosed, {} withheld.", exported.file, exported.withheld);
        [wrote]
            .into_iter()
            .chain(exported.proven_at.map(|time| format!("It proves that they existed by {}.", time.in_words())))
            .collect()
    });
    Ok(Exit::done_if(exported.timestamped && exported.complete))
}

pub(super) fn archive(flags: &Archive, context: &Context) -> Result<Exit> {
    let (workspace, output, period) = (context.workspace()?, &context.output, twin(flags.period)?);
    let store = match flags.to.to_str().filter(|text| text.contains("://")) {
        Some(address) => Store::bucket(address, flags.endpoint.as_deref())?,
        None if flags.endpoint.is_some() => {
            return Err(Problem::input(
                "--endpoint is for a bucket, and that is a folder.",
                "Write --to s3://BUCKET/PREFIX.",
            ));
        }
        None => Store::folder(&flags.to)?,
    };
    let nothing = || format!("No closed period is missing from {}.", store.name());
    if flags.dry_run {
        let due = Vec::from_iter(workspace.periods_to_archive(period, store.name())?.into_iter().map(|(name, _)| name));
        output.result(&serde_json::json!({ "due": due }), || {
            vec![if due.is_empty() { nothing() } else { format!("Due: {}.", due.join(", ")) }]
        });
        return Ok(Exit::Done);
    }
    let run = store.archive(&workspace, &*context.signer()?, period, &build(), &context.policy()?, output)?;
    output.warn(&run.warnings);
    output.result(&run, || {
        let lines = run.archived.iter().map(|one| {
            format!("{}  {} in {}, read back and checked", one.period, count(one.records, "record"), one.file)
        });
        lines.chain(run.archived.is_empty().then(nothing)).collect()
    });
    Ok(Exit::done_if(run.warnings.is_empty()))
}

pub(super) fn verify_page(out: &Path, context: &Context) -> Result<Exit> {
    write_for_user(out, VERIFY_PAGE)?;
    context.output.result(&serde_json::json!({ "file": out.to_string_lossy() }), || {
        vec![format!("Saved {}. It opens in any browser, and needs no network.", out.display())]
    });
    Ok(Exit::Done)
}
