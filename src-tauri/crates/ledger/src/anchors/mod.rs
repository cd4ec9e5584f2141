//! Anchors as they are stored: the queue of requests, the evidence that came back, and the wallet's payments.
//!
//! `tailproof-anchor` does the asking. Everything that it must not forget across a restart is kept here.

mod attempt;
mod payments;
mod queue;

use std::collections::BTreeMap;

use rusqlite::Connection;
use tailproof_proof::Time;
use tailproof_proof::ots::{Header, Headers};
use tailproof_proof::report::Layer;

pub use self::attempt::{Attempt, Setback, SetbackKind};
pub use self::payments::{Payment, SignedTransaction};
pub(crate) use self::queue::needing_repair;
pub use self::queue::{AnchorLock, Endpoint, Selection};
use crate::store;
use crate::{Result, State, Workspace};

/// One request for one witness's word on one checkpoint.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Anchor {
    pub id: u64,
    pub size: u64,
    pub endpoint: Endpoint,
    pub state: State,
    pub queued_at: Time,
    /// When to try or poll next. Nothing if there is nothing left to do.
    pub next_at: Option<Time>,
    /// Faults in a row.
    pub failures: u32,
    /// Whether its last attempt reached nobody.
    pub unreachable: bool,
    /// What went wrong or what it waits for, as a clause.
    pub error: Option<String>,
    pub replaced: bool,
    pub payment: Option<u64>,
    pub witness: Option<String>,
    /// The time that its evidence states.
    pub time: Option<Time>,
    /// Whether that counted as trusted time when it was last checked.
    pub trusted: bool,
    pub(crate) gave_time: bool,
    pub(crate) evidence: Option<u64>,
}

/// What a witness returned, and what it takes to check it.
#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub bytes: Vec<u8>,
    /// A token's certificates in PEM, or a proof's block headers.
    pub(crate) support: String,
}

impl Evidence {
    pub fn alone(bytes: Vec<u8>) -> Self {
        Self { bytes, support: String::new() }
    }

    pub fn with_certificates(bytes: Vec<u8>, pem: String) -> Self {
        Self { bytes, support: pem }
    }

    pub fn with_headers(bytes: Vec<u8>, headers: &Headers) -> Self {
        let headers: BTreeMap<_, _> =
            headers.iter().map(|(height, header)| (height, hex::encode(header.to_bytes()))).collect();
        Self { bytes, support: serde_json::json!(headers).to_string() }
    }

    pub(crate) fn headers(&self) -> Headers {
        let headers: BTreeMap<u64, String> = serde_json::from_str(&self.support).unwrap_or_default();
        headers
            .into_iter()
            .filter_map(|(height, text)| Some((height, Header::parse(&hex::decode(text).ok()?).ok()?)))
            .collect()
    }

    pub(crate) fn certificates(&self) -> Vec<tailproof_proof::rfc3161::Certificate> {
        tailproof_proof::rfc3161::Certificate::read_all(self.support.as_bytes()).unwrap_or_default()
    }
}

impl Anchor {
    pub(crate) fn layer(&self) -> Layer {
        self.endpoint.layer
    }

    /// A replaced request counts only if it got something.
    pub fn counts(&self) -> bool {
        !self.replaced || self.state < State::Pending
    }

    /// Whether it gives trusted time to someone who trusts what this workspace has trusted.
    pub fn dates(&self) -> bool {
        self.state < State::Pending && (self.gave_time || self.trusted)
    }

    /// It was accepted, and has met only faults since. It is still polled, but a person should not wait for it.
    pub(crate) fn is_stalled(&self) -> bool {
        self.state < State::Pending && self.next_at.is_some() && self.failures >= crate::lifecycle::MOST_FAILURES
    }

    pub(crate) fn evidence(&self, db: &Connection) -> Result<Option<Evidence>> {
        let sql = "SELECT bytes, support FROM evidence WHERE id = ? AND anchor = ?";
        let read = |row: &rusqlite::Row<'_>| {
            Ok(Evidence {
                bytes: store::bytes(row, 0)?,
                support: String::from_utf8_lossy(&store::bytes(row, 1)?).into_owned(),
            })
        };
        Ok(store::all(db, sql, (self.evidence, self.id), read)?.pop())
    }
}

/// The anchors that meet a condition, by checkpoint and then in the order they were asked for.
pub(crate) fn select(db: &Connection, condition: &str, parameters: impl rusqlite::Params) -> Result<Vec<Anchor>> {
    let sql = format!(
        "SELECT id, size, layer, endpoint, name, state, next_at, failures, error, replaced, payment, witness, time,
                trusted, gave_time, evidence, queued_at, unreachable FROM anchors WHERE {condition} ORDER BY size, id"
    );
    store::all(db, &sql, parameters, |row| {
        let layer: String = row.get(2)?;
        let layer = Layer::ALL.into_iter().find(|known| known.as_str() == layer).unwrap_or(Layer::Rfc3161);
        // No row has a time without evidence, whatever its columns say.
        let (state, evidence): (State, Option<u64>) = (row.get(5)?, row.get(15)?);
        Ok(Anchor {
            id: row.get(0)?,
            size: row.get(1)?,
            endpoint: Endpoint { layer, address: row.get(3)?, name: row.get(4)? },
            state,
            next_at: store::time(row, 6)?,
            failures: row.get(7)?,
            error: row.get(8)?,
            replaced: row.get(9)?,
            payment: row.get(10)?,
            witness: row.get(11)?,
            time: store::time(row, 12)?.filter(|_| evidence.is_some()),
            trusted: row.get(13)? && evidence.is_some() && state.is_confirmed(),
            gave_time: row.get(14)? && evidence.is_some(),
            evidence,
            unreachable: row.get(17)?,
            queued_at: store::time(row, 16)?.unwrap_or_else(crate::now),
        })
    })
}

pub(crate) fn all(db: &Connection) -> Result<Vec<Anchor>> {
    select(db, "true", [])
}

impl Workspace {
    pub fn anchors_of(&self, size: u64) -> Result<Vec<Anchor>> {
        select(&self.db, "size = ?", [size])
    }

    /// Those with something left to do, whenever it is due.
    pub fn waiting_anchors(&self) -> Result<Vec<Anchor>> {
        select(&self.db, "next_at IS NOT NULL", [])
    }

    /// Leaves an anchor alone until later, without counting an attempt.
    pub fn postpone(&self, id: u64, until: Time) -> Result<()> {
        let sql = "UPDATE anchors SET next_at = ? WHERE id = ? AND next_at IS NOT NULL";
        Ok(self.db.execute(sql, (until.to_string(), id)).map(drop)?)
    }

    pub fn evidence(&self, anchor: &Anchor) -> Result<Option<Evidence>> {
        anchor.evidence(&self.db)
    }

    pub fn checkpoint_at(&self, size: u64) -> Result<tailproof_proof::checkpoint::Note> {
        store::checkpoints::require(&self.db, size)
    }
}
