//! `status` and `anchors`.

use tailproof_ledger::Result;
use tailproof_ledger::view::{Action, AnchorFilter, StateCounts, Status};
use tailproof_proof::count;
use tailproof_proof::report::Layer;

use crate::arguments::{Anchors, twin};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report::word;

pub(super) fn run(context: &Context) -> Result<Exit> {
    let status = context.workspace()?.status()?;
    context.output.result(&status, || lines(&status));
    Ok(Exit::Done)
}

fn states(counts: StateCounts) -> String {
    let held = counts.each().into_iter().filter(|(_, records)| *records > 0);
    held.map(|(state, records)| format!("{records} {}", state.as_str())).collect::<Vec<_>>().join(", ")
}

fn lines(status: &Status) -> Vec<String> {
    let mut lines = vec![
        format!(
            "{}: {} in {}",
            status.operator,
            count(status.records, "record"),
            count(status.chains.len() as u64, "chain")
        ),
        format!("  Fingerprint  {}", status.workspace.fingerprint()),
        match status.verdict.zip(status.last_verified) {
            Some((verdict, at)) => format!("  Last verify  {} on {}. {}", word(verdict), at.in_words(), status.summary),
            None => format!("  Last verify  {} Run `tailproof verify`.", status.summary),
        },
        format!(
            "  Last backup  {}",
            status.last_backup.map_or("None. Run `tailproof backup --out FILE`.".to_owned(), |at| at.in_words())
        ),
    ];
    lines.extend(status.last_sync.map(|last| format!("  Last sync    {}", last.at.in_words())));
    if status.copy {
        lines[3] = "  This is a read-only copy from the mirror.".to_owned();
    }
    for (layer, counts) in status.layers.each() {
        let counted = if status.not_set_up.contains(&layer) { "not set up".to_owned() } else { states(*counts) };
        let testnet = status.testnet.as_ref().filter(|_| layer == Layer::Evm).map(|name| format!(", on {name}"));
        lines.push(format!("  {:<12} {counted}{}", layer.label(), testnet.unwrap_or_default()));
    }
    lines.extend(
        (!status.attention.is_empty()).then(|| [String::new(), "Needs attention".to_owned()]).into_iter().flatten(),
    );
    for item in &status.attention {
        let remedy = match (item.action, item.alert) {
            (_, Some(alert)) => format!(" Then run `tailproof acknowledge {alert}`."),
            (Some(Action::Reanchor), _) => " Run `tailproof reanchor`.".to_owned(),
            _ => String::new(),
        };
        // Agreeing is a step of the window's. Here, running the command is the agreement.
        let detail = if item.action == Some(Action::AllowAnchoring) {
            "Run `tailproof anchor`, then `tailproof upgrade`."
        } else {
            &item.detail
        };
        lines.push(format!("  {}. {detail}{remedy}", item.title));
    }
    let width = status.chains.iter().map(|chain| chain.name.chars().count()).fold(5, usize::max).min(40);
    if !status.chains.is_empty() {
        lines.extend([String::new(), format!("  {:<width$}  Records  Last entry  State", "Chain")]);
    }
    for chain in &status.chains {
        let state = if chain.first_break.is_some() { "ALTERED or in doubt".to_owned() } else { states(chain.states) };
        lines.push(format!(
            "  {:<width$}  {:>7}  {:<10}  {state}",
            chain.name,
            chain.records,
            chain.last_date.as_deref().unwrap_or("-")
        ));
    }
    lines
}

pub(super) fn anchors(flags: &Anchors, context: &Context) -> Result<Exit> {
    let (workspace, mut filter) = (context.workspace()?, AnchorFilter::default());
    filter.chain = flags.filter.chain.as_deref().map(|name| workspace.find_chain(name)).transpose()?;
    (filter.layer, filter.only_trouble) = (twin(flags.filter.layer)?, flags.trouble);
    let page = workspace.anchors(&filter, flags.offset, flags.limit)?;
    context.output.result(&page, || {
        let mut lines =
            vec![format!("{}, and {} to repair.", count(page.total, "checkpoint"), count(page.repairable, "anchor"))];
        for checkpoint in &page.checkpoints {
            lines.push(String::new());
            lines.push(format!(
                "Checkpoint {}, {}: {}",
                checkpoint.size,
                checkpoint.time.in_words(),
                count(checkpoint.records, "new record")
            ));
            for anchor in &checkpoint.anchors {
                let time = anchor.time.filter(|_| anchor.trusted).map(|time| time.in_words());
                let said = time.or(anchor.error.clone()).unwrap_or_default()
                    + if anchor.replaced { " (replaced)" } else { "" };
                lines.push(format!(
                    "  {:>4}  {:<8}  {:<9}  {}  {said}",
                    anchor.id,
                    anchor.layer.label(),
                    anchor.state.as_str(),
                    anchor.name
                ));
            }
        }
        lines
    });
    Ok(Exit::Done)
}
