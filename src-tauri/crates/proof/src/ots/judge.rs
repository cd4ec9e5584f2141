//! Decides what an OpenTimestamps proof shows.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Attested, Header, Proof, Witness, is_public_calendar};
use crate::audit::{Finding, Policy};
use crate::report::{Break, CheckName, Findings, Layer, Report};

/// Block headers by height.
pub type Headers = BTreeMap<u64, Header>;

/// A stranger's proof could name thousands of blocks.
const MOST_BLOCKS: usize = 8;

impl Proof {
    /// `supplied` are the headers that came with the proof, which earn nothing by that. `main_chain` gives the
    /// header that is known to be at a height, or why none is.
    pub fn judge(
        &self,
        digest: &[u8],
        supplied: &Headers,
        main_chain: &dyn Fn(u64) -> Result<Header, String>,
    ) -> Finding {
        let nothing = Finding::new(Layer::Ots, "Bitcoin");
        if digest != self.digest() {
            let found = Break::new(CheckName::Ots, "the proof is for other bytes");
            return nothing.broken(found.values(hex::encode(digest), hex::encode(self.digest())));
        }
        let attestations = self.attestations();
        let blocks = attestations.iter().filter_map(|Attested { witness, message }| match witness {
            Witness::Bitcoin(height) => Some((*height, message)),
            _ => None,
        });
        let mut judged = Vec::new();
        for (height, root) in blocks.take(MOST_BLOCKS) {
            let finding = judge_block(height, root, supplied.get(&height), main_chain(height));
            if finding.fault.is_some() {
                return finding;
            }
            judged.push(finding);
        }
        // Of those that show the most, the lowest block.
        let best = judged.into_iter().min_by_key(|finding| (!finding.trusted, !finding.is_confirmed));
        best.unwrap_or_else(|| match self.status_without_a_block() {
            "pending" => nothing.because("a calendar has it, and it is not in a Bitcoin block yet"),
            _ => nothing.because("it names no Bitcoin block, and only witnesses that Tailproof does not know"),
        })
    }

    fn status_without_a_block(&self) -> &'static str {
        let witnesses: Vec<_> = self.attestations().into_iter().map(|attested| attested.witness).collect();
        // Beside an attestation of another chain, an unknown calendar is that chain's.
        let is_foreign = witnesses.iter().any(|witness| matches!(witness, Witness::Unknown(_)));
        let is_pending =
            |witness: &Witness| matches!(witness, Witness::Pending(uri) if !is_foreign || is_public_calendar(uri));
        if witnesses.iter().any(is_pending) { "pending" } else { "unsupported" }
    }
}

fn judge_block(height: u64, root: &[u8], supplied: Option<&Header>, main_chain: Result<Header, String>) -> Finding {
    let finding = Finding { height: Some(height), ..Finding::new(Layer::Ots, "Bitcoin") };
    let known = main_chain.as_ref().ok();
    if let Some(header) = known.into_iter().chain(supplied).find(|header| !header.commits_to(root)) {
        let found = Break::new(CheckName::Ots, format!("the proof does not lead to the Merkle root of block {height}"));
        return finding.broken(found.values(hex::encode(header.root()), hex::encode(root)));
    }
    if let Some((known, supplied)) = known.zip(supplied).filter(|(known, supplied)| known != supplied) {
        let found = Break::new(CheckName::Ots, format!("the header that came with it is not that of block {height}"));
        return finding.broken(found.values(known.block_hash(), supplied.block_hash()));
    }
    let unknown = main_chain.as_ref().err().map_or("", String::as_str);
    let Some(header) = known.or(supplied).filter(|header| header.meets_its_target()) else {
        let root = hex::encode(Vec::from_iter(root.iter().rev().copied()));
        let lack = if known.or(supplied).is_some() { "the header given for it was never mined" } else { unknown };
        return finding
            .because(format!("it leads to the Merkle root {root}, said to be that of block {height}, but {lack}"));
    };
    let block = format!("block {height} ({})", header.block_hash());
    let finding =
        Finding { time: Some(header.time()), block: Some(header.block_hash()), is_confirmed: true, ..finding };
    match known {
        Some(_) => finding.trusted(format!("it is in {block}, on the main chain")),
        None if header.has_real_work() => {
            finding.because(format!("the header of {block} has real work in it, which corroborates, but {unknown}"))
        }
        None => finding.because(format!("the header of {block} would be cheap to forge, and {unknown}")),
    }
}

#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OtsReport {
    #[serde(flatten)]
    pub report: Report,
    /// `confirmed`, `unchecked` (it names a block whose header is not known), `pending`, `unsupported` or `invalid`.
    pub status: &'static str,
    /// The lowest block that checks, or else the lowest that it names.
    pub height: Option<u64>,
    pub block_hash: Option<String>,
    pub hash_algorithm: &'static str,
    /// Where it is waiting, or once was.
    pub calendars: Vec<String>,
}

/// `is_of_a_file` says that the digest was computed from a file, and not given as it is.
pub fn check_ots(file: &str, proof: &Proof, digest: &[u8], is_of_a_file: bool, policy: &Policy) -> OtsReport {
    let finding = proof.judge(digest, &Headers::new(), &|height| policy.main_chain(height));
    let mut findings = Findings::default();
    match &finding.fault {
        Some(found) => findings.fail(found.clone().in_file(file)),
        None if finding.trusted => findings.pass(CheckName::Ots, finding.sentence()),
        None => findings.miss(CheckName::Ots, format!("{file} gives no trusted time: {}.", finding.reason)),
    }
    if proof.hash_name() == "sha1" {
        let weakness = "The proof is of a SHA-1 digest, which two different files can share.";
        if is_of_a_file { findings.miss(CheckName::Strength, weakness) } else { findings.warn(weakness) }
    }

    let holds = finding.time.map(|time| format!("Existed by about {}, witnessed by Bitcoin.", time.in_words()));
    let mut report = findings.conclude(holds.unwrap_or_default(), |_| None);
    report.proven_at = finding.time.filter(|_| report.verdict == crate::report::Verdict::Verified);
    report.anchors.push(finding.describe(None));
    report.limits = vec![crate::audit::TIMESTAMP_LIMIT.to_owned()];
    let calendars = proof.attestations().into_iter().filter_map(|attested| match attested.witness {
        Witness::Pending(uri) => Some(uri),
        _ => None,
    });
    OtsReport {
        report,
        status: match &finding {
            Finding { fault: Some(_), .. } => "invalid",
            Finding { trusted: true, .. } => "confirmed",
            Finding { height: Some(_), .. } => "unchecked",
            _ => proof.status_without_a_block(),
        },
        height: finding.height,
        block_hash: finding.block,
        hash_algorithm: proof.hash_name(),
        calendars: calendars.collect(),
    }
}
