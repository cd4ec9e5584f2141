//! Keeps what timestamp authorities return, and where each checkpoint stands with each of them.

use std::fs::File;

use rusqlite::{Connection, params};
use tailproof_proof::Time;
use tailproof_proof::rfc3161::{Certificate, Judgement};

use crate::lifecycle::{self, Event};
use crate::store::{self, records};
use crate::{Problem, Result, State, Workspace};

/// How one request for a timestamp ended. The texts are clauses, with no full stop.
#[non_exhaustive]
pub enum Attempt {
    /// Nothing was delivered.
    Unreachable(String),
    /// Worth trying again.
    Faulted(String),
    /// Not worth trying again until something changes.
    Refused(String),
    /// A token, with the verifier's judgement of it. It is stored only if that allows.
    Answered { reply: Vec<u8>, judgement: Judgement },
}

/// Where one checkpoint stands with one authority.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Standing {
    pub size: u64,
    pub name: String,
    pub url: String,
    pub state: State,
    pub witness: Option<String>,
    /// The time in its token.
    pub time: Option<Time>,
    pub error: Option<String>,
    pub(crate) evidence: Option<i64>,
    failures: u32,
}

/// A stored reply, and what was found when it was stored.
pub(crate) struct Evidence {
    pub(crate) id: i64,
    pub(crate) name: String,
    pub(crate) reply: Vec<u8>,
    pub(crate) certificates: Vec<u8>,
    pub(crate) witness: Option<String>,
    pub(crate) time: Option<Time>,
    pub(crate) trusted: bool,
}

impl Evidence {
    pub(crate) fn chain(&self) -> Vec<Certificate> {
        Certificate::read_all(&self.certificates).unwrap_or_default()
    }
}

fn time_in(row: &rusqlite::Row<'_>, column: usize) -> rusqlite::Result<Option<Time>> {
    Ok(row.get::<_, Option<String>>(column)?.and_then(|time| time.parse().ok()))
}

pub(crate) fn evidence(db: &Connection, size: u64) -> Result<Vec<Evidence>> {
    let sql = "SELECT id, name, bytes, certificates, witness, time, trusted FROM evidence
               WHERE size = ? AND layer = 'rfc3161' ORDER BY id";
    store::all(db, sql, [size], |row| {
        Ok(Evidence {
            id: row.get(0)?,
            name: row.get(1)?,
            reply: store::bytes(row, 2)?,
            certificates: store::bytes(row, 3)?,
            witness: row.get(4)?,
            time: time_in(row, 5)?,
            trusted: row.get(6)?,
        })
    })
}

/// For the checkpoints from one size to another, inclusive.
pub(crate) fn standings(db: &Connection, from: u64, to: u64) -> Result<Vec<Standing>> {
    let sql = "SELECT a.size, a.name, a.endpoint, a.state, e.witness, e.time, a.error, a.evidence, a.failures
               FROM anchors a LEFT JOIN evidence e ON e.id = a.evidence
               WHERE a.size BETWEEN ? AND ? AND a.layer = 'rfc3161' ORDER BY a.size, a.name";
    store::all(db, sql, [from, to.min(i64::MAX as u64)], |row| {
        Ok(Standing {
            size: row.get(0)?,
            name: row.get(1)?,
            url: row.get(2)?,
            state: row.get(3)?,
            witness: row.get(4)?,
            time: time_in(row, 5)?,
            error: row.get(6)?,
            evidence: row.get(7)?,
            failures: row.get(8)?,
        })
    })
}

impl Standing {
    /// Moves to the next state, and keeps the step. `sent` says whether the endpoint was contacted.
    pub(crate) fn apply(&mut self, db: &Connection, event: Event, error: Option<String>, sent: bool) -> Result<()> {
        (self.state, self.failures) = lifecycle::next(self.state, self.failures, event);
        self.error = error;
        let Self { size, url, name, state, failures, evidence, error, .. } = &*self;
        db.execute(
            "INSERT OR REPLACE INTO anchors VALUES (?, 'rfc3161', ?, ?, ?, ?, ?, ?)",
            params![size, url, name, state, failures, evidence, error],
        )?;
        db.execute(
            "INSERT INTO attempts VALUES (NULL, ?, 'rfc3161', ?, ?, ?, ?, ?)",
            params![size, url, crate::now().to_string(), sent, state, error],
        )?;
        Ok(())
    }

