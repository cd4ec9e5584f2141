//! `anchor`.

use std::time::Duration;

use tailproof_anchor::{AnchorRun, Retry, Services};
use tailproof_ledger::{Problem, Result};

use crate::arguments::{Anchor, Layer, Strategy};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn run(flags: &Anchor, context: &Context) -> Result<Exit> {
    if !matches!(flags.strategy, Strategy::Full | Strategy::Rfc3161Only) || flags.skip.contains(&Layer::Rfc3161) {
        return Err(Problem::input(
            "None of the chosen layers is set up.",
            "This version anchors with RFC 3161 only, so include that layer.",
        ));
    }
    let mut services = Services::new(&flags.tsa, context.policy(&[])?.trust)?;
    services.timeout = flags.timeout.map_or(services.timeout, Duration::from_secs);

    let workspace = context.workspace()?;
    let note = match workspace.current_checkpoint()? {
        Some(note) => note,
        None => workspace.checkpoint(&context.signer(&workspace)?)?,
    };
    let run = tailproof_anchor::anchor(&workspace, &note, &services, Retry::PendingAndFailed)?;
    context.output.result(&run, || lines(&run));
    Ok(Exit::done_if(run.all_succeeded))
}

fn lines(run: &AnchorRun) -> Vec<String> {
    let mut lines = vec![match run.anchored_at {
        Some(time) => format!("Checkpoint {} is timestamped: every record existed by {}.", run.size, time.in_words()),
        None => format!("Checkpoint {} is signed, and has no trusted timestamp yet.", run.size),
    }];
    let endpoints = &run.layers.rfc3161.endpoints;
    let width = endpoints.iter().map(|endpoint| endpoint.name.len()).max().unwrap_or(0);
    for endpoint in endpoints {
        lines.push(format!(
            "  {:<width$}  {:<9}  {}",
            endpoint.name,
            endpoint.state.as_str(),
            endpoint.error.as_deref().unwrap_or_default()
        ));
    }
    if !run.all_succeeded {
        lines.push("The records are safe. Run this again when an authority can be reached; for your own, add --tsa URL --trust ROOT.pem.".to_owned());
    }
    lines
}
