//! Checkpoints and the chain heads that they sign.

use rusqlite::{Connection, Row};
use tailproof_proof::checkpoint::{Head, Note};
use tailproof_proof::{Sha3, Sha384};

use crate::{Problem, Result};

pub(crate) fn get(db: &Connection, size: u64) -> Result<Option<Note>> {
    let text = super::all(db, "SELECT note FROM checkpoints WHERE size = ?", [size], |row| super::bytes(row, 0))?.pop();
    let unreadable = |cause| Problem::damaged(format!("checkpoint {size} cannot be read ({cause})"));
    text.map(|text| Note::parse(&text).map_err(unreadable)).transpose()
}

pub(crate) fn require(db: &Connection, size: u64) -> Result<Note> {
    get(db, size)?.ok_or_else(|| Problem::damaged(format!("checkpoint {size} is missing")))
}

pub(crate) fn newest(db: &Connection) -> Result<Option<Note>> {
    super::value(db, "SELECT max(size) FROM checkpoints", [])?.map(|size| require(db, size)).transpose()
}

/// The size of the first checkpoint that covers the record at `index`.
pub(crate) fn first_covering(db: &Connection, index: u64) -> Result<Option<u64>> {
    super::value(db, "SELECT min(size) FROM checkpoints WHERE size > ?", [index])
}

/// The head of every chain that was open at a checkpoint, in order.
pub(crate) fn heads(db: &Connection, size: u64) -> Result<Vec<Head>> {
    let sql = "SELECT h.chain, h.length, h.hash, h.hash3 FROM chains c JOIN heads h ON h.chain = c.chain
               AND h.size = (SELECT max(size) FROM heads WHERE chain = c.chain AND size <= ?) ORDER BY h.chain";
    super::all(db, sql, [size], read_head)
}

/// `all` has the head of every chain, in order.
pub(crate) fn add(db: &Connection, size: u64, note: &str, all: &[Head]) -> Result<()> {
    let before = heads(db, size)?;
    db.execute("INSERT INTO checkpoints VALUES (?, ?)", (size, note))?;
    for head in all.iter().filter(|head| before.get(head.chain as usize) != Some(head)) {
        let row = (head.chain, size, head.length, head.hash.0, head.hash3.0);
        db.prepare_cached("INSERT INTO heads VALUES (?, ?, ?, ?, ?)")?.execute(row)?;
    }
    Ok(())
}

/// The heads that differ from those of the checkpoint before.
pub(crate) fn changed_heads(db: &Connection, size: u64) -> Result<Vec<Head>> {
    super::all(db, "SELECT chain, length, hash, hash3 FROM heads WHERE size = ?", [size], read_head)
}

/// How many records of a chain a checkpoint covers.
pub(crate) fn length_at(db: &Connection, chain: u32, size: u64) -> Result<u64> {
    let sql = "SELECT length FROM heads WHERE chain = ? AND size <= ? ORDER BY size DESC LIMIT 1";
    Ok(super::value(db, sql, (chain, size))?.unwrap_or(0))
}

/// An unreadable column becomes a value that no checkpoint signs.
fn read_head(row: &Row<'_>) -> rusqlite::Result<Head> {
    Ok(Head {
        chain: row.get(0).unwrap_or(u32::MAX),
        length: row.get(1).unwrap_or(0),
        hash: Sha384(row.get(2).unwrap_or([0; 48])),
        hash3: Sha3(row.get(3).unwrap_or([0; 32])),
    })
}
