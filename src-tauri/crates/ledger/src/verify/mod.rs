//! Feeds a workspace to the verifier, and keeps what it found.

mod cross;
mod evidence;
mod kept;
mod lists;
mod replay;

use std::path::Path;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::audit::{Audit, Policy};
use tailproof_proof::catalog::KEYS_CHAIN;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::report::{Break, CheckName, Integrity, Outcome, Report, Verdict};

pub use self::cross::CrossCheck;
use crate::keys::mark::Mark;
use crate::personal::Personal;
use crate::store::{self, records, settings};
use crate::workspace::DATABASE;
use crate::{Result, Watch, Workspace, alerts, anchors, config, health};

/// What the last verification found. Timelines show its breaks until another finds otherwise.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Verification {
    pub(crate) at: Time,
    /// How much of the log has been checked. The cross-layer check carries this forward.
    pub(crate) size: u64,
    pub(crate) verdict: Verdict,
    /// What leaves the workspace unproven however well it is anchored.
    pub(crate) caveat: Option<String>,
    pub(crate) breaks: Vec<Break>,
    pub(crate) warnings: Vec<String>,
}

impl Verification {
    pub(crate) fn last(db: &Connection) -> Result<Option<Self>> {
        // A damaged database takes no writes, so what it last stored is out of date.
        let damage = db.path().and_then(|path| health::noted_damage(Path::new(path).parent()?));
        let Some(message) = damage else { return settings::get(db, settings::LAST_VERIFICATION) };
        let breaks = vec![Break::new(CheckName::Store, message).in_file(health::DAMAGED)];
        Ok(Some(Self {
            at: crate::now(),
            size: 0,
            verdict: Verdict::Altered,
            caveat: None,
            breaks,
            warnings: Vec::new(),
        }))
    }

    fn of(report: &Report, size: u64, at: Time) -> Self {
        let unmade = report.checks.iter().filter(|row| row.outcome == Outcome::NotMade);
        let caveat = unmade
            .into_iter()
            .find(|row| [CheckName::Key, CheckName::Attachments, CheckName::Store].contains(&row.check));
        let Report { verdict, breaks, mut warnings, .. } = report.clone();
        // The screens say for themselves what has no time yet.
        warnings.retain(|warning| !report.checks.iter().any(|row| row.detail == *warning));
        Self { at, size, verdict, caveat: caveat.map(|row| row.detail.clone()), breaks, warnings }
    }
}

impl Workspace {
    /// Checks every stored record, checkpoint and anchor afresh. Anchors that pass become Verified.
    ///
    /// With `only`, it checks that chain, the keys and the checkpoints. That can raise an alarm but never clears
    /// one, and moves nothing to Verified, since a checkpoint's state stands for all the records under it.
    pub fn verify(&self, policy: &Policy, only: Option<u32>, watch: &dyn Watch) -> Result<Report> {
        let path = self.folder.join(DATABASE);
        let (damage, audited) = std::thread::scope(|scope| {
            let (looking, audited) =
                (scope.spawn(|| health::look_for_damage_in(&path)), self.audit(policy, only, watch));
            (looking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), audited)
        });
        if let Some(fault) = damage? {
            let found = Break::new(
                CheckName::Store,
                format!("SQLite finds it damaged ({fault}), so it is open for reading only"),
            )
            .in_file(health::DAMAGED);
            let report = Audit::stopped_by(found);
            return self.note_damage(Some(&report.summary)).map(|()| report);
        }
        self.note_damage(None)?;
        let (report, notes, judged, size) = audited?;
        if only.is_some() && report.verdict != Verdict::Altered {
            return Ok(report);
        }

