//! Past imports and exports, from the activity chain.

use serde::Serialize;
use tailproof_proof::Time;
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::record::Body;
use ts_rs::TS;

use super::wording;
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

impl Workspace {
    /// Newest first.
    pub fn import_history(&self) -> Result<Vec<HistoryItem>> {
        self.history(IMPORTED, wording::import)
    }

    /// Newest first.
    pub fn export_history(&self) -> Result<Vec<HistoryItem>> {
        self.history(EXPORTED, wording::export)
    }

    fn history(&self, action: &str, detail: impl Fn(&Body) -> String) -> Result<Vec<HistoryItem>> {
        let items =
            records::of_type(&self.db, ACTIVITY_CHAIN, action)?.into_iter().take(MOST_ITEMS).map(|(entry, body)| {
                let (user, file) =
                    (wording::user(&body).unwrap_or_default(), body.text("file").unwrap_or_default().to_owned());
                HistoryItem { at: entry.recorded_at, user, file, detail: detail(&body) }
            });
        Ok(items.collect())
    }
}
