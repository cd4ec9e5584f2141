//! What the user has to do, most urgent first.

use serde::Serialize;
use tailproof_proof::count;
use tailproof_proof::report::{Break, Layer};
use ts_rs::TS;

use super::coverage::Coverage;
use super::{ChainSummary, StateCounts};
use crate::State;
use crate::alerts::Alert;
use crate::anchors::{Anchor, needing_repair};

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Attention {
    pub severity: Severity,
    pub title: String,
    pub detail: String,
    pub action: Option<Action>,
    /// What the action applies to.
    pub chain: Option<u32>,
    pub layer: Option<Layer>,
    pub alert: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    Alarm,
    Warning,
    Note,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    OpenChain,
    Anchor,
    AllowAnchoring,
    Verify,
    Reanchor,
    OpenAnchors,
    OpenSettings,
    OpenKeys,
    OpenBackups,
    OpenMirror,
    Acknowledge,
}

/// Each endpoint's latest word, once.
fn errors<'a>(anchors: impl Iterator<Item = &'a Anchor>) -> String {
    let by_name: std::collections::BTreeMap<_, _> =
        anchors.filter_map(|anchor| Some((&anchor.endpoint.name, anchor.error.as_ref()?))).collect();
    by_name.iter().map(|(name, error)| format!("{name}: {error}.")).collect::<Vec<_>>().join(" ")
}

impl Attention {
    pub(crate) fn new(
        severity: Severity,
        title: impl Into<String>,
        detail: impl Into<String>,
        action: Option<Action>,
    ) -> Self {
        Self { severity, title: title.into(), detail: detail.into(), action, chain: None, layer: None, alert: None }
    }

    pub(super) fn alteration(found: &Break, chains: &[ChainSummary]) -> Self {
        let detail = format!(
            "{} Keep this workspace as it is, and compare it with a backup or an earlier bundle.",
            found.message
        );
        match chains.iter().find(|chain| Some(chain.chain) == found.chain) {
            Some(chain) => {
                let title = format!("The records of {} were altered", chain.name);
                Self { chain: found.chain, ..Self::new(Severity::Alarm, title, detail, Some(Action::OpenChain)) }
            }
            None if found.file.as_deref() == Some(crate::health::DAMAGED) => {
                let detail = "Nothing more is written to it. Keep it as it is, salvage what is still good, and go on from a backup.";
                Self::new(
                    Severity::Alarm,
                    "The database is damaged, and open for reading only",
                    detail,
                    Some(Action::OpenBackups),
                )
            }
            None => Self::new(Severity::Alarm, "The workspace was altered", detail, Some(Action::Verify)),
        }
    }

    pub(super) fn past_alteration(alert: Alert) -> Self {
        let when = alert.at.map(|at| format!(" on {}", at.in_words())).unwrap_or_default();
        let detail = format!(
            "{} The latest check finds nothing altered in this workspace. Find out who made the change, and why.",
            alert.message
        );
        Self {
            alert: Some(alert.id),
            ..Self::new(Severity::Alarm, format!("An alteration was found{when}"), detail, Some(Action::Acknowledge))
        }
    }

    /// What has failed or expired on a layer, or else what is held up there.
    pub(super) fn trouble(coverage: &Coverage, layer: Layer, is_dated: bool) -> Option<Self> {
        let broken: Vec<_> =
            needing_repair(&coverage.anchors).into_iter().rev().filter(|anchor| anchor.layer() == layer).collect();
        let failed = || broken.iter().copied().filter(|anchor| anchor.state != State::Expired);
        // While the records have no time at all, that item gives the reasons.
        let held_up =
            || coverage.anchors.iter().filter(|anchor| anchor.layer() == layer && anchor.is_held_up() && is_dated);
        let label = layer.label();
        let item = if failed().next().is_some() {
            let title = format!("{} failed", count(failed().count() as u64, &format!("{label} anchor")));
            Self::new(Severity::Alarm, title, errors(failed()), Some(Action::Reanchor))
        } else if !broken.is_empty() {
            let detail = "The proven times still stand. A new timestamp keeps them easy to check with ordinary tools.";
            Self::new(Severity::Note, "An authority's certificate has expired", detail, Some(Action::Reanchor))
        } else {
            held_up().next()?;
            Self::new(
                Severity::Warning,
                format!("{label} anchoring is held up"),
                errors(held_up()),
                Some(Action::OpenAnchors),
            )
        };
        Some(Self { layer: Some(layer), ..item })
    }

    pub(super) fn undated(
        coverage: &Coverage,
        newest: u64,
        states: StateCounts,
        allowed: bool,
        has_a_layer: bool,
    ) -> Self {
        let title =
            match states.each().iter().filter(|(state, _)| !state.is_confirmed()).map(|(_, records)| records).sum() {
                0 => "The newest changes have no trusted timestamp".to_owned(),
                1 => "1 record has no trusted timestamp".to_owned(),
                waiting => format!("{} have no trusted timestamp", count(waiting, "record")),
            };
        let reasons = errors(coverage.covering(newest).iter().filter(|anchor| anchor.state != State::Failed));
        let unconfirmed = format!(
            "They were dated, but the last check could not confirm it. {reasons} Verify again with that witness's root or node: --trust, --esplora or --rpc."
        );
        let (detail, action) = match (has_a_layer, allowed) {
            _ if coverage.covering(newest).iter().any(Anchor::dates) => (unconfirmed.as_str(), Action::Verify),
            (false, _) => ("No layer is set up, so nothing can witness them.", Action::OpenSettings),
            (_, false) => (
                "They are sealed, but no outside witness has dated them. Nothing is sent until you agree.",
                Action::AllowAnchoring,
            ),
            _ if reasons.is_empty() => ("They are sealed, and waiting for a witness.", Action::Anchor),
            _ => (reasons.as_str(), Action::Anchor),
        };
        Self::new(Severity::Warning, title, detail, Some(action))
    }
}

impl From<&crate::Problem> for Attention {
    fn from(problem: &crate::Problem) -> Self {
        Self::new(Severity::Warning, "The background work met a problem", problem.to_string(), None)
    }
}

impl Anchor {
    /// It is still in the queue, and its last attempt went wrong. For what was accepted, being offline is no
    /// trouble until it has gone on for days.
    pub(super) fn is_held_up(&self) -> bool {
        let is_cut_off = self.unreachable && crate::now().seconds_since(self.queued_at) > 3 * 24 * 60 * 60;
        let went_wrong = self.state == State::Pending || self.failures > 0 || is_cut_off;
        self.next_at.is_some() && self.error.is_some() && went_wrong && !self.replaced && !self.is_stalled()
    }
}
