//! `verify`, `verify-bundle` and `check-token`.

use serde_json::json;
use tailproof_ledger::evidence_file::{BundleRecord, TokenFile, list_bundle, read_certificates, verify_bundle};
use tailproof_ledger::{Problem, Result};

use crate::arguments::{CheckToken, Verify, VerifyBundle};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report;

pub(super) fn workspace(flags: &Verify, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let chain = flags.chain.as_deref().map(|name| workspace.find_chain(name)).transpose()?;
    let report = workspace.verify(&context.policy(&flags.signers.signer)?, chain, &context.output)?;
    context.output.result(&report, || print_report::lines(&report));
    Ok(report.verdict.into())
}

pub(super) fn bundle(flags: &VerifyBundle, context: &Context) -> Result<Exit> {
    let (policy, output) = (context.policy(&flags.signers.signer)?, &context.output);
    if !flags.records {
        let report = verify_bundle(&flags.path, &policy, output)?;
        output.result(&report, || print_report::lines(&report));
        return Ok(report.verdict.into());
    }
    let (report, records) = list_bundle(&flags.path, &policy, output)?;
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

pub(super) fn token(flags: &CheckToken, context: &Context) -> Result<Exit> {
    let token = TokenFile::read(&flags.file)?;
    let digest = match &flags.data {
        Some(data) => token.digest_of(data)?,
        None => {
            let digest = hex::decode(flags.digest.as_deref().unwrap_or_default().trim());
            digest.map_err(|cause| {
                Problem::input(
                    format!("--digest is not hex: {cause}."),
                    "Copy it in full, or name the stamped file with --data.",
                )
            })?
        }
    };
    let checked = token.check(&digest, &read_certificates(&flags.certs)?, &context.policy(&[])?)?;
    context.output.result(&checked, || {
        let mut lines = print_report::lines(&checked.report);
        lines.splice(1..1, checked.gen_time.iter().map(|time| format!("  genTime   {time}")));
        lines
    });
    Ok(checked.report.verdict.into())
}