    pub(crate) fn would_move(&self, event: Event) -> bool {
        lifecycle::next(self.state, self.failures, event).0 != self.state
    }
}

/// While this is held, no other process anchors this workspace.
pub struct AnchorLock {
    _file: File,
}

impl Workspace {
    /// Waits for any other process that is anchoring. The system frees the lock if that process dies.
    pub fn lock_anchoring(&self) -> Result<AnchorLock> {
        let path = self.folder.join("anchor.lock");
        let lock = File::create(&path).and_then(|file| file.lock().map(|()| AnchorLock { _file: file }));
        lock.map_err(|error| Problem::io("lock", &path, &error))
    }

    /// Whether any record that needs a trusted time is still without one.
    pub fn needs_timestamp(&self) -> Result<bool> {
        let covering = standings(&self.db, records::newest_needing_time(&self.db)? + 1, u64::MAX)?;
        Ok(!covering.iter().any(|standing| standing.state.gives_trusted_time()))
    }

    /// Where a checkpoint stands with every authority that has been tried.
    pub fn standings(&self, size: u64) -> Result<Vec<Standing>> {
        standings(&self.db, size, size)
    }

    pub fn standing(&self, size: u64, name: &str, url: &str) -> Result<Standing> {
        let known = self.standings(size)?.into_iter().find(|standing| standing.url == url);
        Ok(known.unwrap_or_else(|| Standing {
            size,
            name: name.to_owned(),
            url: url.to_owned(),
            state: State::Pending,
            witness: None,
            time: None,
            error: None,
            evidence: None,
            failures: 0,
        }))
    }

    /// When a request last reached this endpoint.
    pub fn last_contact(&self, url: &str) -> Result<Option<Time>> {
        let sql = "SELECT at FROM attempts WHERE endpoint = ? AND sent ORDER BY id DESC LIMIT 1";
        Ok(store::value::<String>(&self.db, sql, [url])?.and_then(|at| at.parse().ok()))
    }

    /// Keeps an attempt, and its token if that holds.
    pub fn record_attempt(&self, size: u64, name: &str, url: &str, attempt: Attempt) -> Result<Standing> {
        let transaction = store::write(&self.db)?;
        let mut standing = self.standing(size, name, url)?;
        let (event, error) = match attempt {
            Attempt::Unreachable(error) => (Event::Unreachable, Some(error)),
            Attempt::Faulted(error) => (Event::Faulted, Some(error)),
            Attempt::Refused(error) => (Event::Refused, Some(error)),
            Attempt::Answered { reply, judgement } => match judgement.stamp() {
                None => {
                    (Event::Refused, judgement.shortfall().map(|reason| format!("its token was not kept: {reason}")))
                }
                Some(stamp) => {
                    let trusted = matches!(judgement, Judgement::Trusted(_));
                    let chain: String = stamp.chain.iter().map(Certificate::to_pem).collect();
                    transaction.execute(
                        "INSERT INTO evidence VALUES (NULL, ?, 'rfc3161', ?, ?, ?, ?, ?, ?, ?)",
                        params![size, url, name, reply, chain, stamp.authority, stamp.time.to_string(), trusted],
                    )?;
                    standing.evidence = Some(transaction.last_insert_rowid());
                    (standing.witness, standing.time) = (Some(stamp.authority.clone()), Some(stamp.time));
                    (if trusted { Event::TokenHolds } else { Event::Signed }, judgement.shortfall().map(str::to_owned))
                }
            },
        };
        standing.apply(&transaction, event, error, event != Event::Unreachable)?;
        transaction.commit()?;
        Ok(standing)
    }
}
