//! The Anchors screen: each checkpoint with its requests, their attempts and their evidence.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::evm::{Receipt, TRUSTED_CHAINS};
use tailproof_proof::report::Layer;
use ts_rs::TS;

use super::{Field, Step};
use crate::anchors::{self, Anchor, Selection, needing_repair};
use crate::store::{self, checkpoints};
use crate::{CrossCheck, Result, State, Workspace};

const MOST_CHECKPOINTS: u64 = 200;

#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnchorFilter {
    pub layer: Option<Layer>,
    pub chain: Option<u32>,
    pub only_trouble: bool,
}

/// Newest first.
#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnchorsPage {
    pub total: u64,
    pub offset: u64,
    pub checkpoints: Vec<CheckpointRow>,
    /// How many anchors need repair, under this filter.
    pub repairable: u64,
    pub cross_check: CrossCheck,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct CheckpointRow {
    pub size: u64,
    pub time: Time,
    /// The operator's records that it adds, and the chains that they are on.
    pub records: u64,
    pub chains: Vec<String>,
    pub anchors: Vec<AnchorRow>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnchorRow {
    pub id: u64,
    pub layer: Layer,
    pub name: String,
    pub state: State,
    /// The time that its evidence states. `trusted` says whether it counts.
    pub time: Option<Time>,
    pub trusted: bool,
    pub testnet: bool,
    pub facts: Vec<Field>,
    /// What went wrong, or what it is waiting for.
    pub error: Option<String>,
    pub next_try: Option<Time>,
    pub expected_wait: Option<&'static str>,
    /// A later request took its place.
    pub replaced: bool,
    pub can_reanchor: bool,
    pub attempts: Vec<Step>,
}

fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

impl Anchor {
    pub(super) fn is_on_a_testnet(&self) -> bool {
        self.endpoint.chain_id().is_some_and(|chain_id| !TRUSTED_CHAINS.contains(&chain_id))
    }

    /// The last hundred, oldest first.
    pub(super) fn steps(&self, db: &Connection) -> Result<Vec<Step>> {
        let sql = "SELECT state, at, failed, note FROM attempts WHERE anchor = ? ORDER BY id DESC LIMIT 100";
        let mut steps = store::all(db, sql, [self.id], |row| {
            let label = tailproof_proof::catalog::label(row.get::<_, State>(0)?.as_str());
            let note = row.get::<_, Option<String>>(3)?.as_deref().map(sentence);
            Ok(Step { label, at: store::time(row, 1)?, failed: row.get(2)?, note })
        })?;
        steps.reverse();
        Ok(steps)
    }

    fn facts(&self, db: &Connection) -> Result<Vec<Field>> {
        let facts = match (self.layer(), self.evidence(db)?) {
            (Layer::Rfc3161, _) => Vec::from_iter(self.witness.clone().map(|name| ("Witness", name))),
            (Layer::Ots, held) => {
                let blocks = held.map(|held| held.headers()).unwrap_or_default().into_iter();
                blocks
                    .flat_map(|(height, header)| [("Block", height.to_string()), ("Block hash", header.block_hash())])
                    .collect()
            }
            (Layer::Evm, Some(held)) => Receipt::parse(&held.bytes).map(|receipt| receipt.facts()).unwrap_or_default(),
            (Layer::Evm, None) => {
                self.transactions(db)?.into_iter().map(|signed| ("Transaction", signed.hash)).collect()
            }
        };
        Ok(facts.into_iter().map(|(name, value)| Field { name: name.to_owned(), value }).collect())
    }

    fn row(&self, db: &Connection) -> Result<AnchorRow> {
        let expected_wait = match (self.layer(), self.state) {
            (Layer::Ots, State::Anchored) => Some("one to six hours, for a Bitcoin block"),
            (Layer::Evm, State::Anchored) => Some("seconds to minutes, for a block"),
            (Layer::Evm, State::Confirmed) => Some("up to about 15 minutes, until the block is final"),
            _ => None,
        };
        Ok(AnchorRow {
            id: self.id,
            layer: self.layer(),
            name: self.endpoint.name.clone(),
            state: self.state,
            time: self.time,
            trusted: self.trusted,
            testnet: self.is_on_a_testnet(),
            facts: self.facts(db)?,
            error: self.error.as_deref().map(sentence),
            next_try: self.next_at,
            expected_wait: expected_wait.filter(|_| self.next_at.is_some()),
            replaced: self.replaced,
            can_reanchor: self.can_reanchor(),
            attempts: self.steps(db)?,
        })
    }
}

impl Workspace {
    pub fn anchors(&self, filter: &AnchorFilter, offset: u64, limit: u64) -> Result<AnchorsPage> {
        let db = store::snapshot(&self.db)?;
        let selection = Selection { ids: Vec::new(), layer: filter.layer, chain: filter.chain };
        let (all, admits) = (anchors::all(&db)?, selection.admits(&db)?);
        let repairs: Vec<_> =
            needing_repair(&all).into_iter().filter(|anchor| admits(anchor)).map(|anchor| anchor.id).collect();
        let is_trouble = |anchor: &Anchor| anchor.is_held_up() || repairs.contains(&anchor.id);
        let mut shown: Vec<_> =
            all.iter().filter(|anchor| admits(anchor) && (!filter.only_trouble || is_trouble(anchor))).collect();
        shown.sort_by_key(|anchor| (anchor.size, &anchor.endpoint, std::cmp::Reverse(anchor.id)));
        let of_size = |size| {
            &shown[shown.partition_point(|anchor| anchor.size < size)
                ..shown.partition_point(|anchor| anchor.size <= size)]
        };

        let sql = "SELECT size FROM checkpoints WHERE ?1 IS NULL OR size >= (SELECT min(size) FROM heads WHERE chain = ?1) ORDER BY size DESC";
        let mut sizes: Vec<u64> = store::all(&db, sql, [filter.chain], |row| row.get(0))?;
        sizes.retain(|size| !of_size(*size).is_empty() || (filter.layer.is_none() && !filter.only_trouble));

        let mut page = Vec::new();
        for &size in sizes.iter().skip(offset as usize).take(limit.min(MOST_CHECKPOINTS) as usize) {
            let sql = "SELECT name, h.length - coalesce((SELECT max(length) FROM heads WHERE chain = h.chain AND size < ?1), 1)
                       FROM heads h JOIN chains USING (chain) WHERE h.size = ?1 AND chain > 1 ORDER BY name";
            let grown: Vec<(String, i64)> = store::all(&db, sql, [size], |row| row.try_into())?;
            page.push(CheckpointRow {
                size,
                time: checkpoints::require(&db, size)?.checkpoint.time,
                records: grown.iter().map(|(_, added)| (*added).max(0).unsigned_abs()).sum(),
                chains: grown.into_iter().map(|(name, _)| name).collect(),
                anchors: of_size(size).iter().map(|anchor| anchor.row(&db)).collect::<Result<_>>()?,
            });
        }
        let (total, repairable) = (sizes.len() as u64, repairs.len() as u64);
        Ok(AnchorsPage { total, offset, checkpoints: page, repairable, cross_check: CrossCheck::load(&db)? })
    }
}
