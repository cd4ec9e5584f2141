//! One page of a chain, newest first.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::audit::Examined;
use tailproof_proof::catalog;
use tailproof_proof::report::{Break, CheckName, Integrity};
use tailproof_proof::{Date, Time};
use ts_rs::TS;

use super::coverage::Coverage;
use super::{ChainSummary, TimelineFilter, wording};
use crate::review_marks::Reviews;
use crate::store::chains::{self, Chain};
use crate::store::records::{self, Stored};
use crate::store::tree::Tree;
use crate::store::{self, checkpoints};
use crate::verify::Verification;
use crate::{Result, State, Workspace};

const MOST_ROWS: u64 = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum TimelineOrder {
    Date,
    Sealed,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TimelinePage {
    pub chain: ChainSummary,
    pub total: u64,
    pub offset: u64,
    pub rows: Vec<TimelineRow>,
    /// The offset of the row where the break starts.
    pub break_at: Option<u64>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TimelineRow {
    pub seq: u64,
    #[serde(rename = "type")]
    pub record_type: String,
    pub label: String,
    pub date: Option<Date>,
    pub recorded_at: Option<Time>,
    pub summary: String,
    pub system: bool,
    /// The record is gone, and this row stands where it was.
    pub missing: bool,
    pub supersedes: Option<u64>,
    pub superseded_by: Option<u64>,
    pub attachments: usize,
    /// In the activity chain: who did it.
    pub user: Option<String>,
    pub state: State,
    pub proven_at: Option<Time>,
    pub integrity: Integrity,
    /// In sealing order only: the first checkpoint that ends this chain at this record.
    pub checkpoint: Option<CheckpointMark>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CheckpointMark {
    pub size: u64,
    pub time: Time,
    pub proven_at: Option<Time>,
    pub witnesses: Vec<String>,
    pub state: State,
}

/// Reads records of one chain, and gathers every break that bears on them.
pub(super) struct ChainReader<'a> {
    db: &'a Connection,
    pub(super) chain: Chain,
    pub(super) coverage: Coverage,
    last: Option<Verification>,
    breaks: Vec<Break>,
}

impl<'a> ChainReader<'a> {
    pub(super) fn new(db: &'a Connection, chain: u32) -> Result<Self> {
        let last = Verification::last(db)?;
        let breaks = last.iter().flat_map(|last| last.breaks.clone()).collect();
        Ok(Self { db, chain: chains::get(db, chain)?, coverage: Coverage::load(db)?, last, breaks })
    }

    /// Reads a record and checks its own seals.
    pub(super) fn read(&mut self, seq: u64) -> Result<Option<(Stored, Examined)>> {
        let Some(stored) = records::get(self.db, self.chain.number, seq)? else { return Ok(None) };
        let examined = stored.examine(Tree::new(self.db).leaf(stored.index));
        let before = seq.checked_sub(1).map(|before| records::get(self.db, self.chain.number, before)).transpose()?;
        let misfiled = examined.entry().is_some_and(|entry| !stored.is_filed_as(entry));
        let found = match before {
            Some(None) => Some((seq - 1, Break::new(CheckName::Sequence, "it is missing"))),
            _ => (examined.fault(before.flatten().and_then(|before| before.link()).as_ref()))
                .or_else(|| {
                    misfiled.then(|| Break::new(CheckName::Store, "the database files it otherwise than it was sealed"))
                })
                .map(|found| (seq, found)),
        };
        self.breaks.extend(found.map(|(seq, found)| found.at(self.chain.number, seq).worded(Some(&self.chain.name))));
        Ok(Some((stored, examined)))
    }

    /// The chain's own earliest break, or else one that puts it in doubt.
    pub(super) fn first_break(&self) -> Option<&Break> {
        let own = self.breaks.iter().filter(|found| found.chain == Some(self.chain.number) && found.seq.is_some());
        own.min_by_key(|found| found.seq)
            .or_else(|| self.breaks.iter().find(|found| found.casts_doubt_on(self.chain.number)))
    }

    fn break_seq(&self) -> Option<u64> {
        self.first_break().filter(|found| found.chain == Some(self.chain.number))?.seq
    }

    /// Call this once all the records of the page have been read, so that it knows every break.
    pub(super) fn row(&self, seq: u64, record: Option<&(Stored, Examined)>) -> Result<TimelineRow> {
        let entry = record.and_then(|(_, examined)| examined.entry());
        let body = record.and_then(|(_, examined)| examined.body());
        let record_type = entry.map_or("", |entry| &entry.record_type);
        let integrity = Integrity::of(self.chain.number, seq, &self.breaks);
        // A timestamp says nothing for a record that may not be the one that was stamped.
        let index = record.map(|(stored, _)| stored.index).filter(|_| integrity == Integrity::Intact);
        Ok(TimelineRow {
            seq,
            record_type: record_type.to_owned(),
            label: entry.map_or_else(
                || if record.is_some() { "Unreadable record" } else { "Missing record" }.to_owned(),
                |_| catalog::label(record_type),
            ),
            date: entry.and_then(|entry| entry.date),
            recorded_at: entry.map(|entry| entry.recorded_at),
            summary: match record {
                None => "This record is no longer in the database.".to_owned(),
                Some(_) => entry.zip(body).map(|(entry, body)| wording::summary(entry, body)).unwrap_or_default(),
            },
            system: catalog::is_system(record_type),
            missing: record.is_none(),
            supersedes: entry.and_then(|entry| entry.supersedes),
            superseded_by: records::superseded_by(self.db, self.chain.number, seq)?,
            attachments: body.map_or(0, |body| body.attachments.len()),
            user: body.filter(|_| self.chain.number == catalog::ACTIVITY_CHAIN).and_then(wording::user),
            state: index.map_or(State::Failed, |index| self.coverage.state(index)),
            proven_at: index.and_then(|index| self.coverage.proven_at(index)),
            integrity,
            checkpoint: None,
        })
    }

    fn mark(&self, seq: u64) -> Result<Option<CheckpointMark>> {
        let size = store::value(
            self.db,
            "SELECT min(size) FROM heads WHERE chain = ? AND length = ?",
            (self.chain.number, seq + 1),
        )?;
        let Some(note) = size.and_then(|size| checkpoints::get(self.db, size).ok().flatten()) else { return Ok(None) };
        let (size, earliest) = (note.checkpoint.size, self.coverage.earliest(note.checkpoint.size - 1));
        Ok(Some(CheckpointMark {
            size,
            time: note.checkpoint.time,
            proven_at: earliest.and_then(|anchor| anchor.time),
            witnesses: earliest.map(|anchor| self.coverage.witnesses(anchor.size)).unwrap_or_default(),
            state: self.coverage.state(size - 1),
        }))
    }
}

/// The rows for records of any chains, each with its chain's name.
pub(crate) fn timeline_rows(db: &Connection, places: &[(u32, u64)]) -> Result<Vec<(String, TimelineRow)>> {
    let Some((first, _)) = places.first() else { return Ok(Vec::new()) };
    let mut reader = ChainReader::new(db, *first)?;
    let row = |(chain, seq): &(u32, u64)| {
        reader.chain = chains::get(db, *chain)?;
        let record = reader.read(*seq)?;
        Ok((reader.chain.name.clone(), reader.row(*seq, record.as_ref())?))
    };
    places.iter().map(row).collect()
}

impl Workspace {
    pub fn timeline(&self, chain: u32, order: TimelineOrder, offset: u64, limit: u64) -> Result<TimelinePage> {
        self.filtered_timeline(chain, order, &TimelineFilter::default(), offset, limit)
    }

    pub fn filtered_timeline(
        &self,
        chain: u32,
        order: TimelineOrder,
        filter: &TimelineFilter,
        offset: u64,
        limit: u64,
    ) -> Result<TimelinePage> {
        let (offset, limit) = (offset.min(i64::MAX as u64), limit.min(MOST_ROWS));
        let db = store::snapshot(&self.db)?;
        let mut reader = ChainReader::new(&db, chain)?;
        // If the record where the break starts is gone, a row stands in for it, dated like the record before.
        let gone = match reader.break_seq() {
            Some(seq) if records::get(&db, chain, seq)?.is_none() => Some(seq),
            _ => None,
        };
        let listed = "SELECT seq, date FROM records WHERE chain = ?1 AND seq >= 0 UNION ALL
                      SELECT ?2, (SELECT date FROM records WHERE chain = ?1 AND seq = ?2 - 1) WHERE ?2 IS NOT NULL";
        let by = if order == TimelineOrder::Date { "ORDER BY date DESC, seq DESC" } else { "ORDER BY seq DESC" };
        let sql = format!("{listed} {by} LIMIT ?3 OFFSET ?4");
        let narrowed = filter.apply(&db, chain, order, &reader.coverage)?;
        let page: Vec<u64> = match &narrowed {
            Some(found) => found.iter().skip(offset as usize).take(limit as usize).map(|(seq, _)| *seq).collect(),
            None => store::all(&db, &sql, (chain, gone, limit, offset), |row| row.get(0))?,
        };

        let read = page.iter().map(|seq| reader.read(*seq)).collect::<Result<Vec<_>>>()?;
        let mut rows = page
            .iter()
            .zip(&read)
            .map(|(seq, record)| reader.row(*seq, record.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        for row in rows.iter_mut().filter(|row| order == TimelineOrder::Sealed && row.integrity == Integrity::Intact) {
            row.checkpoint = reader.mark(row.seq)?;
        }

        let place = format!(
            "SELECT place FROM (SELECT seq, row_number() OVER ({by}) - 1 AS place FROM ({listed})) WHERE seq = ?3"
        );
        let (total, break_at) = match (&narrowed, reader.break_seq()) {
            (Some(found), start) => {
                (found.len() as u64, found.iter().position(|(seq, _)| Some(*seq) == start).map(|at| at as u64))
            }
            (None, start) => (
                store::value(&db, "SELECT count(*) FROM records WHERE chain = ? AND seq >= 0", [chain])?.unwrap_or(0)
                    + u64::from(gone.is_some()),
                start.map(|seq| store::value(&db, &place, (chain, gone, seq))).transpose()?.flatten(),
            ),
        };
        let summary =
            ChainSummary::of(&db, &reader.chain, &reader.coverage, reader.last.as_ref(), &Reviews::load(&db)?)?;
        let chain = ChainSummary { first_break: reader.first_break().cloned(), ..summary };
        Ok(TimelinePage { chain, total, offset, rows, break_at })
    }
}
