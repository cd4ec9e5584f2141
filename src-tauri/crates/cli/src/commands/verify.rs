//! `verify`, `cross-check`, `verify-bundle`, `check-file`, `check-token` and `check-ots`.

use serde_json::json;
use tailproof_ledger::evidence_file::{
    BundleRecord, OtsFile, TokenFile, list_bundle_since, read_certificates, verify_bundle, verify_bundle_since,
};
use tailproof_ledger::view::Severity;
use tailproof_ledger::{Problem, Result};

use crate::arguments::{CheckOts, CheckToken, CrossCheck, Stamped, Verify, VerifyBundle};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report;

pub(super) fn workspace(flags: &Verify, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let chain = flags.chain.as_deref().map(|name| workspace.find_chain(name)).transpose()?;
    let report = workspace.verify(
        &context.policy_with(&flags.signers.signer, &flags.signers.blockchains)?,
        chain,
        &context.output,
    )?;
    context.output.result(&report, || print_report::lines(&report));
    Ok(report.verdict.into())
}

pub(super) fn bundle(flags: &VerifyBundle, context: &Context) -> Result<Exit> {
    let (policy, output) = (context.policy_with(&flags.signers.signer, &flags.signers.blockchains)?, &context.output);
    if !flags.records {
        let report = match &flags.since {
            Some(earlier) => verify_bundle_since(&flags.path, earlier, &policy, output)?,
            None => verify_bundle(&flags.path, &policy, output)?,
        };
        output.result(&report, || print_report::lines(&report));
        return Ok(report.verdict.into());
    }
    let (report, records) = list_bundle_since(&flags.path, flags.since.as_deref(), &policy, output)?;
    let mut result = json!(report);
    result["records"] = json!(records);
    let heading = [String::new(), "Records: chain, number, date, earliest proven time, type, contents".to_owned()];
    output.result(&result, || {
        print_report::lines(&report).into_iter().chain(heading).chain(records.iter().map(line)).collect()
    });
    Ok(report.verdict.into())
}

fn line(record: &BundleRecord) -> String {
    let date = record.date.map_or("-".to_owned(), |date| date.to_string());
    let proven = record.proven_at.map_or("not proven".to_owned(), |time| time.in_words());
    let summary = record.summary.as_deref().unwrap_or("(withheld)");
    format!("  {:<8} #{:<4} {date:<10}  {proven:<22}  {:<22}  {summary}", record.chain_name, record.seq, record.label)
}

pub(super) fn file(path: &std::path::Path, context: &Context) -> Result<Exit> {
    let check = context.workspace()?.check_file(path, &context.policy()?, &context.output)?;
    let listed = check.sealed.iter().chain(&check.namesakes).map(|found| {
        format!(
            "  {} #{}  {}  {}  sealed {}",
            found.chain_name,
            found.seq,
            found.label,
            found.name,
            found.recorded_at.in_words()
        )
    });
    context.output.result(&check, || std::iter::once(check.summary.clone()).chain(listed).collect());
    Ok(check.verdict.into())
}

pub(super) fn token(flags: &CheckToken, context: &Context) -> Result<Exit> {
    let token = TokenFile::read(&flags.file)?;
    let digest =
        flags.stamped.data.as_ref().map_or_else(|| given_digest(&flags.stamped), |data| token.digest_of(data))?;
    let checked = token.check(&digest, &read_certificates(&flags.certs)?, &context.policy()?)?;
    context.output.result(&checked, || {
        let mut lines = print_report::lines(&checked.report);
        lines.splice(1..1, checked.gen_time.iter().map(|time| format!("  genTime   {time}")));
        lines
    });
    Ok(checked.report.verdict.into())
}

fn given_digest(stamped: &Stamped) -> Result<Vec<u8>> {
    let remedy = "Copy it in full, or name the stamped file with --data.";
    hex::decode(stamped.digest.as_deref().unwrap_or_default().trim())
        .map_err(|cause| Problem::input(format!("--digest is not hex: {cause}."), remedy))
}

pub(super) fn ots(flags: &CheckOts, context: &Context) -> Result<Exit> {
    let (proof, policy) = (OtsFile::read(&flags.file)?, context.policy_with(&[], &flags.blockchains)?);
    let checked = match &flags.stamped.data {
        Some(data) => proof.check_file(data, &policy)?,
        None => proof.check_digest(&given_digest(&flags.stamped)?, &policy)?,
    };
    context.output.result(&checked, || print_report::lines(&checked.report));
    Ok(checked.report.verdict.into())
}

pub(super) fn cross_check(flags: &CrossCheck, context: &Context) -> Result<Exit> {
    let (workspace, policy) = (context.workspace()?, context.policy_with(&[], &flags.blockchains)?);
    let mut state = workspace.cross_check_state()?;
    if state.checked >= state.total {
        workspace.restart_cross_check()?;
    }
    while let Some(next) = workspace.cross_check(&policy)? {
        state = next;
        if flags.once || state.checked == state.total {
            break;
        }
    }
    let mut alerts = workspace.fleet()?.attention;
    alerts.retain(|_| state.inconsistent > 0 || workspace.is_altered().unwrap_or(true));
    let alerts: Vec<_> = alerts
        .into_iter()
        .filter(|item| item.severity == Severity::Alarm && item.layer.is_none())
        .map(|item| item.detail)
        .collect();
    let mut result = json!(state);
    result["alerts"] = json!(alerts);
    let counts = format!(
        "Checked {} of {} records: {} consistent, {} inconsistent.",
        state.checked, state.total, state.consistent, state.inconsistent
    );
    context.output.result(&result, || [vec![counts], alerts.clone()].concat());
    Ok(if alerts.is_empty() && state.inconsistent == 0 {
        Exit::done_if(state.checked == state.total)
    } else {
        Exit::Altered
    })
}
