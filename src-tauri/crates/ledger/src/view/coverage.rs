//! How far the timestamps reach. A checkpoint covers every record below its size, so a record's state and proven
//! time follow from its index alone.

use std::collections::BTreeMap;

use rusqlite::Connection;
use serde::Serialize;
use tailproof_proof::Time;
use ts_rs::TS;

use crate::anchors::{self, Standing};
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
    fn slot(&mut self, state: State) -> &mut u64 {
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

pub(super) struct Coverage {
    /// By size.
    pub(super) standings: Vec<Standing>,
    /// For each state, the largest checkpoint that is in it at some endpoint.
    reach: BTreeMap<State, u64>,
}

impl Coverage {
    pub(super) fn load(db: &Connection) -> Result<Self> {
        let standings = anchors::standings(db, 0, u64::MAX)?;
        Ok(Self { reach: standings.iter().map(|standing| (standing.state, standing.size)).collect(), standings })
    }

    pub(super) fn state(&self, index: u64) -> State {
        self.reach.iter().find(|(_, size)| **size > index).map_or(State::Pending, |(state, _)| *state)
    }

    pub(super) fn covering(&self, index: u64) -> &[Standing] {
        &self.standings[self.standings.partition_point(|standing| standing.size <= index)..]
    }

    /// The timestamp that gives a record its earliest proven time.
    pub(super) fn earliest(&self, index: u64) -> Option<&Standing> {
        let trusted = self
            .covering(index)
            .iter()
            .filter(|standing| standing.state.gives_trusted_time() && standing.time.is_some());
        trusted.min_by_key(|standing| standing.time)
    }

    pub(super) fn proven_at(&self, index: u64) -> Option<Time> {
        self.earliest(index)?.time
    }

    /// Those who give a checkpoint trusted time.
    pub(super) fn witnesses(&self, size: u64) -> Vec<String> {
        let trusted =
            self.standings.iter().filter(|standing| standing.size == size && standing.state.gives_trusted_time());
        Vec::from_iter(
            trusted.filter_map(|standing| standing.witness.clone()).collect::<std::collections::BTreeSet<_>>(),
        )
    }

    /// Counts a chain's records by state, without reading them. System records are left out.
    pub(super) fn count(&self, db: &Connection, chain: &Chain) -> Result<StateCounts> {
        let own_among_first = |length: u64| {
            let sql = "SELECT count(*) FROM records WHERE chain = ? AND seq < ? AND type = 'chain_renamed'";
            Ok::<_, crate::Problem>(
                length.saturating_sub(1 + store::value(db, sql, (chain.number, length))?.unwrap_or(0u64)),
            )
        };
        let (mut counts, mut counted) = (StateCounts::default(), 0);
        for (state, size) in &self.reach {
            let covered = own_among_first(checkpoints::length_at(db, chain.number, *size)?)?.max(counted);
            *counts.slot(*state) += covered - counted;
            counted = covered;
        }
        counts.pending += own_among_first(chain.length)?.saturating_sub(counted);
        Ok(counts)
    }
}
