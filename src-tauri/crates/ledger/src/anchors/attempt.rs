//! Keeps how each attempt ended.

use std::time::Duration;

use rusqlite::{Connection, params};
use tailproof_proof::Time;
use tailproof_proof::audit::Finding;
use tailproof_proof::report::Layer;

use super::{Anchor, Evidence, select};
use crate::lifecycle::{self, Event};
use crate::{Problem, Result, State, Workspace, store};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SetbackKind {
    /// Nothing was delivered. It uses up no retry.
    Unreachable,
    /// Nothing is wrong, and it is too soon. It uses up no retry.
    Waiting,
    /// Worth trying again.
    Faulted,
    /// Not worth trying again until something changes.
    Refused,
}

/// An attempt that got nothing new.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Setback {
    pub kind: SetbackKind,
    /// A clause, with no full stop.
    pub reason: String,
    /// How long the service asked to be left alone.
    pub retry_after: Option<Duration>,
}

impl SetbackKind {
    pub fn because(self, reason: impl Into<String>) -> Setback {
        Setback { kind: self, reason: reason.into(), retry_after: None }
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Attempt {
    Setback(Setback),
    /// A calendar committed, or a node took the transaction.
    Accepted(Option<Evidence>),
    /// Evidence, with what the verifier found of it. It is stored only if that confirms it.
    Witnessed {
        evidence: Evidence,
        finding: Box<Finding>,
        is_final: bool,
    },
    /// The transaction's block has left the chain.
    Reorganised,
    /// Another transaction took the nonce, so this one can never be mined.
    Dropped,
    Reverted(String),
}

impl From<Setback> for Attempt {
    fn from(setback: Setback) -> Self {
        Self::Setback(setback)
    }
}

impl Anchor {
    /// Moves to the next state, and stores the row. The step is kept unless it only repeats a wait.
    pub(crate) fn apply(&mut self, db: &Connection, event: Event, error: Option<String>, sent: bool) -> Result<()> {
        let before = (self.state, std::mem::replace(&mut self.error, error));
        (self.state, self.failures) = lifecycle::next(self.state, self.failures, event);
        self.trusted &= self.state.is_confirmed();
        if self.state == State::Failed || (self.replaced && self.state == State::Pending) {
            self.next_at = None;
        }
        let Self { id, state, failures, error, evidence, payment, witness, gave_time, trusted, unreachable, .. } =
            &*self;
        let (next_at, time) = (self.next_at.map(|at| at.to_string()), self.time.map(|time| time.to_string()));
        db.execute(
            "UPDATE anchors SET (state, next_at, failures, error, evidence, payment, witness, time, gave_time, trusted,
                                 unreachable) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
            params![
                state,
                next_at,
                failures,
                error,
                evidence,
                payment,
                witness,
                time,
                gave_time,
                trusted,
                unreachable,
                id
            ],
        )?;
        let failed = matches!(event, Event::Faulted | Event::Refused | Event::Lost);
        if matches!(event, Event::Faulted | Event::Refused) || before != (*state, error.clone()) {
            db.execute(
                "INSERT INTO attempts VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                params![id, crate::now().to_string(), sent, state, failed, error],
            )?;
        }
        Ok(())
    }

    fn hold(&mut self, db: &Connection, evidence: &Evidence) -> Result<()> {
        if self.evidence(db)?.is_none_or(|held| (&held.bytes, &held.support) != (&evidence.bytes, &evidence.support)) {
            db.execute(
                "INSERT INTO evidence VALUES (NULL, ?, ?, ?)",
                params![self.id, evidence.bytes, evidence.support],
            )?;
            self.evidence = Some(db.last_insert_rowid().unsigned_abs());
        }
        Ok(())
    }

    fn take(&mut self, db: &Connection, attempt: Attempt) -> Result<(Event, Option<String>)> {
        if matches!(attempt, Attempt::Reorganised | Attempt::Dropped | Attempt::Reverted(_)) {
            (self.evidence, self.time, self.gave_time) = (None, None, false);
        }
        Ok(match attempt {
            Attempt::Setback(Setback { kind, reason, .. }) => match kind {
                SetbackKind::Unreachable => (Event::NoNews, Some(reason)),
                SetbackKind::Waiting => (Event::NotYet, Some(reason)),
                SetbackKind::Faulted => (Event::Faulted, Some(reason)),
                SetbackKind::Refused => (Event::Refused, Some(reason)),
            },
            Attempt::Accepted(evidence) => {
                evidence.iter().try_for_each(|evidence| self.hold(db, evidence))?;
                (Event::Accepted, None)
            }
            Attempt::Witnessed { finding, .. } if !finding.is_confirmed => {
                (Event::Refused, Some(format!("what it sent was not kept: {}", finding.reason)))
            }
            Attempt::Witnessed { evidence, finding, is_final } => {
                self.hold(db, &evidence)?;
                self.next_at = self.next_at.filter(|_| !is_final);
                (self.witness, self.time) = (Some(finding.witness), finding.time);
                (self.gave_time, self.trusted) = (finding.trusted, finding.trusted);
                // A token is only as good as its signature, so one that gives no trusted time goes no further.
                let event =
                    if finding.trusted || self.layer() != Layer::Rfc3161 { Event::Confirmed } else { Event::Accepted };
                (event, (!finding.trusted).then_some(finding.reason))
            }
            Attempt::Reorganised => {
                (Event::Accepted, Some("its block has left the chain, and it is waiting to be mined again".to_owned()))
            }
            Attempt::Dropped => {
                self.payment = None;
                (
                    Event::Dropped,
                    Some("another transaction from the wallet took its place, so it will be sent anew".to_owned()),
                )
            }
            Attempt::Reverted(reason) => (Event::Lost, Some(reason)),
        })
    }
}

impl Workspace {
    /// `wait` is how long to leave the anchor if there is still something to do for it.
    pub fn record_attempt(&self, id: u64, attempt: Attempt, wait: Duration) -> Result<Anchor> {
        let db = store::write(&self.db)?;
        let mut anchor =
            select(&db, "id = ?", [id])?.pop().ok_or_else(|| Problem::damaged(format!("anchor {id} is missing")))?;
        let sent = !matches!(attempt, Attempt::Setback(Setback { kind: SetbackKind::Unreachable, .. }));
        anchor.next_at = crate::now().0.checked_add(wait).ok().map(Time);
        let (event, error) = anchor.take(&db, attempt)?;
        anchor.unreachable = !sent;
        anchor.apply(&db, event, error, sent)?;
        db.commit()?;
        Ok(anchor)
    }

    /// When a request last reached an endpoint.
    pub fn last_contact(&self, address: &str) -> Result<Option<Time>> {
        let sql = "SELECT at FROM attempts t JOIN anchors a ON a.id = t.anchor WHERE endpoint = ? AND sent ORDER BY t.id DESC LIMIT 1";
        Ok(store::all(&self.db, sql, [address], |row| store::time(row, 0))?.pop().flatten())
    }
}
