//! Puts requests in the queue: for a new checkpoint, or again for one that needs repair.

use std::collections::BTreeSet;
use std::fs::File;

use rusqlite::{Connection, params};
use serde::Deserialize;
use serde_json::json;
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::report::Layer;
use ts_rs::TS;

use super::{Anchor, all, select};
use crate::store;
use crate::writer::Writer;
use crate::{Problem, Result, Signer, State, Workspace};

/// A witness to ask.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    pub layer: Layer,
    /// A URL with no password or query, or a chain and contract.
    pub address: String,
    pub name: String,
}

impl Endpoint {
    pub fn contract(chain_id: u64, address: &str) -> Self {
        Self {
            layer: Layer::Evm,
            address: format!("{chain_id}:{address}"),
            name: tailproof_proof::evm::chain_name(chain_id),
        }
    }

    pub fn chain_id(&self) -> Option<u64> {
        self.address.split(':').next()?.parse().ok()
    }
}

/// With no ids: all that has failed or has only expired evidence, narrowed by layer and chain.
#[derive(Debug, Clone, Default, Deserialize, TS)]
#[non_exhaustive]
pub struct Selection {
    pub ids: Vec<u64>,
    pub layer: Option<Layer>,
    pub chain: Option<u32>,
}

/// While this is held, no other process anchors this workspace.
pub struct AnchorLock {
    _file: File,
}

/// A failure or a stall needs repair until its endpoint is asked about a later checkpoint. Expired evidence does
/// until its layer has, or is getting, some that reaches as far.
pub(crate) fn needing_repair(anchors: &[Anchor]) -> Vec<&Anchor> {
    let (mut asked_later, mut fresh, mut found) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for of_one_size in anchors.chunk_by(|a, b| a.size == b.size).rev() {
        let live = || of_one_size.iter().filter(|anchor| !anchor.replaced);
        let is_fresh = |anchor: &&Anchor| match anchor.state {
            _ if anchor.is_stalled() => false,
            State::Verified | State::Confirmed => true,
            State::Anchored | State::Pending => anchor.next_at.is_some(),
            State::Expired | State::Failed => false,
        };
        fresh.extend(live().filter(is_fresh).map(Anchor::layer));
        for anchor in live().filter(|anchor| !asked_later.contains(&anchor.endpoint)) {
            found.extend(
                (anchor.state == State::Failed
                    || anchor.is_stalled()
                    || (anchor.state == State::Expired && !fresh.contains(&anchor.layer())))
                .then_some(anchor),
            );
        }
        asked_later.extend(live().map(|anchor| &anchor.endpoint));
    }
    found
}

impl Selection {
    pub(crate) fn admits(&self, db: &Connection) -> Result<impl Fn(&Anchor) -> bool> {
        // A checkpoint bears on a chain if it covers any of its records.
        let sql = "SELECT idx FROM records WHERE chain = ? AND seq = 0";
        let opened: u64 = self.chain.map(|chain| store::value(db, sql, [chain])).transpose()?.flatten().unwrap_or(0);
        Ok(move |anchor: &Anchor| anchor.size > opened && self.layer.is_none_or(|layer| layer == anchor.layer()))
    }
}

fn add(db: &Connection, size: u64, endpoint: &Endpoint, payment: Option<u64>) -> Result<()> {
    let sql = "INSERT INTO anchors (size, layer, endpoint, name, queued_at, next_at, payment) VALUES (?, ?, ?, ?, ?5, ?5, ?6)";
    db.execute(
        sql,
        params![size, endpoint.layer.as_str(), endpoint.address, endpoint.name, crate::now().to_string(), payment],
    )?;
    Ok(())
}

/// One that already has something goes on being polled, as its time is the earlier one.
fn replace(db: &Connection, id: u64) -> Result<()> {
    let sql = "UPDATE anchors SET replaced = 1, next_at = iif(state = 'pending', NULL, next_at) WHERE id = ?";
    Ok(db.execute(sql, [id]).map(drop)?)
}

impl Workspace {
    /// Waits for any other process that is anchoring. The system frees the lock if that process dies.
    pub fn lock_anchoring(&self) -> Result<AnchorLock> {
        self.require_own()?;
        let path = self.folder.join("anchor.lock");
        let lock = File::create(&path).and_then(|file| file.lock().map(|()| AnchorLock { _file: file }));
        lock.map_err(|error| Problem::io("lock", &path, &error))
    }

