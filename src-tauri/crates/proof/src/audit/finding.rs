//! What one anchor shows, in the same terms on every layer.

use crate::Time;
use crate::report::{AnchorReport, Break, Layer};

/// Only the verifier can make one.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Finding {
    pub layer: Layer,
    pub witness: String,
    /// The time that it states.
    pub time: Option<Time>,
    /// The evidence is complete and holds in itself: a token's signature and path, a proof with its header, or a
    /// receipt with the digest in it.
    pub is_confirmed: bool,
    /// Whether `time` is trusted time.
    pub trusted: bool,
    /// Why it is or is not, as a clause.
    pub reason: String,
    /// It is for other bytes, or has been changed.
    pub fault: Option<Break>,
    /// When an authority's certificate ends.
    pub expires: Option<Time>,
    /// The number and hash of the block, on a blockchain.
    pub height: Option<u64>,
    pub block: Option<String>,
}

impl Finding {
    pub(crate) fn new(layer: Layer, witness: &str) -> Self {
        Self {
            layer,
            witness: witness.to_owned(),
            time: None,
            is_confirmed: false,
            trusted: false,
            reason: String::new(),
            fault: None,
            expires: None,
            height: None,
            block: None,
        }
    }

    pub(crate) fn because(self, reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), ..self }
    }

    pub(crate) fn trusted(self, reason: impl Into<String>) -> Self {
        Self { trusted: true, ..self.because(reason) }
    }

    pub(crate) fn broken(self, found: Break) -> Self {
        Self { is_confirmed: false, reason: found.message.clone(), fault: Some(found), ..self }
    }

    pub(crate) fn sentence(&self) -> String {
        match self.time.filter(|_| self.trusted) {
            // A miner's clock can be hours off.
            Some(time) if self.layer == Layer::Ots => format!("By about {}: {}.", time.in_words(), self.reason),
            Some(time) => format!("By {}: {}.", time.in_words(), self.reason),
            None => format!("No trusted time: {}.", self.reason),
        }
    }

    pub(crate) fn describe(&self, checkpoint: Option<u64>) -> AnchorReport {
        let Self { layer, time, trusted, .. } = *self;
        AnchorReport { checkpoint, layer, witness: self.witness.clone(), time, trusted, detail: self.sentence() }
    }
}
