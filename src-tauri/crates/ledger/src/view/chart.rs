//! The fleet's records by month and state.

use jiff::ToSpan;
use serde::Serialize;
use ts_rs::TS;

use super::StateCounts;
use super::coverage::Coverage;
use crate::store::{self, chains};
use crate::{Result, Workspace};

const MONTHS: i32 = 24;

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct FleetMonth {
    /// `YYYY-MM`.
    pub month: String,
    pub states: StateCounts,
}

impl Workspace {
    /// By event date: the two years up to the newest record that is not in the future, oldest first.
    pub fn fleet_months(&self) -> Result<Vec<FleetMonth>> {
        let db = store::snapshot(&self.db)?;
        let (coverage, today) = (Coverage::load(&db)?, crate::now().in_utc().date().to_string());
        let (chains, mut newest) =
            (Vec::from_iter(chains::all(&db)?.into_iter().filter(chains::Chain::is_subject)), None);
        for chain in &chains {
            let sql = "SELECT date FROM records WHERE chain = ? AND date <= ? AND type != 'chain_renamed' ORDER BY date DESC LIMIT 1";
            newest = newest.max(store::value::<String>(&db, sql, (chain.number, &today))?);
        }
        let Some(last) = newest.and_then(|date| date.parse::<tailproof_proof::Date>().ok()) else {
            return Ok(Vec::new());
        };
        let month = |back: i32| last.first_day().saturating_sub(back.months()).strftime("%Y-%m").to_string();
        let mut months = Vec::from_iter(
            (0..MONTHS).rev().map(|back| FleetMonth { month: month(back), states: StateCounts::default() }),
        );

        let sql = "SELECT substr(date, 1, 7), idx FROM records WHERE chain = ?1 AND date >= ?2
                   AND seq NOT IN (SELECT seq FROM records WHERE chain = ?1 AND type = 'chain_renamed')";
        let (mut query, first) = (db.prepare(sql)?, month(MONTHS - 1));
        for chain in &chains {
            let mut rows = query.query((chain.number, &first))?;
            while let Some(row) = rows.next()? {
                let written = row.get_ref(0)?.as_str().unwrap_or_default();
                if let Ok(place) = months.binary_search_by(|known| known.month.as_str().cmp(written)) {
                    *months[place].states.slot(coverage.state(row.get(1).unwrap_or(u64::MAX))) += 1;
                }
            }
        }
        Ok(months)
    }
}