    /// Whether an endpoint has been asked about every record under a checkpoint, but for the user's own activity.
    pub fn has_asked(&self, endpoint: &Endpoint, size: u64) -> Result<bool> {
        let sql = "SELECT 1 FROM anchors WHERE endpoint = ?1 AND layer = ?2
                   AND size > (SELECT idx FROM records WHERE idx < ?3 AND chain != ?4 ORDER BY idx DESC LIMIT 1)";
        Ok(store::value::<bool>(&self.db, sql, (&endpoint.address, endpoint.layer.as_str(), size, ACTIVITY_CHAIN))?
            .is_some())
    }

    /// Takes an unsent request out of the queue, as a later checkpoint serves its records.
    pub fn give_way(&self, id: u64) -> Result<()> {
        replace(&self.db, id)
    }

    /// Queues a checkpoint for each endpoint that has not been asked about it.
    ///
    /// An earlier checkpoint that is still unsent would get no better time than this one, so it gives way. On the
    /// EVM layer it stays, and they all go in one transaction.
    pub fn queue(&self, size: u64, endpoints: &[Endpoint]) -> Result<()> {
        let db = store::write(&self.db)?;
        let known = select(&db, "size = ?1 OR (size < ?1 AND state = 'pending' AND NOT replaced)", [size])?;
        for endpoint in
            endpoints.iter().filter(|new| !known.iter().any(|old| old.size == size && old.endpoint == **new))
        {
            add(&db, size, endpoint, None)?;
            let gives_way = |old: &&Anchor| old.size < size && old.layer() == endpoint.layer && old.payment.is_none();
            let rides_along = |old: &&Anchor| old.layer() == Layer::Evm && old.endpoint == *endpoint;
            known.iter().filter(gives_way).filter(|old| !rides_along(old)).try_for_each(|old| replace(&db, old.id))?;
        }
        Ok(db.commit()?)
    }

    /// The anchors that a selection stands for.
    pub fn selected_anchors(&self, selection: &Selection) -> Result<Vec<Anchor>> {
        let (anchors, admits) = (all(&self.db)?, selection.admits(&self.db)?);
        if selection.ids.is_empty() {
            return Ok(needing_repair(&anchors).into_iter().filter(|anchor| admits(anchor)).cloned().collect());
        }
        let find = |id| {
            let anchor = anchors.iter().find(|anchor| anchor.id == id && anchor.can_reanchor()).cloned();
            anchor.ok_or_else(|| {
                Problem::input(
                    format!("Anchor {id} cannot be re-anchored."),
                    "It is unknown, already replaced, or its transaction is still on its way.",
                )
            })
        };
        BTreeSet::from_iter(selection.ids.iter().copied()).into_iter().map(find).collect()
    }

    /// Asks again for each anchor's checkpoint, and seals that in the activity chain. The old rows, attempts and
    /// evidence stay. An endpoint that is no longer among `endpoints` gives way to those of its layer that are.
    pub fn requeue(&self, signer: &Signer, anchors: &[Anchor], endpoints: &[Endpoint]) -> Result<()> {
        let mut writer = Writer::begin(self, signer)?;
        let (db, mut done) = (writer.db(), Vec::new());
        for Anchor { id, size, endpoint, payment, .. } in anchors {
            // Someone else may have got there first.
            let Some(old) = select(db, "id = ? AND NOT replaced", [id])?.pop() else { continue };
            replace(db, *id)?;
            if endpoints.contains(endpoint) {
                // A transaction that was signed may still be mined, so the new request waits for that one.
                let sql = "SELECT id FROM payments WHERE id = ? AND open";
                add(db, *size, endpoint, store::value(db, sql, [payment])?)?;
            } else {
                let live = select(db, "size = ? AND NOT replaced", [size])?;
                let others = endpoints
                    .iter()
                    .filter(|other| other.layer == endpoint.layer && !live.iter().any(|one| one.endpoint == **other));
                others.into_iter().try_for_each(|other| add(db, *size, other, None))?;
            }
            done.push(
                json!({ "checkpoint": size, "layer": endpoint.layer, "endpoint": endpoint.name, "was": old.state }),
            );
        }
        if !done.is_empty() {
            writer.log("reanchored", json!({ "anchors": done }))?;
        }
        writer.commit()
    }
}

impl Anchor {
    /// Not while its transaction is on its way, as that would pay twice for one proof.
    pub(crate) fn can_reanchor(&self) -> bool {
        !self.replaced && (self.payment.is_none() || self.next_at.is_none() || self.is_stalled())
    }
}
