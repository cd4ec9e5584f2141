//! `status`.

use tailproof_ledger::Result;
use tailproof_ledger::view::{StateCounts, Status};
use tailproof_proof::count;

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
            "  RFC 3161     {}",
            if status.records == 0 { "no records".to_owned() } else { states(status.layers.rfc3161) }
        ),
        "  Bitcoin      not set up".to_owned(),
        "  EVM          not set up".to_owned(),
    ];
    let width = status.chains.iter().map(|chain| chain.name.chars().count()).fold(5, usize::max).min(40);
    if !status.chains.is_empty() {
        lines.extend([String::new(), format!("  {:<width$}  Records  Last entry  RFC 3161", "Chain")]);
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
