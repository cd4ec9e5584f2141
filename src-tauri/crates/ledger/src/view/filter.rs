//! Narrows a timeline, and counts its records by month.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::Date;
use ts_rs::TS;

use super::TimelineOrder;
use super::coverage::Coverage;
use crate::cell::dates::typed_date;
use crate::search::{folded, searchable_text};
use crate::store::records::{self, Stored};
use crate::store::{self};
use crate::{Result, State, Workspace};

/// A record must meet all that is given.
#[derive(Debug, Clone, Default, PartialEq, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct TimelineFilter {
    #[serde(rename = "type")]
    pub record_type: String,
    pub from: String,
    pub to: String,
    pub state: Option<State>,
    /// Words, or parts of words, in any order.
    pub text: String,
    /// Only the records after this one.
    pub after: Option<u64>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct TimelineMonth {
    /// `YYYY-MM`.
    pub month: String,
    pub records: u64,
    /// Of its newest record, in the order of dates.
    pub offset: u64,
}

/// A record's number, and its date.
type Dated = (u64, Option<String>);

impl TimelineFilter {
    /// Each record that passes, in order; or nothing if there is nothing to narrow by.
    ///
    /// It reads the records themselves, so no index can hide one.
    pub(super) fn apply(
        &self,
        db: &Connection,
        chain: u32,
        order: TimelineOrder,
        coverage: &Coverage,
    ) -> Result<Option<Vec<Dated>>> {
        if *self == Self::default() {
            return Ok(None);
        }
        let (from, to, text) = (typed_date(&self.from)?, typed_date(&self.to)?, folded(&self.text));
        let is_in_range = |date: Option<Date>| {
            from.is_none_or(|from| date.is_some_and(|date| date.last_day() >= from.first_day()))
                && to.is_none_or(|to| date.is_some_and(|date| date.first_day() <= to.last_day()))
        };
        let has_words = |record: &Stored| {
            let own = record
                .parsed_entry()
                .zip(record.parsed_body())
                .map(|(entry, body)| folded(&searchable_text(&entry, &body)));
            own.is_some_and(|own| text.split_whitespace().all(|word| own.contains(word)))
        };
        let sql =
            format!("{} WHERE chain = ?1 AND seq > ?2 AND (?3 = '' OR type = ?3) ORDER BY seq DESC", records::SELECT);
        let after = self.after.map_or(-1, |seq| seq.min(i64::MAX as u64) as i64);
        let read = |row: &rusqlite::Row<'_>| {
            let (index, date) = (row.get(0).unwrap_or(u64::MAX), row.get::<_, Option<String>>(4).unwrap_or_default());
            let passes = is_in_range(date.as_ref().and_then(|date| date.parse().ok()))
                && self.state.is_none_or(|state| coverage.state(index) == state)
                && (text.trim().is_empty() || has_words(&Stored::read(row)?));
            Ok(passes.then(|| (row.get(2).unwrap_or(0), date)))
        };
        let mut found =
            Vec::from_iter(store::all(db, &sql, (chain, after, &self.record_type), read)?.into_iter().flatten());
        if order == TimelineOrder::Date {
            found.sort_by(|a, b| b.1.cmp(&a.1));
        }
        Ok(Some(found))
    }
}

impl Workspace {
    /// The months that have records, newest first.
    pub fn timeline_months(&self, chain: u32, filter: &TimelineFilter) -> Result<Vec<TimelineMonth>> {
        let db = store::snapshot(&self.db)?;
        let counts: Vec<(String, u64)> = match filter.apply(&db, chain, TimelineOrder::Date, &Coverage::load(&db)?)? {
            Some(found) => {
                let months = Vec::from_iter(found.iter().filter_map(|(_, date)| date.as_ref()?.get(..7)));
                months.chunk_by(|a, b| a == b).map(|same| (same[0].to_owned(), same.len() as u64)).collect()
            }
            None => {
                let sql = "SELECT substr(date, 1, 7), count(*) FROM records WHERE chain = ? AND date IS NOT NULL GROUP BY 1 ORDER BY 1 DESC";
                store::all(&db, sql, [chain], |row| Ok((row.get(0)?, row.get(1)?)))?
            }
        };
        let mut above = 0;
        let month = |(month, records)| {
            above += records;
            TimelineMonth { month, records, offset: above - records }
        };
        Ok(counts.into_iter().map(month).collect())
    }
}