        let db = store::write(&self.db)?;
        let mut kept = Verification::of(&report, size, policy.now);
        if only.is_some() {
            let earlier = Verification::last(&db)?.map(|last| last.breaks).unwrap_or_default();
            kept.breaks
                .extend(earlier.into_iter().filter(|found| found.chain.is_some_and(|chain| !is_fed(only, chain))));
        } else {
            // A whole verification is also a whole pass of the cross-layer check.
            let intact = |chain, length| {
                (0..length).take_while(|seq| Integrity::of(chain, *seq, &report.breaks) == Integrity::Intact).count()
            };
            let consistent = report.chains.iter().map(|chain| intact(chain.chain, chain.records) as u64).sum();
            let (checkpoint, finished_at) = (notes.last().map_or(0, |note| note.checkpoint.size), Some(policy.now));
            let pass = CrossCheck {
                checked: size,
                consistent,
                inconsistent: size.saturating_sub(consistent),
                total: size,
                finished_at,
                checkpoint,
            };
            settings::set(&db, settings::CROSS_CHECK, pass)?;
        }
        settings::set(&db, settings::LAST_VERIFICATION, kept)?;
        alerts::raise(&db, &report.breaks, policy.now)?;
        evidence::settle(&db, judged, report.verdict != Verdict::Altered, policy.now)?;
        db.commit()?;
        Ok(report)
    }

    /// It only reads. Also gives the checkpoints, the anchors and the size of the log that it saw.
    fn audit(
        &self,
        policy: &Policy,
        only: Option<u32>,
        watch: &dyn Watch,
    ) -> Result<(Report, Vec<Note>, Vec<evidence::Judged>, u64)> {
        // Read before the snapshot is taken, or it could name a checkpoint that is newer than the snapshot.
        let mark = Mark::in_folder(&self.folder);
        let db = store::snapshot(&self.db)?;
        let mut policy = policy.clone();
        policy.replacement_keys.extend(Personal::load().keys());
        let mut audit = Audit::new(&policy);

        let notes = read_checkpoints(&db, i64::MIN, i64::MAX, &mut audit)?;
        let judged = evidence::judge(&db, &notes, anchors::all(&db)?, &mut audit)?;
        replay::run(&db, &self.files(), &notes, &|chain| is_fed(only, chain), &mut audit, watch)?;
        if let Some(name) = config::changed_setting(&db)? {
            audit.gap(Break::new(CheckName::Store, format!("the setting {name:?} is not as it was last sealed")));
        }
        if let Some(mark) = mark
            && mark.is_lost_from(&db)?
        {
            audit.miss(CheckName::Store, mark.loss());
        }
        let through = match only {
            Some(chain) => {
                store::value(&db, "SELECT max(idx) FROM records WHERE chain IN (?, ?)", [chain, KEYS_CHAIN])?
            }
            None => Some(records::newest_needing_time(&db)?),
        };
        let size = records::log_size(&db)?;
        Ok((audit.finish(self.id, through.unwrap_or(0)), notes, judged, size))
    }

    /// Whether the last verification found a break.
    pub fn is_altered(&self) -> Result<bool> {
        Ok(Verification::last(&self.db)?.is_some_and(|last| last.verdict == Verdict::Altered))
    }
}

fn is_fed(only: Option<u32>, chain: u32) -> bool {
    only.is_none_or(|only| chain == only || chain == KEYS_CHAIN)
}

/// Those larger than `after`, up to and including `through`.
fn read_checkpoints(db: &Connection, after: i64, through: i64, audit: &mut Audit<'_>) -> Result<Vec<Note>> {
    let sql = "SELECT size, note FROM checkpoints WHERE size > ? AND size <= ? ORDER BY size";
    let mut notes = Vec::new();
    for (size, text) in
        store::all(db, sql, [after, through], |row| Ok((row.get(0).unwrap_or(0), store::bytes(row, 1)?)))?
    {
        let fault = |cause| Break::new(CheckName::Checkpoint, cause).in_checkpoint(size);
        match Note::parse(&text) {
            Ok(note) if note.checkpoint.size == size => notes.push(note),
            Ok(note) => {
                audit.fail(fault("it is for another size of the log".to_owned()).values(size, note.checkpoint.size))
            }
            Err(cause) => audit.fail(fault(format!("it cannot be read ({cause})"))),
        }
    }
    Ok(notes)
}
