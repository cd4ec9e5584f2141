//! The whole operation at a glance: is everything in order, and what has to be done?

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::report::{Break, Layer, Verdict};
use tailproof_proof::{Time, evm};
use ts_rs::TS;

use super::coverage::Coverage;
use super::{Attention, Layers, Severity, StateCounts};
use crate::review_marks::{Review, Reviews};
use crate::store::chains::{self, Chain};
use crate::store::{self, records};
use crate::verify::Verification;
use crate::{CrossCheck, Result, State, Workspace, aircraft, alerts};

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Fleet {
    /// Nothing while there are records that no verification has seen.
    pub verdict: Option<Verdict>,
    pub summary: String,
    pub last_verified: Option<Time>,
    pub records: u64,
    /// Over all layers.
    pub states: StateCounts,
    pub layers: Layers<StateCounts>,
    pub proven_at: Option<Time>,
    pub not_set_up: Vec<Layer>,
    /// The EVM network's name, if it is not a main one.
    pub testnet: Option<String>,
    pub cross_check: CrossCheck,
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
    pub serial: Option<String>,
    /// Its earlier registrations.
    pub former: Option<String>,
    /// Without system records.
    pub records: u64,
    pub last_date: Option<String>,
    /// Its records, by their state over all layers.
    pub states: StateCounts,
    /// The state of its newest record: over all layers, and on each.
    pub state: State,
    pub layers: Layers<State>,
    pub last_verified: Option<Time>,
    pub review: Option<Review>,
    /// The number of its newest record.
    pub last: u64,
    /// Its own first break, or else one that puts it in doubt.
    pub first_break: Option<Break>,
}

impl ChainSummary {
    pub(super) fn of(
        db: &Connection,
        chain: &Chain,
        coverage: &Coverage,
        last: Option<&Verification>,
        reviews: &Reviews,
    ) -> Result<Self> {
        let details = aircraft::details(db, chain.number)?;
        let text = |name| details.get(name).and_then(|value| value.as_str()).map(str::to_owned);
        let detail = Vec::from_iter(["make", "model"].into_iter().filter_map(text));
        let newest =
            store::value(db, "SELECT idx FROM records WHERE chain = ? ORDER BY seq DESC LIMIT 1", [chain.number])?;
        let states = coverage.count(db, chain, None)?;
        let breaks = || last.iter().flat_map(|last| &last.breaks);
        let own = breaks().find(|found| found.chain == Some(chain.number));
        Ok(Self {
            chain: chain.number,
            name: chain.name.clone(),
            kind: chain.kind,
            detail: (!detail.is_empty()).then(|| detail.join(" ")),
            serial: text("serial"),
            former: text(aircraft::FORMER),
            records: states.total(),
            last_date: store::value(
                db,
                "SELECT date FROM records WHERE chain = ? AND type != 'chain_renamed' ORDER BY date DESC LIMIT 1",
                [chain.number],
            )?,
            states,
            state: newest.map_or(State::Pending, |index| coverage.state(index)),
            layers: Layers::of(|layer| newest.map_or(State::Pending, |index| coverage.state_on(layer, index))),
            last_verified: last.filter(|last| newest.is_some_and(|index| index < last.size)).map(|last| last.at),
            last: chain.length.saturating_sub(1),
            review: reviews.of(db, chain)?,
            first_break: own.or_else(|| breaks().find(|found| found.casts_doubt_on(chain.number))).cloned(),
        })
    }
}

