//! The database: how it is opened and migrated, and the queries that more than one job needs.

pub(crate) mod chains;
pub(crate) mod checkpoints;
pub(crate) mod records;
pub(crate) mod settings;
pub(crate) mod tree;

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags, Row, Transaction, TransactionBehavior};
use rusqlite_migration::{M, Migrations};

use crate::{Problem, ProblemCode, Result};

/// "TLPF", in the file's header.
const APPLICATION_ID: i32 = 0x544c_5046;
/// A released migration is never edited. Add one.
const MIGRATIONS: &[M<'_>] = &[M::up(include_str!("migrations/001_workspace.sql"))];

/// Lays out a new database in an empty file.
pub(crate) fn create(path: &Path) -> Result<Connection> {
    let db = connect(path)?;
    db.pragma_update(None, "application_id", APPLICATION_ID)?;
    db.pragma_update(None, "journal_mode", "WAL")?;
    prepare(db, 0)
}

/// Opens a database that exists. Nothing is written until it is known to be ours, and not from a later version.
pub(crate) fn open(path: &Path) -> Result<Connection> {
    let db = connect(path)?;
    let header = |name| db.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    if header("application_id")? != APPLICATION_ID {
        let message = format!("{} is not a Tailproof database.", path.display());
        return Err(Problem::new(ProblemCode::NoWorkspace, message, "Choose the workspace's own folder."));
    }
    let version = header("user_version")?.unsigned_abs() as usize;
    if version > MIGRATIONS.len() {
        let message =
            format!("{} was written by a newer version of Tailproof, and was left untouched.", path.display());
        return Err(Problem::new(ProblemCode::NewerFormat, message, "Update Tailproof to open it."));
    }
    prepare(db, version)
}

fn connect(path: &Path) -> Result<Connection> {
    let db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    db.busy_timeout(Duration::from_secs(60))?;
    Ok(db)
}

fn prepare(mut db: Connection, version: usize) -> Result<Connection> {
    // A checkpoint may be anchored as soon as it is committed. If a power cut then took it back, the anchor
    // would look like proof of a forgery. So every commit reaches the disk.
    db.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF;
         PRAGMA cache_size = -65536;",
    )?;
    db.set_prepared_statement_cache_capacity(64);
    if version < MIGRATIONS.len() {
        Migrations::from_slice(MIGRATIONS).to_latest(&mut db).map_err(|error| {
            let message = format!("The workspace could not be brought up to this version: {error}.");
            Problem::new(
                ProblemCode::Storage,
                message,
                "Nothing was changed. Check the disk's free space, and try again.",
            )
        })?;
    }
    Ok(db)
}

pub(crate) fn set_read_only(db: &Connection, is_read_only: bool) -> Result<()> {
    Ok(db.pragma_update(None, "query_only", is_read_only)?)
}

/// Takes the one write lock at once, so that what is read inside cannot be stale by the commit.
pub(crate) fn write(db: &Connection) -> Result<Transaction<'_>> {
    Ok(Transaction::new_unchecked(db, TransactionBehavior::Immediate)?)
}

/// One unchanging view of the database, while others go on writing.
pub(crate) fn snapshot(db: &Connection) -> Result<Transaction<'_>> {
    Ok(Transaction::new_unchecked(db, TransactionBehavior::Deferred)?)
}

/// Every row of a query.
pub(crate) fn all<T>(
    db: &Connection,
    sql: &str,
    parameters: impl rusqlite::Params,
    read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
) -> Result<Vec<T>> {
    Ok(db.prepare_cached(sql)?.query_map(parameters, read)?.collect::<Result<_, _>>()?)
}

/// The first column of a query's first row, if there is one and it is not null.
pub(crate) fn value<T: rusqlite::types::FromSql>(
    db: &Connection,
    sql: &str,
    parameters: impl rusqlite::Params,
) -> Result<Option<T>> {
    Ok(db.prepare_cached(sql)?.query(parameters)?.next()?.map(|row| row.get::<_, Option<T>>(0)).transpose()?.flatten())
}

/// A text or blob column, whatever has been put in it. Tampered bytes must reach the verifier, and not stop it.
pub(crate) fn bytes(row: &Row<'_>, column: usize) -> rusqlite::Result<Vec<u8>> {
    Ok(row.get_ref(column)?.as_bytes().unwrap_or_default().to_vec())
}

pub(crate) fn time(row: &Row<'_>, column: usize) -> rusqlite::Result<Option<tailproof_proof::Time>> {
    Ok(row.get::<_, Option<String>>(column)?.and_then(|time| time.parse().ok()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commits_are_durable_and_sqlite_is_past_its_wal_race() {
        let file = tempfile::NamedTempFile::new().unwrap();
        drop(create(file.path()).unwrap());
        let db = open(file.path()).unwrap();
        assert_eq!(value(&db, "PRAGMA journal_mode", []).unwrap(), Some("wal".to_owned()));
        for (pragma, expected) in [("synchronous", 2), ("fullfsync", 1), ("foreign_keys", 1)] {
            assert_eq!(value(&db, &format!("PRAGMA {pragma}"), []).unwrap(), Some(expected), "{pragma}");
        }
        assert_eq!(
            value(&db, "SELECT count(*) FROM pragma_table_list WHERE NOT strict AND name NOT LIKE 'sqlite%'", [])
                .unwrap(),
            Some(0)
        );
        assert!(rusqlite::version_number() >= 3_051_003);
    }
}
