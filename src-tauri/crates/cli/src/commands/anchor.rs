//! `anchor`, `reanchor` and `upgrade`.

use std::sync::Arc;

use serde_json::json;
use tailproof_anchor::{AnchorRun, EndpointResult, Orchestrator, ServiceFlags};
use tailproof_ledger::anchors::{Anchor as Stored, Selection};
use tailproof_ledger::{Result, State};
use tailproof_proof::count;
use tailproof_proof::report::Layer;

use crate::arguments::{Anchor, Reanchor, twin};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn run(flags: &Anchor, context: &Arc<Context>) -> Result<Exit> {
    let workspace = &context.workspace()?;
    let services = &context.services(workspace, &flags.services, Some(&flags.layers))?;
    report(&Orchestrator { workspace, services, host: context.clone() }.anchor()?, context)
}

pub(super) fn again(flags: &Reanchor, context: &Arc<Context>) -> Result<Exit> {
    let (workspace, mut selection) = (&context.workspace()?, Selection::default());
    selection.chain = flags.filter.chain.as_deref().map(|name| workspace.find_chain(name)).transpose()?;
    (selection.layer, selection.ids) = (twin(flags.filter.layer)?, flags.id.clone());
    let services = &context.services(workspace, &flags.services, None)?;
    report(&Orchestrator { workspace, services, host: context.clone() }.reanchor(&selection)?, context)
}

pub(super) fn upgrade(flags: &ServiceFlags, context: &Arc<Context>) -> Result<Exit> {
    let workspace = &context.workspace()?;
    let services = &context.services(workspace, flags, None)?;
    let tried = Orchestrator { workspace, services, host: context.clone() }.upgrade()?;
    let went_wrong = |anchor: &&Stored| anchor.failures > 0 || anchor.unreachable || anchor.state >= State::Pending;
    let (troubled, waiting) = (tried.iter().filter(went_wrong).count(), workspace.waiting_anchors()?);
    let passed_over = waiting.iter().filter(|anchor| !tried.iter().any(|one| one.id == anchor.id)).count();
    let waiting = waiting.len();
    let anchors: Vec<_> =
        tried.into_iter().map(|anchor| (anchor.endpoint.layer, EndpointResult::from(anchor))).collect();
    let listed = anchors.iter().map(|(layer, anchor)| {
        let mut listed = json!(anchor);
        listed["layer"] = json!(layer);
        listed
    });
    let result =
        json!({ "polled": anchors.len(), "waiting": waiting, "troubled": troubled, "anchors": Vec::from_iter(listed) });
    context.output.result(&result, || {
        let heading = format!("Polled {}. {waiting} still waiting.", count(anchors.len() as u64, "anchor"));
        let why = (passed_over > 0).then(|| {
            format!("Not polled: {passed_over}, whose calendar, authority or node is not among the services in use.")
        });
        [heading].into_iter().chain(anchors.iter().map(|(layer, anchor)| line(*layer, anchor))).chain(why).collect()
    });
    Ok(Exit::done_if(troubled == 0))
}

fn line(layer: Layer, anchor: &EndpointResult) -> String {
    let error = anchor.error.as_ref().map(|error| format!(": {error}")).unwrap_or_default();
    format!("  {:<8}  {:<9}  {}{error}", layer.label(), anchor.state.as_str(), anchor.name)
}

fn report(run: &AnchorRun, context: &Context) -> Result<Exit> {
    context.output.result(run, || {
        let layers = run.layers.each();
        let mut lines = vec![match run.anchored_at {
            _ if layers.iter().all(|(_, layer)| !layer.set_up) => "Nothing needs re-anchoring.".to_owned(),
            Some(time) => format!("Checkpoint {} is timestamped: its records existed by {}.", run.size, time.in_words()),
            None => format!("Checkpoint {} is signed, and has no trusted timestamp yet.", run.size),
        }];
        lines.extend(layers.iter().flat_map(|(layer, result)| result.endpoints.iter().map(|anchor| line(*layer, anchor))));
        if run.layers.ots.endpoints.iter().any(|anchor| anchor.state == State::Anchored) {
            lines.push("Bitcoin takes hours. Run `tailproof upgrade` later, or leave the window open.".to_owned());
        }
        if !run.all_succeeded {
            lines.push("The records are safe. When the trouble above is mended, run `tailproof reanchor`. For a private authority, add --trust ROOT.pem.".to_owned());
        }
        lines
    });
    Ok(Exit::done_if(run.all_succeeded))
}
