//! A person's word that they have looked through a chain up to a record. It is sealed in the activity chain.

use std::collections::HashMap;

use rusqlite::Connection;
use serde::Serialize;
use serde_json::json;
use tailproof_proof::Time;
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::report::Integrity;
use ts_rs::TS;

use crate::personal::one_line;
use crate::store::{self, chains, records};
use crate::writer::Writer;
use crate::{Problem, Result, Signer, Workspace};

pub(crate) const REVIEWED: &str = "reviewed";

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Review {
    /// The last record that it covers.
    pub seq: u64,
    pub reviewer: String,
    pub note: String,
    pub at: Time,
    /// How many of the operator's records have been sealed after that one.
    pub since: u64,
}

/// By chain: the review that reaches furthest, with the hash of the record that it ends at.
pub(crate) struct Reviews(HashMap<u32, (Review, String)>);

impl Reviews {
    pub(crate) fn load(db: &Connection) -> Result<Self> {
        let mut furthest: HashMap<u32, (Review, String)> = HashMap::new();
        for (entry, body) in records::of_type(db, ACTIVITY_CHAIN, REVIEWED)?.into_iter().rev() {
            let number = |name| body.fields.get(name)?.as_u64();
            let Some((chain, seq)) = number("chain").and_then(|chain| chain.try_into().ok()).zip(number("seq")) else {
                continue;
            };
            let [reviewer, note, hash] =
                ["reviewer", "note", "hash"].map(|name| body.text(name).unwrap_or_default().to_owned());
            if furthest.get(&chain).is_none_or(|(known, _)| known.seq <= seq) {
                furthest.insert(chain, (Review { seq, reviewer, note, at: entry.recorded_at, since: 0 }, hash));
            }
        }
        Ok(Self(furthest))
    }

    /// Nothing if the chain no longer has the record that was reviewed.
    pub(crate) fn of(&self, db: &Connection, chain: &chains::Chain) -> Result<Option<Review>> {
        let Some((review, hash)) = self.0.get(&chain.number) else { return Ok(None) };
        let is_there =
            records::get(db, chain.number, review.seq)?.is_some_and(|record| hex::encode(record.hash) == *hash);
        let sql = "SELECT count(*) FROM records WHERE chain = ? AND seq > ? AND type = 'chain_renamed'";
        let renames: u64 = store::value(db, sql, (chain.number, review.seq))?.unwrap_or(0);
        Ok(is_there.then(|| Review { since: chain.length.saturating_sub(review.seq + 1 + renames), ..review.clone() }))
    }
}

impl Workspace {
    /// Marks a chain as reviewed up to and including a record, or up to its last. Gives that record's number.
    pub fn mark_reviewed(
        &self,
        signer: &Signer,
        chain: u32,
        seq: Option<u64>,
        reviewer: &str,
        note: &str,
    ) -> Result<u64> {
        let (reviewer, chain) = (one_line("reviewer's name", reviewer)?, chains::get(&self.db, chain)?);
        let seq = seq.unwrap_or(chain.length.saturating_sub(1));
        if !chain.is_subject() || note.len() > 10_000 {
            return Err(Problem::input(
                "That cannot be marked as reviewed.",
                "Choose an aircraft, a person or the company, and keep the note to 10,000 characters.",
            ));
        }
        let record = self.record(chain.number, seq)?;
        if record.row.integrity != Integrity::Intact {
            return Err(Problem::damaged(format!("record #{seq} of {} cannot be relied on", chain.name)));
        }
        let mut writer = Writer::begin(self, signer)?;
        let hash = hex::encode(records::require(writer.db(), &chain, seq)?.hash);
        let fields = json!({ "chain": chain.number, "name": chain.name, "seq": seq, "hash": hash, "reviewer": reviewer, "note": note.trim() });
        writer.log(REVIEWED, fields)?;
        writer.commit().map(|()| seq)
    }
}
