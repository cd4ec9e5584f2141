//! The closed periods that an archive still lacks.

use std::collections::BTreeMap;

use jiff::ToSpan;
use serde::{Deserialize, Serialize};
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::report::Verdict;
use tailproof_proof::{Date, Sha384};
use ts_rs::TS;

use crate::export::ExportRequest;
use crate::store::{self, chains, records};
use crate::writer::Writer;
use crate::{Result, Signer, Workspace};

/// The type of the activity record that each bundle in an archive leaves.
pub(crate) const ARCHIVED: &str = "archived";

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Period {
    Year,
    Quarter,
    Month,
}

#[derive(Debug, Clone, Serialize, TS)]
pub struct Archived {
    /// Such as `2025`, `2025-Q3` or `2025-07`.
    pub period: String,
    pub destination: String,
    /// Its name there.
    pub file: String,
    pub sha384: Sha384,
    /// In bytes.
    pub size: u64,
    pub records: u64,
    pub checkpoint: u64,
    /// Of the bundle as it was read back.
    pub verdict: Verdict,
    /// It has every attachment.
    pub complete: bool,
}

impl Period {
    /// The name, and the first and last days, of the one that has this day.
    fn around(self, day: jiff::civil::Date) -> (String, [jiff::civil::Date; 2]) {
        let (year, month) = (day.year(), day.month());
        let (name, months) = match self {
            Self::Year => (format!("{year:04}"), 12),
            Self::Quarter => (format!("{year:04}-Q{}", (month + 2) / 3), 3),
            Self::Month => (format!("{year:04}-{month:02}"), 1),
        };
        let first = day.first_of_month().saturating_sub(((month - 1) % months).months());
        (name, [first, first.saturating_add((months - 1).months()).last_of_month()])
    }
}

impl Workspace {
    /// The periods that have ended and have records that no bundle at `destination` has, oldest first, each with its
    /// name and the export that holds all of it.
    pub fn periods_to_archive(&self, period: Period, destination: &str) -> Result<Vec<(String, ExportRequest)>> {
        let db = store::snapshot(&self.db)?;
        // A record counts in the month of its event, or else of its sealing, and a correction also in those of all before it.
        let sql = "WITH RECURSIVE family (chain, seq, newest) AS (
                       SELECT chain, supersedes, idx FROM records WHERE supersedes IS NOT NULL UNION
                       SELECT chain, supersedes, newest FROM family JOIN records USING (chain, seq) WHERE supersedes IS NOT NULL
                   ) SELECT substr(coalesce(date, entry ->> 'recordedAt'), 1, 7), max(newest) FROM (
                       SELECT date, iif(date IS NULL, entry) AS entry, idx AS newest FROM records WHERE chain > 1 AND seq > 0 AND type != 'chain_renamed' UNION ALL
                       SELECT date, entry, newest FROM family JOIN records USING (chain, seq)
                   ) GROUP BY 1";
        let mut periods = BTreeMap::new();
        for (month, index) in store::all(&db, sql, [], |row| Ok((row.get::<_, String>(0)?, row.get::<_, u64>(1)?)))? {
            let Ok(month) = month.parse::<Date>() else { continue };
            let newest = periods.entry(period.around(month.first_day())).or_default();
            *newest = index.max(*newest);
        }
        let (earlier, today) = (records::of_type(&db, ACTIVITY_CHAIN, ARCHIVED)?, crate::now().in_utc().date());
        let files = self.files().list().count() as u64;
        let is_there = |name: &str, newest: u64| {
            let own = earlier
                .iter()
                .filter(|(_, body)| [body.text("period"), body.text("destination")] == [Some(name), Some(destination)]);
            // One that lacked an attachment is written again once the workspace has gained a file.
            let own = own.filter(|(_, body)| {
                body.fields.get("keptFiles").and_then(|then| then.as_u64()).is_none_or(|then| then >= files)
            });
            own.filter_map(|(_, body)| body.fields.get("checkpoint")?.as_u64()).any(|size| size > newest)
        };
        periods.retain(|(name, [_, last]), newest| *last < today && !is_there(name, *newest));
        let chains =
            Vec::from_iter(chains::all(&db)?.iter().filter(|chain| chain.is_subject()).map(|chain| chain.number));
        let request = |days: [jiff::civil::Date; 2]| {
            let [from, to] = days.map(|day| Some(day.to_string()));
            ExportRequest { chains: chains.clone(), types: Vec::new(), safety_reports: true, originals: true, from, to }
        };
        Ok(periods.into_keys().map(|(name, days)| (name, request(days))).collect())
    }

    pub fn note_archived(&self, signer: &Signer, archived: &Archived) -> Result<()> {
        let mut writer = Writer::begin(self, signer)?;
        let mut fields = serde_json::json!(archived);
        if !archived.complete {
            fields["keptFiles"] = self.files().list().count().into();
        }
        writer.log(ARCHIVED, fields)?;
        writer.commit()
    }
}
