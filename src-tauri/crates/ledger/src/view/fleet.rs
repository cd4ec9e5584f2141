//! The whole operation at a glance: is everything in order, and what has to be done?

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::report::{Break, Layer, Verdict};
use tailproof_proof::{Time, count};
use ts_rs::TS;

use super::StateCounts;
use super::coverage::Coverage;
use crate::store::chains::{self, Chain};
use crate::store::{self, records};
use crate::verify::Verification;
use crate::{Result, State, Workspace};

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Fleet {
    /// Nothing while there are records that no verification has seen.
    pub verdict: Option<Verdict>,
    pub summary: String,
    pub last_verified: Option<Time>,
    pub records: u64,
    pub states: StateCounts,
    pub proven_at: Option<Time>,
    pub not_set_up: Vec<Layer>,
    pub attention: Vec<Attention>,
    /// Aircraft, crew and the company.
    pub chains: Vec<ChainSummary>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ChainSummary {
    pub chain: u32,
    pub name: String,
    pub kind: ChainKind,
    /// Such as make and model.
    pub detail: Option<String>,
    /// Without system records.
    pub records: u64,
    pub last_date: Option<String>,
    /// Its records, by their RFC 3161 state.
    pub states: StateCounts,
    /// The RFC 3161 state of its newest record.
    pub state: State,
    pub last_verified: Option<Time>,
    /// Its own first break, or else one that puts it in doubt.
    pub first_break: Option<Break>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Attention {
    pub severity: Severity,
    pub title: String,
    pub detail: String,
    pub action: Option<Action>,
    pub chain: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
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
}

impl Attention {
    fn new(severity: Severity, title: impl Into<String>, detail: impl Into<String>, action: Option<Action>) -> Self {
        Self { severity, title: title.into(), detail: detail.into(), action, chain: None }
    }
}

impl ChainSummary {
    pub(super) fn of(db: &Connection, chain: &Chain, coverage: &Coverage, last: Option<&Verification>) -> Result<Self> {
        let opening = records::get(db, chain.number, 0)?.and_then(|record| record.parsed_body());
        let detail: Vec<_> =
            opening.iter().flat_map(|body| ["make", "model"].map(|field| body.text(field))).flatten().collect();
        let newest =
            store::value(db, "SELECT idx FROM records WHERE chain = ? ORDER BY seq DESC LIMIT 1", [chain.number])?;
        let states = coverage.count(db, chain)?;
        let breaks = || last.iter().flat_map(|last| &last.breaks);
        let own = breaks().find(|found| found.chain == Some(chain.number));
        Ok(Self {
            chain: chain.number,
            name: chain.name.clone(),
            kind: chain.kind,
            detail: (!detail.is_empty()).then(|| detail.join(" ")),
            records: states.total(),
            last_date: store::value(db, "SELECT max(date) FROM records WHERE chain = ?", [chain.number])?,
            states,
            state: newest.map_or(State::Pending, |index| coverage.state(index)),
            last_verified: last.filter(|last| newest.is_some_and(|index| index < last.size)).map(|last| last.at),
            first_break: own.or_else(|| breaks().find(|found| found.casts_doubt_on(chain.number))).cloned(),
        })
    }
}

impl Workspace {
    pub fn fleet(&self) -> Result<Fleet> {
        let db = store::snapshot(&self.db)?;
        let (coverage, last) = (Coverage::load(&db)?, Verification::last(&db)?);
        let subjects = chains::all(&db)?.into_iter().filter(Chain::is_subject);
        let mut chains = subjects
            .map(|chain| ChainSummary::of(&db, &chain, &coverage, last.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        chains.sort_by_key(|chain| (chain.kind, chain.name.to_lowercase()));
        let states = chains.iter().fold(StateCounts::default(), |sum, chain| sum.plus(chain.states));

        let newest = records::newest_needing_time(&db)?;
        let proven_at = coverage.proven_at(newest);
        let (verdict, summary) = match &last {
            Some(last) if last.verdict == Verdict::Altered => (Some(last.verdict), last.summary.clone()),
            // A timestamp that came after the last verification has not been checked against the records yet.
            Some(last) if last.size > newest && coverage.state(newest) != State::Confirmed => {
                (Some(last.verdict), last.summary.clone())
            }
            _ => (None, "The newest records and timestamps have not been verified yet.".to_owned()),
        };

        let mut attention: Vec<_> =
            last.iter().flat_map(|last| &last.breaks).map(|found| alarm(found, &chains)).collect();
        if states.total() > 0 && proven_at.is_none() {
            attention.push(untimestamped(&coverage, newest, states, self.anchoring_allowed()?));
        }
        let warnings = last.iter().filter(|last| last.verdict != Verdict::Altered).flat_map(|last| &last.warnings);
        attention.extend(warnings.map(|warning| Attention::new(Severity::Note, "Noted when verifying", warning, None)));

        Ok(Fleet {
            verdict,
            summary,
            last_verified: last.map(|last| last.at),
            records: states.total(),
            states,
            proven_at: proven_at.filter(|_| verdict != Some(Verdict::Altered)),
            not_set_up: vec![Layer::Ots, Layer::Evm],
            attention,
            chains,
        })
    }
}

fn alarm(found: &Break, chains: &[ChainSummary]) -> Attention {
    let detail =
        format!("{} Keep this workspace as it is, and compare it with a backup or an earlier bundle.", found.message);
    match chains.iter().find(|chain| Some(chain.chain) == found.chain) {
        Some(chain) => Attention {
            chain: found.chain,
            ..Attention::new(
                Severity::Alarm,
                format!("The records of {} were altered", chain.name),
                detail,
                Some(Action::OpenChain),
            )
        },
        None => Attention::new(Severity::Alarm, "The workspace was altered", detail, Some(Action::Verify)),
    }
}

fn untimestamped(coverage: &Coverage, newest: u64, states: StateCounts, allowed: bool) -> Attention {
    let waiting: u64 =
        states.each().iter().filter(|(state, _)| !state.gives_trusted_time()).map(|(_, records)| records).sum();
    let title = match waiting {
        0 => "The newest changes have no trusted timestamp".to_owned(),
        1 => "1 record has no trusted timestamp".to_owned(),
        _ => format!("{} have no trusted timestamp", count(waiting, "record")),
    };
    if !allowed {
        let detail = "They are sealed, but no outside witness has dated them. Nothing is sent until you agree.";
        return Attention::new(Severity::Warning, title, detail, Some(Action::AllowAnchoring));
    }
    let tried = coverage.covering(newest);
    let latest = tried.iter().filter(|standing| Some(standing.size) == tried.last().map(|last| last.size));
    let errors: Vec<_> =
        latest.filter_map(|standing| Some(format!("{}: {}.", standing.name, standing.error.as_ref()?))).collect();
    let detail =
        if errors.is_empty() { "They are sealed, and waiting to be timestamped.".to_owned() } else { errors.join(" ") };
    let severity = if coverage.state(newest) == State::Failed { Severity::Alarm } else { Severity::Warning };
    Attention::new(severity, title, detail, Some(Action::Anchor))
}