impl Workspace {
    pub fn fleet(&self) -> Result<Fleet> {
        let db = store::snapshot(&self.db)?;
        let (coverage, last) = (Coverage::load(&db)?, Verification::last(&db)?);
        let reviews = Reviews::load(&db)?;
        let subjects = Vec::from_iter(chains::all(&db)?.into_iter().filter(Chain::is_subject));
        let mut chains = subjects
            .iter()
            .map(|chain| ChainSummary::of(&db, chain, &coverage, last.as_ref(), &reviews))
            .collect::<Result<Vec<_>>>()?;
        chains.sort_by_key(|chain| (chain.kind, chain.name.to_lowercase()));
        let states = chains.iter().fold(StateCounts::default(), |sum, chain| sum.plus(chain.states));

        let mut layers = Layers::of(|_| StateCounts::default());
        for chain in &subjects {
            let add = |sum: StateCounts, layer| coverage.count(&db, chain, Some(layer)).map(|counts| sum.plus(counts));
            layers = Layers {
                rfc3161: add(layers.rfc3161, Layer::Rfc3161)?,
                ots: add(layers.ots, Layer::Ots)?,
                evm: add(layers.evm, Layer::Evm)?,
            };
        }

        let newest = records::newest_needing_time(&db)?;
        let (proven_at, in_use) = (coverage.proven_at(newest), self.layers_in_use()?);
        let (verdict, summary) = verdict(last.as_ref(), &coverage, newest);

        let breaks = last.iter().flat_map(|last| &last.breaks);
        let mut attention: Vec<_> = breaks.map(|found| Attention::alteration(found, &chains)).collect();
        attention.extend(alerts::past(&db, last.as_ref())?.into_iter().map(Attention::past_alteration));
        attention.extend(in_use.iter().filter_map(|layer| Attention::trouble(&coverage, *layer, proven_at.is_some())));
        if states.total() > 0 && proven_at.is_none() {
            attention.push(Attention::undated(
                &coverage,
                newest,
                states,
                self.anchoring_allowed()?,
                !in_use.is_empty(),
            ));
        }
        let warnings = last.iter().filter(|last| last.verdict != Verdict::Altered).flat_map(|last| &last.warnings);
        attention.extend(warnings.map(|warning| Attention::new(Severity::Note, "Noted when verifying", warning, None)));
        attention.extend(self.cautions()?);
        attention.sort_by_key(|item| item.severity);

        let has_anchors = |layer| coverage.anchors.iter().any(|anchor| anchor.layer() == layer);
        let chain_id = self.evm_settings()?.network.map(|network| network.chain_id);
        let is_own = !self.is_a_copy()?;
        attention.retain(|item| is_own || item.severity == super::Severity::Alarm);
        Ok(Fleet {
            verdict,
            summary,
            last_verified: last.map(|last| last.at),
            records: states.total(),
            states,
            layers,
            proven_at: proven_at.filter(|_| verdict != Some(Verdict::Altered)),
            not_set_up: Layer::ALL
                .into_iter()
                .filter(|layer| !in_use.contains(layer) && !has_anchors(*layer))
                .collect(),
            testnet: chain_id.filter(|id| !evm::TRUSTED_CHAINS.contains(id)).map(evm::chain_name),
            cross_check: CrossCheck::load(&db)?,
            attention,
            chains,
        })
    }
}

/// The last verification's verdict, carried forward over what the cross-layer check has seen since.
fn verdict(last: Option<&Verification>, coverage: &Coverage, newest: u64) -> (Option<Verdict>, String) {
    let unchecked = (None, "The newest records and anchors have not been verified yet.".to_owned());
    let unproven = |why: &str| (Some(Verdict::Unproven), format!("No alteration was found. {why}"));
    match (last, coverage.unchanged_since(newest)) {
        (Some(Verification { breaks, .. }), _) if !breaks.is_empty() => {
            (Some(Verdict::Altered), breaks[0].message.clone())
        }
        (None, _) => unchecked,
        (Some(last), _) if last.size <= newest => unchecked,
        (Some(Verification { caveat: Some(caveat), .. }), _) => unproven(caveat),
        (_, None) => unproven("The newest records have no trusted timestamp."),
        (_, Some(_)) if coverage.state(newest) == State::Confirmed => unchecked,
        (_, Some(holds)) => (Some(Verdict::Verified), holds),
    }
}
