//! The report on a single token.

use serde::Serialize;

use super::{Certificate, Judgement, Reply, Token, Trust};
use crate::Time;
use crate::audit::{Finding, TIMESTAMP_LIMIT};
use crate::report::{CheckName, Findings, Layer, Report};

pub(crate) const REVOCATION: &str = "Revocation was not checked, as that needs a network. If an authority's key is \
    ever compromised, every timestamp made with it is void.";

#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TokenReport {
    #[serde(flatten)]
    pub report: Report,
    /// `valid`, `untrusted`, `nonconformant`, `invalid` or `rejection`. A valid SHA-1 token is still *unproven*.
    pub status: &'static str,
    /// The time that the token states, to its own precision. The verdict says whether to believe it.
    pub gen_time: Option<String>,
    pub hash_algorithm: Option<&'static str>,
    pub imprint: Option<String>,
    pub policy: Option<String>,
    pub serial: Option<String>,
    pub signer: Option<String>,
    pub signer_not_after: Option<Time>,
}

/// Checks a reply against the digest of the stamped bytes, made with the token's own algorithm.
pub fn check_token(
    file: &str,
    reply: &Reply,
    digest: &[u8],
    extra: &[Certificate],
    trust: &Trust,
    now: Time,
) -> TokenReport {
    let mut findings = Findings::default();
    let (token, judgement) = match reply {
        Reply::Granted(token) => (Some(token), token.judge_digest(Some(digest), extra, trust)),
        Reply::Refused(refusal) => (None, Judgement::Unproven(CheckName::Granted, refusal.to_string())),
    };
    record(&mut findings, file, &judgement);

    let stamp = judgement.stamp();
    if let Some(stamp) = stamp.filter(|stamp| stamp.expires < now) {
        let expired = stamp.expires.in_words();
        findings.warn(format!("The authority's certificate expired on {expired}. The proven time still stands."));
    }
    let holds = stamp.map(|stamp| format!("Existed by {}, witnessed by {}.", stamp.time.in_words(), stamp.authority));
    let mut report = findings.conclude(holds.unwrap_or_default(), |_| None);
    report.anchors.extend(token.map(|token| token.finding(&judgement).describe(None)));
    report.proven_at = report.anchors.iter().find(|anchor| anchor.trusted).and_then(|anchor| anchor.time);
    report.limits = vec![TIMESTAMP_LIMIT.to_owned()];

    TokenReport {
        report,
        status: match &judgement {
            Judgement::Trusted(_) | Judgement::Corroborates(_) => "valid",
            Judgement::Unproven(CheckName::Granted, _) => "rejection",
            Judgement::Unproven(CheckName::Certificate, _) => "nonconformant",
            Judgement::Unproven(..) => "untrusted",
            Judgement::Broken(_) => "invalid",
        },
        gen_time: token.map(|token| token.info.time.0.to_string()),
        hash_algorithm: token.and_then(|token| token.imprint_algorithm()).map(|hash| hash.name()),
        imprint: token.map(|token| hex::encode(&token.info.imprint)),
        policy: token.map(|token| token.info.policy.clone()),
        serial: token.map(|token| hex::encode(&token.info.serial)),
        signer: stamp.and_then(|stamp| stamp.chain.first()).map(|signer| signer.name.clone()),
        signer_not_after: stamp.map(|stamp| stamp.expires),
    }
}

/// Checks before the one that decided have passed, and those after it were not made.
fn record(findings: &mut Findings, file: &str, judgement: &Judgement) {
    let decided_at = match judgement {
        Judgement::Trusted(_) => CheckName::Revocation,
        Judgement::Corroborates(_) => CheckName::Strength,
        Judgement::Unproven(check, _) => *check,
        Judgement::Broken(found) => found.check,
    };
    match (judgement, judgement.shortfall()) {
        (Judgement::Broken(found), _) => findings.fail(found.clone().in_file(file)),
        (_, Some(reason)) => findings.miss(decided_at, format!("{file} gives no trusted time: {reason}.")),
        (_, None) => {}
    }
    findings.skip(CheckName::Revocation, REVOCATION);
    for (check, detail) in [
        (CheckName::Granted, "The file holds a token."),
        (CheckName::Imprint, "Its digest is that of the data."),
        (CheckName::TokenSignature, "The signature covers the digest and the time."),
        (CheckName::Certificate, "The token names its certificate, which is for timestamping alone."),
        (CheckName::Path, "Each certificate on the way was valid at the token's time."),
        (CheckName::Strength, "Nothing rests on SHA-1."),
    ] {
        if check < decided_at {
            findings.pass(check, detail);
        } else {
            findings.skip(check, "An earlier check stopped this one.");
        }
    }
}

impl Token {
    /// A judgement of this token, in the terms that all layers share.
    pub fn finding(&self, judgement: &Judgement) -> Finding {
        let stamp = judgement.stamp();
        let authority = stamp.map_or("Unconfirmed authority", |stamp| &stamp.authority);
        let finding = Finding {
            time: Some(self.info.time),
            is_confirmed: stamp.is_some(),
            expires: stamp.map(|stamp| stamp.expires),
            ..Finding::new(Layer::Rfc3161, authority)
        };
        match (judgement, judgement.shortfall()) {
            (Judgement::Broken(found), _) => finding.broken(found.clone()),
            (_, Some(reason)) => finding.because(reason),
            (_, None) => finding.trusted(format!("a valid token from {authority}")),
        }
    }
}
