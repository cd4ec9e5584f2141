//! A report, laid out for a terminal.

use tailproof_proof::count;
use tailproof_proof::report::{Outcome, Report, Verdict};

/// Words in the reason why an anchor gives no trusted time, and the flag that would mend that.
const HINTS: [(&str, &str); 3] = [
    (
        "root that you trust",
        "If you trust that authority, get its root certificate from the authority itself and add --trust FILE.",
    ),
    ("no source was asked", "To look the Bitcoin block up, add --esplora twice, with two sources that you trust."),
    ("no node was asked", "To look the transaction up, add --rpc with a node that you trust."),
];

pub(crate) fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Verified => "VERIFIED",
        Verdict::Unproven => "UNPROVEN",
        Verdict::Altered => "ALTERED",
    }
}

pub(crate) fn lines(report: &Report) -> Vec<String> {
    about(report, subject(report))
}

/// `subject` is the lines that say what was checked.
pub(crate) fn about(report: &Report, subject: Vec<String>) -> Vec<String> {
    let mut lines = vec![format!("{}  {}", word(report.verdict), report.summary)];
    if let Some(found) = &report.first_break {
        lines.extend(found.expected.iter().map(|expected| format!("  expected  {expected}")));
        lines.extend(found.found.iter().map(|found| format!("  found     {found}")));
    }
    let mut section = |title: &str, body: Vec<String>| {
        if !body.is_empty() {
            lines.extend([String::new(), title.to_owned()]);
            lines.extend(body.iter().map(|line| format!("  {line}")));
        }
    };
    section("Other breaks", report.breaks.iter().skip(1).map(|found| found.message.clone()).collect());
    section("What was checked", subject);

    let rows = report.checks.iter().map(|check| {
        let outcome = match check.outcome {
            Outcome::Passed => "passed",
            Outcome::Failed => "FAILED",
            Outcome::NotMade => "not made",
        };
        format!("{outcome:<9} {:<31} {}", check.title, check.detail)
    });
    section("Checks", rows.collect());

    let applies = |words: &str| {
        report.verdict == Verdict::Unproven && report.anchors.iter().any(|anchor| anchor.detail.contains(words))
    };
    let hints = HINTS.iter().filter(|(words, _)| applies(words)).map(|(_, hint)| (*hint).to_owned());
    section("Warnings", report.warnings.iter().cloned().chain(hints).collect());
    section("What this does not prove", report.limits.clone());
    lines
}

fn subject(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(identity) = &report.identity {
        lines.push(format!("Operator     {}", identity.operator));
        lines.push(format!(
            "Fingerprint  {} ({})",
            identity.fingerprint,
            if identity.confirmed { "confirmed" } else { "not confirmed" }
        ));
    }
    let names: Vec<_> = report.chains.iter().filter(|chain| chain.chain > 0).map(|chain| chain.name.as_str()).collect();
    if !names.is_empty() {
        let more = if names.len() > 12 { format!(", and {} more", names.len() - 12) } else { String::new() };
        lines.push(format!("Chains       {}{more}", names[..names.len().min(12)].join(", ")));
    }
    if let Some(scope) = &report.scope {
        let withheld = count(report.chains.iter().map(|chain| chain.withheld).sum(), "record");
        lines.push(format!("Types        {}", scope.types_in_words()));
        lines.push(format!("Dates        {}", scope.dates_in_words()));
        lines.push(format!("Withheld     {withheld}"));
    }
    lines
}
