//! The cross-layer check: the same verification, a few records at a time from a saved cursor, for the background.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::audit::{Audit, Policy};
use tailproof_proof::catalog::KEYS_CHAIN;
use tailproof_proof::report::{Break, Integrity, Verdict};
use ts_rs::TS;

use super::evidence::{self, Judged};
use super::{Verification, lists, read_checkpoints, replay};
use crate::keys::mark::Mark;
use crate::store::{self, records, settings};
use crate::{Result, Workspace, anchors};

const BATCH: u64 = 500;

/// How the current pass over the log stands.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CrossCheck {
    /// Also the cursor: every record below this index has been checked.
    pub checked: u64,
    pub consistent: u64,
    pub inconsistent: u64,
    /// The records in the log.
    pub total: u64,
    /// When this pass first reached the end. After that it goes on with new records as they come.
    pub finished_at: Option<Time>,
    /// The size of the last checkpoint that was checked.
    pub checkpoint: u64,
}

impl CrossCheck {
    pub(crate) fn load(db: &Connection) -> Result<Self> {
        let saved: Self = settings::get(db, settings::CROSS_CHECK)?.unwrap_or_default();
        Ok(Self { total: records::log_size(db)?, ..saved })
    }
}

/// Anchors that are waiting only to be checked against records that have been.
const READY: &str = "state = 'confirmed' AND next_at IS NULL AND (gave_time OR layer != 'ots')";

impl Workspace {
    pub fn cross_check_state(&self) -> Result<CrossCheck> {
        CrossCheck::load(&self.db)
    }

    /// Sends the cursor back to the first record.
    pub fn restart_cross_check(&self) -> Result<()> {
        settings::set(&self.db, settings::CROSS_CHECK, CrossCheck::default())
    }

    /// Recomputes the next 500 records, compares them with every layer, and moves what holds to Verified or
    /// Expired. Gives nothing if there was nothing to do.
    ///
    /// A disagreement calls for the whole verification, which finds where the break starts and raises the alert.
    pub fn cross_check(&self, policy: &Policy) -> Result<Option<CrossCheck>> {
        let mark = Mark::in_folder(&self.folder);
        let db = store::snapshot(&self.db)?;
        let (mut state, last) = (CrossCheck::load(&db)?, Verification::last(&db)?);
        let has_a_caveat = last.as_ref().is_some_and(|last| last.caveat.is_some());
        let was_altered = last.is_some_and(|last| last.verdict == Verdict::Altered);
        let range = (state.checked.min(state.total), state.total.min(state.checked + BATCH));
        let newest: Option<u64> = store::value(&db, "SELECT max(size) FROM checkpoints WHERE size <= ?", [range.1])?;
        let ready = format!("size <= ?2 AND (size > ?1 OR (?3 AND {READY}))");
        let due = anchors::select(&db, &ready, (state.checkpoint, range.1, !was_altered))?;
        if state.checked == state.total && newest <= Some(state.checkpoint) && due.is_empty() {
            return Ok(None);
        }

        let sql = "SELECT chain, seq FROM records WHERE idx >= ? AND idx < ?";
        let places = store::all(&db, sql, range, |row| Ok((row.get(0).unwrap_or(u32::MAX), row.get(1).unwrap_or(0))))?;
        let examined =
            self.examine(&db, range, state.checkpoint, due, policy).and_then(|(breaks, judged, has_lost)| {
                let is_lost = || mark.map_or(Ok(false), |mark| mark.is_lost_from(&db));
                let ends_well = range.1 < state.total || (lists::agree(&db, state.total)? && !is_lost()?);
                let is_news = has_lost && !has_a_caveat;
                Ok((breaks.is_empty() && !is_news && ends_well && state.checked <= state.total).then_some(judged))
            });
        drop(db);
        // What a change of keys means depends on the whole log too.
        let keys_changed = places.iter().any(|(chain, seq)| *chain == KEYS_CHAIN && *seq > 0);
        let (breaks, judged) = match examined {
            Ok(Some(judged)) if !keys_changed => (Vec::new(), judged),
            Err(problem) if problem.code != crate::ProblemCode::Altered => return Err(problem),
            _ => (self.verify(policy, None, &())?.breaks, Vec::new()),
        };

        let consistent =
            places.iter().filter(|(chain, seq)| Integrity::of(*chain, *seq, &breaks) == Integrity::Intact).count()
                as u64;
        state.consistent = (state.consistent + consistent).min(range.1);
        state.inconsistent += (range.1 - range.0).saturating_sub(consistent);
        (state.checked, state.checkpoint) = (range.1, newest.unwrap_or(0));
        state.finished_at = state.finished_at.or((state.checked == state.total).then_some(policy.now));

        let db = store::write(&self.db)?;
        settings::set(&db, settings::CROSS_CHECK, &state)?;
        let last = Verification::last(&db)?;
        let records_hold = last.as_ref().is_none_or(|last| last.verdict != Verdict::Altered);
        evidence::settle(&db, judged, records_hold, policy.now)?;
        if let Some(last) = last.filter(|last| records_hold && state.checked >= last.size) {
            settings::set(
                &db,
                settings::LAST_VERIFICATION,
                Verification { size: state.checked, at: policy.now, ..last },
            )?;
        }
        db.commit()?;
        Ok(Some(state))
    }

    fn examine(
        &self,
        db: &Connection,
        range: (u64, u64),
        after: u64,
        due: Vec<anchors::Anchor>,
        policy: &Policy,
    ) -> Result<(Vec<Break>, Vec<Judged>, bool)> {
        let mut audit = Audit::new(policy);
        let from = due.first().map_or(after, |oldest| after.min(oldest.size.saturating_sub(1)));
        let notes = read_checkpoints(db, from as i64, range.1 as i64, &mut audit)?;
        let judged = evidence::judge(db, &notes, due, &mut audit)?;
        let unchecked = &notes[notes.partition_point(|note| note.checkpoint.size <= after)..];
        let has_lost_a_file = replay::run_part(db, &self.files(), range, unchecked, &mut audit)?;
        Ok((audit.finish(self.id, 0).breaks, judged, has_lost_a_file))
    }
}
