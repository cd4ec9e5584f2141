//! The list of chains. It is derived from their first records, and `verify` holds it to them.

use rusqlite::Connection;
use tailproof_proof::catalog::ChainKind;

use crate::Result;

#[derive(Debug, Clone)]
pub(crate) struct Chain {
    pub(crate) number: u32,
    pub(crate) kind: ChainKind,
    pub(crate) name: String,
    pub(crate) length: u64,
}

impl Chain {
    /// Whether it holds the operator's records, and not the workspace's own.
    pub(crate) fn is_subject(&self) -> bool {
        !matches!(self.kind, ChainKind::Keys | ChainKind::Activity)
    }
}

pub(crate) fn all(db: &Connection) -> Result<Vec<Chain>> {
    super::all(db, "SELECT chain, kind, name, length FROM chains ORDER BY chain", [], read)
}

fn read(row: &rusqlite::Row<'_>) -> rusqlite::Result<Chain> {
    let kind = ChainKind::named(&row.get::<_, String>(1)?).unwrap_or(ChainKind::Company);
    Ok(Chain { number: row.get(0)?, kind, name: row.get(2)?, length: row.get(3)? })
}

pub(crate) fn get(db: &Connection, number: u32) -> Result<Chain> {
    let missing = || crate::Problem::input(format!("There is no chain {number}."), "Choose a chain of this workspace.");
    super::all(db, "SELECT chain, kind, name, length FROM chains WHERE chain = ?", [number], read)?
        .pop()
        .ok_or_else(missing)
}
