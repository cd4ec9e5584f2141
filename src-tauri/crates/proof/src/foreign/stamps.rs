//! The outside witnesses of a vendor's Merkle root, judged as ours are.
//!
//! No vendor publishes the names of the members that hold them. So any text in the right place that decodes to a
//! token or a proof is taken: what it is for is checked anyway.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::inquiry::Inquiry;
use super::json::Json;
use crate::audit::Finding;
use crate::digest::sha256;
use crate::evm::chain_name;
use crate::ots::{Headers, Proof};
use crate::report::{Break, CheckName, Layer, unchanged_since};
use crate::rfc3161::{REVOCATION, Reply};
use crate::{Time, count};

/// Shorter than any token or proof, and longer than any hash in hex.
const SHORTEST: usize = 100;

/// The binary values that stand anywhere within one, in base64 or in hex.
fn blobs(value: &Json) -> Vec<Vec<u8>> {
    let mut found = Vec::new();
    value.any(&mut |inner| {
        let text = inner.text().filter(|text| text.len() >= SHORTEST).unwrap_or_default().replace(['\r', '\n'], "");
        found.extend(hex::decode(&text).ok().or_else(|| STANDARD.decode(&text).ok()).filter(|bytes| !bytes.is_empty()));
        false
    });
    found
}

/// The digests that stand for a root where 32 bytes are wanted, likeliest first. Each commits to it.
fn stand_ins(root: &[u8]) -> Vec<[u8; 32]> {
    let own = root.first_chunk().copied();
    own.into_iter().chain([sha256(hex::encode(root).as_bytes()), sha256(root)]).collect()
}

fn first_of(value: &Json, names: &[&str]) -> Option<String> {
    names.iter().find_map(|name| value[name].text())
}

impl Inquiry<'_> {
    /// Gives the earliest time that `evidence` proves for a root.
    pub(super) fn witness(&mut self, layer: Layer, evidence: &Json, root: &str) -> Option<Time> {
        let root = hex::decode(root).ok()?;
        let mut found = match layer {
            Layer::Rfc3161 => Vec::from_iter(blobs(evidence).iter().filter_map(|bytes| self.token(bytes, &root))),
            Layer::Ots => Vec::from_iter(blobs(evidence).iter().filter_map(|bytes| self.bitcoin(bytes, &root))),
            Layer::Evm => Vec::from_iter(self.contract(evidence, &root)),
        };
        if found.is_empty() && !matches!(evidence, Json::Absent | Json::Null) {
            found.push(
                Finding::new(layer, "Unreadable").because(format!("its {} evidence cannot be read", layer.label())),
            );
        }
        for fault in found.iter().filter_map(|finding| finding.fault.clone()) {
            self.fail(Break { check: layer.check(), ..fault });
        }
        let earliest = found.iter().filter(|finding| finding.trusted).filter_map(|finding| finding.time).min();
        self.anchors.extend(found);
        earliest
    }

    fn token(&self, bytes: &[u8], root: &[u8]) -> Option<Finding> {
        Some(match Reply::parse(bytes).ok()? {
            Reply::Granted(token) => token.finding(&token.judge_digest(Some(root), &[], &self.policy.trust)),
            Reply::Refused(refusal) => {
                Finding::new(Layer::Rfc3161, "Unconfirmed authority").because(refusal.to_string())
            }
        })
    }

    fn bitcoin(&self, bytes: &[u8], root: &[u8]) -> Option<Finding> {
        let (proof, digests) = (Proof::parse(bytes).ok()?, stand_ins(root));
        let digest =
            digests.iter().find(|digest| digest[..] == *proof.digest()).or(digests.get(usize::from(root.len() > 32)))?;
        Some(proof.judge(digest, &Headers::new(), &|height| self.policy.main_chain(height)))
    }

    /// Anyone can anchor a root again, and the vendor's contract then forgets the first time. So the earliest event
    /// counts, and then the transaction that the file names. With no `evidence`, only a find is reported.
    fn contract(&self, evidence: &Json, root: &[u8]) -> Option<Finding> {
        let (chain_id, contract) = (evidence["chainId"].whole(), first_of(evidence, &["contractAddress", "contract"]));
        let (named, digests) = (first_of(evidence, &["txHash", "transactionHash", "transaction"]), stand_ins(root));
        let asked = self.policy.lookup.as_ref().ok_or_else(|| "no node was asked".to_owned());
        let found =
            asked.and_then(|lookup| lookup.first_anchoring(chain_id, contract.as_deref(), &digests, named.as_deref()));
        let (chain_id, reason) = match found {
            Ok((chain_id, mined)) if digests.iter().any(|digest| mined.holds(digest)) => {
                return Some(mined.finding(chain_id, self.policy));
            }
            Ok((chain_id, _)) => {
                (Some(chain_id), "its transaction does not hold the root in any form that Tailproof knows".to_owned())
            }
            Err(reason) => (chain_id, format!("the file cannot show that the root is on a blockchain, and {reason}")),
        };
        (*evidence != Json::Absent)
            .then(|| Finding::new(Layer::Evm, &chain_id.map_or("EVM".to_owned(), chain_name)).because(reason))
    }

    /// For a format with no signatures, where only a trusted time on every record is proof.
    pub(super) fn require_time(&mut self) {
        for layer in Layer::ALL {
            let own = self.anchors.iter().filter(|finding| finding.layer == layer && finding.fault.is_none());
            match own.max_by_key(|finding| (finding.trusted, finding.time)) {
                Some(best) if best.trusted => self.findings.pass(layer.check(), best.sentence()),
                Some(best) => self.findings.skip(layer.check(), best.sentence()),
                None => {}
            }
        }
        let trusted = Vec::from_iter(self.anchors.iter().filter(|finding| finding.trusted));
        if trusted.iter().any(|finding| finding.layer == Layer::Rfc3161) {
            self.findings.skip(CheckName::Revocation, REVOCATION);
        }
        let undated = self.records.iter().filter(|record| record.proven_at.is_none()).count();
        match self.records.iter().filter_map(|record| record.proven_at).max() {
            Some(time) if undated == 0 => {
                let witness =
                    trusted.iter().find(|finding| finding.time == Some(time)).map(|finding| finding.witness.clone());
                self.holds = unchanged_since(time, witness.as_slice());
            }
            _ if self.records.is_empty() => {}
            dated => {
                let which = if dated.is_some() {
                    format!("its newest {}", count(undated as u64, "record"))
                } else {
                    "it".to_owned()
                };
                self.findings.miss(
                    CheckName::Witness,
                    format!("No trusted time covers {which}, and it is only consistent with itself."),
                );
                self.findings.warn(format!(
                    "Nothing is signed, so anyone could have rewritten {which} and made the hashes agree."
                ));
            }
        }
    }
}
