//! Past imports and exports, from the activity chain.

use serde::Serialize;
use tailproof_proof::catalog::{self, ACTIVITY_CHAIN};
use tailproof_proof::record::Body;
use tailproof_proof::{Time, count};
use ts_rs::TS;

use crate::export::EXPORTED;
use crate::import::IMPORTED;
use crate::store::records;
use crate::{Result, Workspace};

const MOST_ITEMS: usize = 200;

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct HistoryItem {
    pub at: Time,
    pub user: String,
    pub file: String,
    pub detail: String,
}

fn number(body: &Body, field: &str) -> u64 {
    body.fields.get(field).and_then(serde_json::Value::as_u64).unwrap_or(0)
}

/// The counts that are not zero, each after a comma.
fn others(body: &Body, fields: &[(&str, &str)]) -> String {
    let counted = fields.iter().map(|(field, words)| (number(body, field), words)).filter(|(number, _)| *number > 0);
    counted.map(|(number, words)| format!(", {number} {words}")).collect()
}

impl Workspace {
    /// Newest first.
    pub fn import_history(&self) -> Result<Vec<HistoryItem>> {
        self.history(IMPORTED, |body| {
            let rest = others(
                body,
                &[("corrections", "correcting others"), ("duplicates", "already sealed"), ("rejected", "rejected")],
            );
            let label = body.text("type").map_or("Several types".to_owned(), catalog::label);
            let noun = if body.fields.get("kept") == Some(&false.into()) { "document" } else { "row" };
            format!("{label}: {} sealed{rest}", count(number(body, "added"), noun))
        })
    }

    /// Newest first.
    pub fn export_history(&self) -> Result<Vec<HistoryItem>> {
        self.history(EXPORTED, |body| {
            let unproven = if body.fields.get("timestamped") == Some(&true.into()) { "" } else { "; unproven" };
            format!(
                "{} disclosed{}{unproven}",
                count(number(body, "disclosed"), "record"),
                others(body, &[("withheld", "withheld")])
            )
        })
    }

    fn history(&self, action: &str, detail: impl Fn(&Body) -> String) -> Result<Vec<HistoryItem>> {
        let items =
            records::of_type(&self.db, ACTIVITY_CHAIN, action)?.into_iter().take(MOST_ITEMS).map(|(entry, body)| {
                let text = |field| body.text(field).unwrap_or_default().to_owned();
                HistoryItem { at: entry.recorded_at, user: text("user"), file: text("file"), detail: detail(&body) }
            });
        Ok(items.collect())
    }
}
