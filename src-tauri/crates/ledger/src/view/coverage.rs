//! How far the timestamps reach. A checkpoint covers every record below its size, so a record's state and proven
//! time follow from its index alone.

use std::collections::BTreeMap;

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::Time;
use tailproof_proof::report::{Layer, unchanged_since};
use ts_rs::TS;

use crate::anchors::{self, Anchor};
use crate::store::chains::Chain;
use crate::store::{self, checkpoints};
use crate::{Result, State};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct StateCounts {
    pub pending: u64,
    pub anchored: u64,
    pub confirmed: u64,
    pub verified: u64,
    pub expired: u64,
    pub failed: u64,
}

impl StateCounts {
    pub(super) fn slot(&mut self, state: State) -> &mut u64 {
        match state {
            State::Pending => &mut self.pending,
            State::Anchored => &mut self.anchored,
            State::Confirmed => &mut self.confirmed,
            State::Verified => &mut self.verified,
            State::Expired => &mut self.expired,
            State::Failed => &mut self.failed,
        }
    }

    /// Best state first.
    pub fn each(mut self) -> [(State, u64); 6] {
        State::ALL.map(|state| (state, *self.slot(state)))
    }

    pub fn total(self) -> u64 {
        self.each().iter().map(|(_, records)| records).sum()
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        other.each().into_iter().for_each(|(state, records)| *self.slot(state) += records);
        self
    }
}

/// Something for each outside layer.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Layers<T> {
    pub rfc3161: T,
    pub ots: T,
    pub evm: T,
}

impl<T> Layers<T> {
    pub fn of(mut each: impl FnMut(Layer) -> T) -> Self {
        Self { rfc3161: each(Layer::Rfc3161), ots: each(Layer::Ots), evm: each(Layer::Evm) }
    }

    pub fn each(&self) -> [(Layer, &T); 3] {
        [(Layer::Rfc3161, &self.rfc3161), (Layer::Ots, &self.ots), (Layer::Evm, &self.evm)]
    }
}

pub(super) struct Coverage {
    /// By size.
    pub(super) anchors: Vec<Anchor>,
    /// For each layer and for all together, and for each state: the largest checkpoint that is in it somewhere.
    reach: BTreeMap<(Option<Layer>, State), u64>,
}

impl Coverage {
    pub(super) fn load(db: &Connection) -> Result<Self> {
        let mut anchors = anchors::all(db)?;
        anchors.retain(Anchor::counts);
        let mut reach = BTreeMap::new();
        for anchor in &anchors {
            reach.insert((Some(anchor.layer()), anchor.state), anchor.size);
            // Over all layers, a record is no better than Anchored until something gives it trusted time.
            let overall = if anchor.state.is_confirmed() && !anchor.trusted { State::Anchored } else { anchor.state };
            reach.insert((None, overall), anchor.size);
        }
        Ok(Self { anchors, reach })
    }

    /// Best state first. Over all layers, a time that has expired still beats a promise.
    fn reaches(&self, layer: Option<Layer>) -> impl Iterator<Item = (State, u64)> {
        let mut states = State::ALL;
        states.sort_by_key(|state| layer.is_none() && !state.is_confirmed());
        states.into_iter().filter_map(move |state| Some((state, *self.reach.get(&(layer, state))?)))
    }

    pub(super) fn state(&self, index: u64) -> State {
        self.state_on(None, index)
    }

    pub(super) fn state_on(&self, layer: impl Into<Option<Layer>>, index: u64) -> State {
        self.reaches(layer.into()).find(|(_, size)| *size > index).map_or(State::Pending, |(state, _)| state)
    }

    pub(super) fn covering(&self, index: u64) -> &[Anchor] {
        &self.anchors[self.anchors.partition_point(|anchor| anchor.size <= index)..]
    }

    /// The anchor that gives a record its earliest proven time.
    pub(super) fn earliest(&self, index: u64) -> Option<&Anchor> {
        self.covering(index)
            .iter()
            .filter(|anchor| anchor.trusted && anchor.time.is_some())
            .min_by_key(|anchor| anchor.time)
    }

    pub(super) fn proven_at(&self, index: u64) -> Option<Time> {
        self.earliest(index)?.time
    }

    /// Those who give a checkpoint trusted time.
    pub(super) fn witnesses(&self, size: u64) -> Vec<String> {
        let trusted = self.anchors.iter().filter(|anchor| anchor.size == size && anchor.trusted);
        Vec::from_iter(trusted.filter_map(|anchor| anchor.witness.clone()).collect::<std::collections::BTreeSet<_>>())
    }

    /// The sentence for a record that holds and has a proven time.
    pub(super) fn unchanged_since(&self, index: u64) -> Option<String> {
        let earliest = self.earliest(index)?;
        Some(unchanged_since(earliest.time?, &self.witnesses(earliest.size)))
    }

    /// Counts a chain's records by state, without reading them. System records are left out.
    pub(super) fn count(&self, db: &Connection, chain: &Chain, layer: Option<Layer>) -> Result<StateCounts> {
        let own_among_first = |length: u64| {
            let sql = "SELECT count(*) FROM records WHERE chain = ? AND seq < ? AND type = 'chain_renamed'";
            Ok::<_, crate::Problem>(
                length.saturating_sub(1 + store::value(db, sql, (chain.number, length))?.unwrap_or(0u64)),
            )
        };
        let (mut counts, mut counted) = (StateCounts::default(), 0);
        for (state, size) in self.reaches(layer) {
            let covered = own_among_first(checkpoints::length_at(db, chain.number, size)?)?.max(counted);
            *counts.slot(state) += covered - counted;
            counted = covered;
        }
        counts.pending += own_among_first(chain.length)?.saturating_sub(counted);
        Ok(counts)
    }
}
