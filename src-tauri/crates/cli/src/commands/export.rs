//! `export` and `verify-page`.

use std::path::Path;

use tailproof_anchor::Host;
use tailproof_ledger::export::{ExportRequest, VERIFY_PAGE};
use tailproof_ledger::{Result, write_for_user};
use tailproof_proof::bundle::Build;
use tailproof_proof::{Sha384, count};

use crate::arguments::Export;
use crate::context::Context;
use crate::output::Exit;

pub(super) fn run(flags: Export, context: &Context) -> Result<Exit> {
    let (workspace, policy) = (context.workspace()?, context.policy()?);
    let mut request = ExportRequest::default();
    request.chains = flags.chain.iter().map(|name| workspace.find_chain(name)).collect::<Result<_>>()?;
    request.types = flags.types;
    (request.safety_reports, request.originals) = (flags.safety_reports, flags.originals);
    (request.from, request.to) = (flags.from, flags.to);

    // The command has no window, so there is no page to hash.
    let build = Build {
        version: env!("CARGO_PKG_VERSION").into(),
        git_sha: env!("TAILPROOF_GIT_SHA").into(),
        ui_hash: Sha384([0; 48]).to_string(),
    };
    let exported = workspace.export(&*context.signer()?, &request, &flags.out, build, &policy, &context.output)?;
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

pub(super) fn verify_page(out: &Path, context: &Context) -> Result<Exit> {
    write_for_user(out, VERIFY_PAGE)?;
    context.output.result(&serde_json::json!({ "file": out.to_string_lossy() }), || {
        vec![format!("Saved {}. It opens in any browser, and needs no network.", out.display())]
    });
    Ok(Exit::Done)
}
