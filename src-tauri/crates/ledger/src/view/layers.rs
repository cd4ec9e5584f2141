//! How each of the five layers holds one record.

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::Time;
use tailproof_proof::report::Layer;
use ts_rs::TS;

use super::coverage::Coverage;
use crate::{Result, State};

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct LayerView {
    pub title: &'static str,
    pub status: LayerStatus,
    /// On the three outside layers.
    pub state: Option<State>,
    pub testnet: bool,
    pub detail: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LayerStatus {
    Holds,
    Waiting,
    Failed,
    NotSetUp,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Step {
    pub label: String,
    pub at: Option<Time>,
    pub failed: bool,
    /// What went wrong, or what it was waiting for.
    pub note: Option<String>,
}

impl LayerView {
    pub(super) fn new(
        title: &'static str,
        status: LayerStatus,
        detail: impl Into<String>,
        step: Option<(String, Time)>,
    ) -> Self {
        let steps = Vec::from_iter(step.map(|(label, at)| Step { label, at: Some(at), failed: false, note: None }));
        Self { title, status, state: None, testnet: false, detail: detail.into(), steps }
    }

    /// For a record that is not intact, no layer shows anything good.
    pub(super) fn disowned(self) -> Self {
        match self.status {
            LayerStatus::NotSetUp => self,
            _ => Self::new(self.title, LayerStatus::Failed, "This cannot vouch for the record as it now stands.", None),
        }
    }

    /// Shown by the anchor that does the most for the record: the earliest trusted one, or else the best.
    pub(super) fn outside(
        db: &Connection,
        coverage: &Coverage,
        layer: Layer,
        index: u64,
        is_in_use: bool,
    ) -> Result<Self> {
        let title = match layer {
            Layer::Rfc3161 => "Timestamp (RFC 3161)",
            Layer::Ots => "Bitcoin",
            Layer::Evm => "EVM contract",
        };
        let anchors = coverage.covering(index).iter().filter(|anchor| anchor.layer() == layer);
        let Some(best) =
            anchors.min_by_key(|anchor| (!anchor.trusted, anchor.time.filter(|_| anchor.trusted), anchor.state))
        else {
            return Ok(match is_in_use {
                true => Self {
                    state: Some(State::Pending),
                    ..Self::new(title, LayerStatus::Waiting, "It has not been sent yet.", None)
                },
                false => Self::new(title, LayerStatus::NotSetUp, "This layer is not in use.", None),
            });
        };
        let (name, about) = (&best.endpoint.name, if layer == Layer::Ots { "about " } else { "" });
        let (status, detail) = match (best.time.filter(|_| best.trusted), best.state) {
            (Some(time), State::Expired) => (
                LayerStatus::Holds,
                format!(
                    "It existed by {}. The certificate of {name} has since expired, and the time still stands.",
                    time.in_words()
                ),
            ),
            (Some(time), _) => {
                (LayerStatus::Holds, format!("It existed by {about}{}, through {name}.", time.in_words()))
            }
            (None, State::Failed) => {
                (LayerStatus::Failed, format!("{name} gave nothing usable. It can be re-anchored."))
            }
            (None, state) if state.is_confirmed() => {
                (LayerStatus::Waiting, format!("{name} has it, but that gives no trusted time."))
            }
            (None, _) => (LayerStatus::Waiting, format!("It is waiting on {name}.")),
        };
        // The last time that it reached each state, as a laptop may retry for days.
        let mut steps = best.steps(db)?;
        steps.reverse();
        steps.dedup_by(|a, b| a.label == b.label);
        steps.reverse();
        // Once a stage is behind it, what it waited for there is of no interest.
        steps.iter_mut().rev().skip(1).filter(|step| !step.failed).for_each(|step| step.note = None);
        Ok(Self {
            title,
            status,
            state: Some(coverage.state_on(layer, index)),
            testnet: best.is_on_a_testnet(),
            detail,
            steps,
        })
    }
}
