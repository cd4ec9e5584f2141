//! Takes each layer's evidence for a checkpoint. `file` names it in the report.

use super::{Audit, Finding};
use crate::checkpoint::Note;
use crate::digest::sha256;
use crate::evm::Receipt;
use crate::ots::{Headers, Proof};
use crate::report::{Break, CheckName, Layer};
use crate::rfc3161::{Certificate, Reply};
use crate::{Malformed, Time};

/// How far to go for a blockchain's word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// Use whatever sources the policy has.
    Ask,
    /// Ask nobody.
    Offline,
    /// For a workspace's own Bitcoin headers, which its sources agreed on when they were stored. One is taken on
    /// that memory if it has real work in it, so that an edit to the database is not enough to plant one.
    Remembered,
}

const NOT_ASKED: &str = "it was not looked up, as an earlier timestamp already dates this checkpoint";

fn unreadable(layer: Layer, what: &str, cause: &Malformed) -> Finding {
    Finding::new(layer, "Unreadable").broken(Break::new(layer.check(), format!("it is not {what} ({cause})")))
}

impl Audit<'_> {
    pub fn token(&mut self, note: &Note, file: &str, reply: &[u8], extra: &[Certificate]) -> Finding {
        let finding = match Reply::parse(reply) {
            Ok(Reply::Granted(token)) => token.finding(&token.judge(note.text().as_bytes(), extra, &self.policy.trust)),
            Ok(Reply::Refused(refusal)) => {
                Finding::new(Layer::Rfc3161, "Unconfirmed authority").because(refusal.to_string())
            }
            Err(cause) => unreadable(Layer::Rfc3161, "a timestamp", &cause),
        };
        self.witness(note, file, finding)
    }

    pub fn ots(&mut self, note: &Note, file: &str, proof: &[u8], supplied: &Headers, reach: Reach) -> Finding {
        let main_chain = |height| match (reach, supplied.get(&height)) {
            (Reach::Offline, _) => Err(NOT_ASKED.to_owned()),
            (Reach::Remembered, Some(header)) if header.has_real_work() => Ok(*header),
            _ => self.policy.main_chain(height),
        };
        let finding = match Proof::parse(proof) {
            Ok(proof) => proof.judge(&sha256(note.text().as_bytes()), supplied, &main_chain),
            Err(cause) => unreadable(Layer::Ots, "an OpenTimestamps proof", &cause),
        };
        self.witness(note, file, finding)
    }

    /// `chain_id` is the one in the file's name, if it has a name.
    pub fn evm(&mut self, note: &Note, file: &str, receipt: &[u8], chain_id: Option<u64>, reach: Reach) -> Finding {
        let finding = match Receipt::parse(receipt) {
            Ok(receipt) => {
                let chain_id = chain_id.or(receipt.chain_id()).unwrap_or_default();
                let ask = |hash: &str| {
                    if reach == Reach::Offline {
                        Err(NOT_ASKED.to_owned())
                    } else {
                        self.policy.transaction(chain_id, hash)
                    }
                };
                receipt.judge(chain_id, note.text().as_bytes(), self.policy, &ask)
            }
            // The format leaves the names of this file's members to the writer, so one that is only unfamiliar is no fault.
            Err(cause) if crate::json::parse(receipt).is_ok() => {
                Finding::new(Layer::Evm, "EVM").because(format!("{file} is not understood ({cause})"))
            }
            Err(cause) => unreadable(Layer::Evm, "JSON", &cause),
        };
        self.witness(note, file, finding)
    }

    fn witness(&mut self, note: &Note, file: &str, finding: Finding) -> Finding {
        let size = note.checkpoint.size;
        if let Some(found) = &finding.fault {
            self.fail(Break { check: finding.layer.check(), ..found.clone() }.in_checkpoint(size).in_file(file));
        }
        self.witnesses.take(size, &finding);
        finding
    }

    /// The earliest trusted time of any checkpoint that covers the record at `index`.
    pub fn proven_at(&self, index: u64) -> Option<Time> {
        self.witnesses.proven_at(index)
    }
}

impl Layer {
    pub(crate) fn check(self) -> CheckName {
        match self {
            Self::Rfc3161 => CheckName::Rfc3161,
            Self::Ots => CheckName::Ots,
            Self::Evm => CheckName::Evm,
        }
    }
}
