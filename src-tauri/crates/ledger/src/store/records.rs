//! Records as they are stored.

use rusqlite::{Connection, Row};
use tailproof_proof::Sha384;
use tailproof_proof::audit::{Examined, Sealed};
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::record::{Body, Entry};

use super::bytes;
use super::chains::Chain;
use crate::{Problem, Result};

/// The start of a query whose rows [`Stored::read`] takes.
pub(crate) const SELECT: &str =
    "SELECT idx, chain, seq, type, date, supersedes, hash, hash3, signature, entry, body FROM records";

/// A canonical body starts with its attachments.
pub(crate) const HAS_ATTACHMENTS: &str = r#"body GLOB '{"attachments":[[]{*'"#;
/// For a query whose table is named `own`: nothing supersedes the record.
pub(crate) const STANDS: &str = "NOT EXISTS (SELECT 1 FROM records WHERE chain = own.chain AND supersedes = own.seq)";

/// A row of `records`. Nothing in it can be believed until it is examined.
pub(crate) struct Stored {
    pub(crate) index: u64,
    pub(crate) chain: u32,
    pub(crate) seq: u64,
    record_type: Vec<u8>,
    date: Vec<u8>,
    supersedes: Option<i64>,
    pub(crate) hash: Vec<u8>,
    pub(crate) hash3: Vec<u8>,
    pub(crate) signature: Vec<u8>,
    pub(crate) entry: Vec<u8>,
    pub(crate) body: Vec<u8>,
}

impl Stored {
    pub(crate) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        // A number that is out of range becomes one that no record has, and so fails a check.
        Ok(Self {
            index: row.get(0).unwrap_or(u64::MAX),
            chain: row.get(1).unwrap_or(u32::MAX),
            seq: row.get(2).unwrap_or(u64::MAX),
            record_type: bytes(row, 3)?,
            date: bytes(row, 4)?,
            supersedes: row.get(5).unwrap_or(Some(-1)),
            hash: bytes(row, 6)?,
            hash3: bytes(row, 7)?,
            signature: bytes(row, 8)?,
            entry: bytes(row, 9)?,
            body: bytes(row, 10)?,
        })
    }

    pub(crate) fn examine(&self, leaf: Option<Sha384>) -> Examined {
        Examined::stored(self.index, self.chain, &self.sealed(), leaf)
    }

    /// As [`Stored::examine`] for each, with their signatures checked together.
    pub(crate) fn examine_all(records: &[Self], leaf: impl Fn(u64) -> Option<Sha384>) -> Vec<Examined> {
        let mut examined = Vec::from_iter(
            records
                .iter()
                .map(|record| Examined::unchecked(record.index, record.chain, &record.sealed(), leaf(record.index))),
        );
        Examined::check_signatures(&mut examined);
        examined
    }

    fn sealed(&self) -> Sealed<'_> {
        let Self { entry, body, hash, hash3, signature, .. } = self;
        Sealed { entry, body, hash, hash3, signature }
    }

    /// Whether the columns that list and sort the record say what its entry says. If not, it could be hidden.
    pub(crate) fn is_filed_as(&self, entry: &Entry) -> bool {
        (self.chain, self.seq) == (entry.chain, entry.seq)
            && self.record_type == entry.record_type.as_bytes()
            && self.date == entry.date.map(|date| date.to_string()).unwrap_or_default().as_bytes()
            && self.supersedes == entry.supersedes.map(|seq| seq as i64)
    }

    pub(crate) fn parsed_entry(&self) -> Option<Entry> {
        serde_json::from_slice(&self.entry).ok()
    }

    pub(crate) fn parsed_body(&self) -> Option<Body> {
        tailproof_proof::json::parse(&self.body).and_then(Body::from_json).ok()
    }

    pub(crate) fn parsed(&self, chain: &Chain) -> Result<(Entry, Body)> {
        let unreadable = || Problem::damaged(format!("record #{} of {} cannot be read", self.seq, chain.name));
        self.parsed_entry().zip(self.parsed_body()).ok_or_else(unreadable)
    }

    pub(crate) fn link(&self) -> Option<tailproof_proof::record::Link> {
        let (hash, hash3) = (self.hash.as_slice().try_into().ok()?, self.hash3.as_slice().try_into().ok()?);
        Some(tailproof_proof::record::Link { hash: Sha384(hash), hash3: tailproof_proof::Sha3(hash3) })
    }
}

