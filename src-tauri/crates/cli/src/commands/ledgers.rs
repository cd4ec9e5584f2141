//! `check-ledger` and `take-custody`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::Result;
use tailproof_ledger::custody::{Custody, CustodyOptions, Taken};
use tailproof_ledger::evidence_file::{LedgerRecord, check_ledger, list_ledger};
use tailproof_proof::count;
use tailproof_proof::foreign::{LedgerReport, Signatures};
use tailproof_proof::report::Verdict;

use crate::arguments::{CheckLedger, TakeCustody};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report;

pub(super) fn check(flags: &CheckLedger, context: &Context) -> Result<Exit> {
    let policy = context.policy_with(&[], &flags.blockchains)?;
    let ledger = check_ledger(&flags.file, flags.keys.as_deref(), &policy, &context.output)?;
    let (mut result, listed) = (json!(ledger.report), flags.records.then(|| list_ledger(&ledger)));
    listed.iter().for_each(|listed| result["records"] = json!(listed));
    let line = |record: &LedgerRecord| {
        let date = record.date.map_or("-".to_owned(), |date| date.to_string());
        let proven = record.proven_at.map_or("not proven".to_owned(), |time| time.in_words());
        format!("  #{:<4} {date:<10}  {proven:<22}  {:<22}  {}", record.position, record.label, record.summary)
    };
    context.output.result(&result, || {
        let mut lines = print_report::about(&ledger.report.report, facts(&ledger.report, flags.keys.is_some()));
        if let Some(listed) = &listed {
            lines.extend([String::new(), "Records: position, date, earliest proven time, type, contents".to_owned()]);
            lines.extend(listed.iter().map(line));
        }
        lines
    });
    Ok(ledger.report.report.verdict.into())
}

fn facts(report: &LedgerReport, has_keys: bool) -> Vec<String> {
    let signed = |Signatures { valid, invalid, unsigned, unknown_signer, .. }| {
        let hint = if has_keys { "" } else { ". Give the keys that you trust with --keys FILE" };
        format!("{valid} valid, {invalid} invalid, {unsigned} unsigned, {unknown_signer} by an unknown signer{hint}")
    };
    let facts = [
        ("Format", Some(report.vendor.to_owned())),
        ("Reading", Some(report.reading_in_words.clone())),
        ("Records", Some(format!("{} of {} checked", report.checked, report.total))),
        ("Signatures", report.signatures.map(signed)),
        ("Head hash", report.head.clone()),
    ];
    facts.into_iter().filter_map(|(name, text)| Some(format!("{name:<12} {}", text?))).collect()
}

pub(super) fn take(flags: &TakeCustody, context: &Context) -> Result<Exit> {
    let (workspace, output) = (context.workspace_unless(flags.dry_run)?, &context.output);
    let policy = context.policy_with(&flags.signers.signer, &flags.signers.blockchains)?;
    let (custody, mut options) =
        (Custody::read(&flags.file, flags.keys.as_deref(), &policy, output)?, CustodyOptions::default());
    (options.subject, options.keep_both) = (flags.subject.clone(), flags.keep_both);
    let taken = match workspace.as_ref().filter(|_| !flags.dry_run) {
        Some(workspace) => custody.take(workspace, &*context.signer()?, &options, output)?,
        None => custody.preview(workspace.as_ref(), &options)?,
    };
    let Taken { file, source, summary, records, added, duplicates, chains, differences, .. } = &taken;
    let is_refused = taken.verdict == Verdict::Altered || (!differences.is_empty() && !flags.keep_both);
    output.warn(&taken.warnings);
    output.result(&taken, || {
        let verb = if flags.dry_run { "would be sealed" } else { "sealed" };
        let outcome = match &chains[..] {
            _ if is_refused => "It would be refused".to_owned(),
            [] => format!("None is new, {duplicates} already sealed"),
            _ => format!("{added} {verb} on {}, {duplicates} already sealed", chains.join(", ")),
        };
        let lines = [
            format!("{file}: {source}, with {}. {outcome}.", count(*records, "record")),
            format!("  {}  {summary}", print_report::word(taken.verdict)),
        ];
        lines.into_iter().chain(differences.iter().map(|difference| format!("  {difference}"))).collect()
    });
    Ok(if is_refused { Exit::Altered } else { Exit::Done })
}
