//! Feeds a workspace to the verifier, and keeps what it found.

mod replay;

use std::collections::HashMap;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::audit::{Audit, Policy};
use tailproof_proof::catalog::KEYS_CHAIN;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::report::{Break, CheckName, Report, Verdict};
use tailproof_proof::rfc3161::Judgement;

use crate::anchors::{self, Evidence};
use crate::keys::mark::Mark;
use crate::lifecycle::Event;
use crate::store::{self, records, settings};
use crate::{Result, State, Watch, Workspace};

/// What the last verification found. Timelines show its breaks until another finds otherwise.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Verification {
    pub(crate) at: Time,
    /// How long the log was.
    pub(crate) size: u64,
    pub(crate) verdict: Verdict,
    pub(crate) summary: String,
    pub(crate) breaks: Vec<Break>,
    pub(crate) warnings: Vec<String>,
}

impl Verification {
    pub(crate) fn last(db: &Connection) -> Result<Option<Self>> {
        settings::get(db, settings::LAST_VERIFICATION)
    }
}

/// For each stored token, by id: its checkpoint, and what it is worth now.
type Judged = HashMap<i64, (u64, Judgement)>;

impl Workspace {
    /// Recomputes everything from the stored bytes, and moves what holds to Verified.
    ///
    /// With `only`, it checks that chain, the keys and the checkpoints. That can raise an alarm but never clears
    /// one, and moves nothing to Verified, since a checkpoint's state stands for all the records under it.
    pub fn verify(&self, policy: &Policy, only: Option<u32>, watch: &dyn Watch) -> Result<Report> {
        // Read before the snapshot is taken, or it could name a checkpoint that is newer than the snapshot.
        let mark = Mark::in_folder(&self.folder);
        let db = store::snapshot(&self.db)?;
        let mut audit = Audit::new(policy);
        let fed = |chain| only.is_none_or(|only| chain == only || chain == KEYS_CHAIN);

        let notes = read_checkpoints(&db, &mut audit)?;
        let judged = judge_evidence(&db, &notes, &mut audit)?;
        replay::run(&db, &notes, &fed, &mut audit, watch)?;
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
        let report = audit.finish(self.id, through.unwrap_or(0));
        drop(db);

        if only.is_none() || report.verdict == Verdict::Altered {
            self.keep(&report, size, only, &judged, policy.now)?;
        }
        Ok(report)
    }

    fn keep(&self, report: &Report, size: u64, only: Option<u32>, judged: &Judged, at: Time) -> Result<()> {
        let db = store::write(&self.db)?;
        let mut breaks = report.breaks.clone();
        let earlier = Verification::last(&db)?.filter(|_| only.is_some()).map(|last| last.breaks).unwrap_or_default();
        breaks.extend(
            earlier
                .into_iter()
                .filter(|found| found.chain.is_some_and(|chain| Some(chain) != only && chain != KEYS_CHAIN)),
        );
        let Report { verdict, summary, warnings, .. } = report.clone();
        settings::set(&db, settings::LAST_VERIFICATION, Verification { at, size, verdict, summary, breaks, warnings })?;

        for mut standing in anchors::standings(&db, 0, u64::MAX)? {
            let Some((_, judgement)) = standing.evidence.and_then(|id| judged.get(&id)) else { continue };
            let event = match judgement {
                Judgement::Trusted(_) if verdict == Verdict::Altered => Event::TokenHolds,
                Judgement::Trusted(stamp) => Event::AllHolds { expired: stamp.expires < at },
                Judgement::Broken(_) => Event::TokenBroken,
                Judgement::Corroborates(_) | Judgement::Unproven(..) => Event::Signed,
            };
            if standing.would_move(event) {
                standing.apply(&db, event, judgement.shortfall().map(str::to_owned), false)?;
            }
        }
        Ok(db.commit()?)
    }
}

fn read_checkpoints(db: &Connection, audit: &mut Audit<'_>) -> Result<Vec<Note>> {
    let sql = "SELECT size, note FROM checkpoints ORDER BY size";
    let mut notes = Vec::new();
    for (size, text) in store::all(db, sql, [], |row| Ok((row.get(0).unwrap_or(0), store::bytes(row, 1)?)))? {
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

fn judge_evidence(db: &Connection, notes: &[Note], audit: &mut Audit<'_>) -> Result<Judged> {
    let mut judged = Judged::new();
    for note in notes {
        let size = note.checkpoint.size;
        for evidence in anchors::evidence(db, size)? {
            let name = format!("The timestamp of checkpoint {size} from {}", evidence.name);
            let judgement = audit.token(note, &name, &evidence.reply, &evidence.chain());
            if !is_described_by(&judgement, &evidence) {
                let found = Break::new(CheckName::Store, "the time or witness shown for it is not what its token says");
                audit.fail(found.in_checkpoint(size).in_file(name));
            }
            judged.insert(evidence.id, (size, judgement));
        }
    }
    for standing in anchors::standings(db, 0, u64::MAX)?.iter().filter(|standing| standing.state < State::Pending) {
        if standing.evidence.and_then(|id| judged.get(&id)).is_none_or(|(size, _)| *size != standing.size) {
            let cause = format!("it is shown as timestamped by {}, and it or its token is missing", standing.name);
            audit.fail(Break::new(CheckName::Store, cause).in_checkpoint(standing.size));
        }
    }
    Ok(judged)
}

/// The screens show the stored time and witness, so those must be the token's own.
fn is_described_by(judgement: &Judgement, evidence: &Evidence) -> bool {
    judgement.stamp().is_none_or(|stamp| {
        // The witness is named by the root, and another trusted root higher on the same path has another name.
        let named = |name: &String| {
            *name == stamp.authority || evidence.chain().iter().any(|certificate| certificate.name() == name)
        };
        evidence.time.map(|time| time.to_string()) == Some(stamp.time.to_string())
            && evidence.witness.as_ref().is_some_and(named)
            && evidence.trusted == matches!(judgement, Judgement::Trusted(_))
    })
}