pub(crate) fn get(db: &Connection, chain: u32, seq: u64) -> Result<Option<Stored>> {
    Ok(super::all(db, &format!("{SELECT} WHERE chain = ? AND seq = ?"), (chain, seq), Stored::read)?.pop())
}

pub(crate) fn require(db: &Connection, chain: &Chain, seq: u64) -> Result<Stored> {
    let absent =
        || Problem::input(format!("{} has no record #{seq}.", chain.name), "Look for its number on the timeline.");
    get(db, chain.number, seq.min(i64::MAX as u64))?.ok_or_else(absent)
}

pub(crate) fn superseded_by(db: &Connection, chain: u32, seq: u64) -> Result<Option<u64>> {
    // Without the plus, SQLite walks the whole chain in search of the least.
    super::value(db, "SELECT min(+seq) FROM records WHERE chain = ? AND supersedes = ?", (chain, seq))
}

/// Shows `take` the first `length` records of a chain, in order.
pub(crate) fn each<E: From<Problem>>(
    db: &Connection,
    chain: u32,
    length: u64,
    mut take: impl FnMut(Stored) -> Result<(), E>,
) -> Result<(), E> {
    let failed = Problem::from;
    let mut query = db.prepare_cached(&format!("{SELECT} WHERE chain = ? AND seq < ? ORDER BY seq")).map_err(failed)?;
    query.query_map((chain, length), Stored::read).map_err(failed)?.try_for_each(|record| take(record.map_err(failed)?))
}

/// The records of one type in one chain, newest first.
pub(crate) fn of_type(db: &Connection, chain: u32, record_type: &str) -> Result<Vec<(Entry, Body)>> {
    let sql = format!("{SELECT} WHERE chain = ? AND type = ? ORDER BY seq DESC");
    let records = super::all(db, &sql, (chain, record_type), Stored::read)?;
    Ok(records.iter().filter_map(|record| record.parsed_entry().zip(record.parsed_body())).collect())
}

pub(crate) fn log_size(db: &Connection) -> Result<u64> {
    Ok(super::value(db, "SELECT max(idx) + 1 FROM records", [])?.unwrap_or(0))
}

/// The index of the newest record that needs a timestamp. Activity does not: every export is logged after it is
/// made, so a workspace could never be fully timestamped if it did.
pub(crate) fn newest_needing_time(db: &Connection) -> Result<u64> {
    let sql = "SELECT idx FROM records WHERE chain != ? ORDER BY idx DESC LIMIT 1";
    Ok(super::value(db, sql, [ACTIVITY_CHAIN])?.unwrap_or(0))
}

/// `texts` are the entry's and the body's, and `subtrees` are those that its leaf completes.
pub(crate) fn add(
    db: &Connection,
    index: u64,
    entry: &Entry,
    [text, body]: [&str; 2],
    link: tailproof_proof::record::Link,
    signature: &tailproof_proof::Signature,
    subtrees: &[Sha384],
) -> Result<()> {
    let (Entry { chain, seq, record_type, supersedes, .. }, date) = (entry, entry.date.map(|date| date.to_string()));
    let row = (index, chain, seq, record_type, date, supersedes, link.hash.0, link.hash3.0, signature.0, text, body);
    db.prepare_cached("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?.execute(row)?;
    db.prepare_cached("INSERT INTO tree VALUES (?, ?)")?.execute((index, super::tree::pack(subtrees)))?;
    Ok(())
}
