//! Tamper alerts. One outlasts the alteration that raised it, so putting the bytes back does not hide it.

use rusqlite::Connection;
use serde::Serialize;
use serde_json::json;
use tailproof_proof::Time;
use tailproof_proof::report::Break;
use ts_rs::TS;

use crate::store;
use crate::verify::Verification;
use crate::writer::Writer;
use crate::{Problem, Result, Signer, Workspace};

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Alert {
    pub id: u64,
    pub at: Option<Time>,
    pub message: String,
    /// The last verification still found the alteration.
    pub standing: bool,
    pub acknowledged: bool,
}

pub(crate) fn raise(db: &Connection, breaks: &[Break], at: Time) -> Result<()> {
    let sql = "INSERT INTO alerts (at, message) SELECT ?1, ?2
               WHERE NOT EXISTS (SELECT 1 FROM alerts WHERE message = ?2 AND NOT acknowledged)";
    breaks.iter().try_for_each(|found| db.execute(sql, (at.to_string(), &found.message)).map(drop))?;
    Ok(())
}

/// The unacknowledged alerts whose alteration the last verification no longer found.
pub(crate) fn past(db: &Connection, last: Option<&Verification>) -> Result<Vec<Alert>> {
    Ok(all(db, last)?.into_iter().filter(|alert| !alert.acknowledged && !alert.standing).collect())
}

fn all(db: &Connection, last: Option<&Verification>) -> Result<Vec<Alert>> {
    store::all(db, "SELECT id, at, message, acknowledged FROM alerts ORDER BY id", [], |row| {
        let (message, acknowledged): (String, bool) = (row.get(2)?, row.get(3)?);
        let standing = !acknowledged && last.iter().flat_map(|last| &last.breaks).any(|found| found.message == message);
        Ok(Alert { id: row.get(0)?, at: store::time(row, 1)?, message, standing, acknowledged })
    })
}

impl Workspace {
    /// Every alert that was ever raised, oldest first.
    pub fn alerts(&self) -> Result<Vec<Alert>> {
        all(&self.db, Verification::last(&self.db)?.as_ref())
    }

    /// The alerts that the desktop has not been told of. Each is given once.
    pub fn announce_alerts(&self) -> Result<Vec<String>> {
        if store::value::<bool>(&self.db, "SELECT 1 FROM alerts WHERE NOT announced", [])?.is_none() {
            return Ok(Vec::new());
        }
        store::all(&self.db, "UPDATE alerts SET announced = 1 WHERE NOT announced RETURNING message", [], |row| {
            row.get(0)
        })
    }

    /// Puts an alert out of view, and seals that. One whose alteration is still there cannot be.
    pub fn acknowledge_alert(&self, signer: &Signer, id: u64) -> Result<()> {
        let mut writer = Writer::begin(self, signer)?;
        let alert =
            past(writer.db(), Verification::last(writer.db())?.as_ref())?.into_iter().find(|alert| alert.id == id);
        let remedy = "An alert can be acknowledged once, and only after a verification finds the alteration gone.";
        let alert = alert.ok_or_else(|| Problem::input(format!("Alert {id} cannot be acknowledged."), remedy))?;
        writer.db().execute("UPDATE alerts SET acknowledged = 1 WHERE id = ?", [id])?;
        writer.log("alert_acknowledged", json!({ "alert": alert.message, "raisedAt": alert.at }))?;
        writer.commit()
    }
}
