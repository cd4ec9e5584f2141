//! The tables around the evidence. They decide what is shown, so they could hide a record or show a false time.

use rusqlite::Connection;
use tailproof_proof::catalog::KEYS_CHAIN;
use tailproof_proof::report::{Break, CheckName};

use crate::store::tree::Tree;
use crate::store::{self, chains, checkpoints, records};
use crate::{Result, config};

/// Rows that nothing sealed accounts for.
pub(super) fn strays(db: &Connection) -> Result<Vec<Break>> {
    let first = |sql| store::value::<i64>(db, sql, []);
    let causes = [
        first("SELECT min(chain) FROM records WHERE chain NOT IN (SELECT chain FROM chains)")?
            .map(|chain| format!("chain {chain} is left out of the list of chains")),
        first("SELECT min(size) FROM heads WHERE size NOT IN (SELECT size FROM checkpoints)")?
            .map(|size| format!("checkpoint {size} is missing")),
        first("SELECT min(id) FROM anchors WHERE evidence IS NULL AND (time IS NOT NULL OR trusted OR gave_time)")?
            .map(|id| format!("anchor {id} is listed with a time, and has no evidence")),
    ];
    Ok(causes.into_iter().flatten().map(|cause| Break::new(CheckName::Store, cause)).collect())
}

/// Whether all else agrees with a log of `size` records, which have been checked one by one. Records that were cut
/// from the end are in no batch, so only this notices them.
pub(super) fn agree(db: &Connection, size: u64) -> Result<bool> {
    let listed = chains::all(db)?;
    for chain in &listed {
        let last: Option<u64> = store::value(db, "SELECT max(seq) FROM records WHERE chain = ?", [chain.number])?;
        let sql = "SELECT max(seq) FROM records WHERE chain = ? AND type = 'chain_renamed'";
        let naming = records::get(db, chain.number, store::value(db, sql, [chain.number])?.unwrap_or(0))?;
        let is_named = naming.and_then(|record| record.parsed_body()).is_some_and(|body| {
            body.text("name") == Some(&chain.name) && body.text("kind").is_none_or(|kind| kind == chain.kind.as_str())
        });
        if last.map(|seq| seq + 1) != Some(chain.length) || !(is_named || chain.number == KEYS_CHAIN) {
            return Ok(false);
        }
    }
    Ok(checkpoints::first_covering(db, size)?.is_none()
        && Tree::new(db).size()? == size
        && strays(db)?.is_empty()
        && config::changed_setting(db)?.is_none())
}
