//! Named values that belong to the workspace. None of them is evidence.

use rusqlite::Connection;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Problem, Result};

pub(crate) const WORKSPACE: &str = "workspace";
/// The public half of the key that signs now.
pub(crate) const KEY: &str = "key";
pub(crate) const KEY_STORE: &str = "key_store";
pub(crate) const ANCHORING_ALLOWED: &str = "anchoring_allowed";
pub(crate) const ANCHORING: &str = "anchoring";
pub(crate) const EVM: &str = "evm";
pub(crate) const CROSS_CHECK: &str = "cross_check";
pub(crate) const CLOCK_CONFIRMED: &str = "clock_confirmed";
pub(crate) const LAST_BACKUP: &str = "last_backup";
pub(crate) const BACKUP_SCHEDULE: &str = "backup_schedule";
pub(crate) const MIRROR: &str = "mirror";
pub(crate) const LAST_SYNC: &str = "last_sync";
pub(crate) const IS_A_COPY: &str = "is_a_copy";
/// The sealed digests of the settings that did not come back with their records.
pub(crate) const DROPPED: &str = "dropped_settings";
pub(crate) const LAST_VERIFICATION: &str = "last_verification";

pub(crate) fn get<T: DeserializeOwned>(db: &Connection, name: &str) -> Result<Option<T>> {
    let text: Option<String> = super::value(db, "SELECT value FROM settings WHERE name = ?", [name])?;
    Ok(text.and_then(|text| serde_json::from_str(&text).ok()))
}

pub(crate) fn require<T: DeserializeOwned>(db: &Connection, name: &str) -> Result<T> {
    get(db, name)?.ok_or_else(|| Problem::damaged(format!("the setting {name:?} is missing")))
}

pub(crate) fn set(db: &Connection, name: &str, value: impl Serialize) -> Result<()> {
    db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", [name, &serde_json::json!(value).to_string()])?;
    Ok(())
}
