//! What the anchors prove about when each record existed.

use std::collections::{BTreeMap, BTreeSet};

use super::Audit;
use crate::catalog::is_system;
use crate::checkpoint::Note;
use crate::record::Entry;
use crate::report::{AnchorReport, Break, CheckName, Findings};
use crate::rfc3161::{Certificate, Judgement, REVOCATION, Reply};
use crate::{Time, count};

const DAY: i64 = 24 * 60 * 60;
const LONG_DELAY: i64 = 7 * DAY;
/// Clocks differ by minutes as a matter of course.
const CLOCK_SLACK: i64 = 60 * 60;
const OLD_PROOF: i64 = 30 * DAY;

#[derive(Default)]
pub(super) struct Witnesses {
    pub(super) reports: Vec<AnchorReport>,
    /// Trusted time by checkpoint size. One that a larger checkpoint matches or beats is dropped, so times rise
    /// with size, and the first entry past an index is the earliest that covers it.
    earliest: BTreeMap<u64, Time>,
    late: u64,
    early: u64,
}

/// What to tell a reader when a record's proven time is far from the time that it claims to have been sealed.
pub fn delay_warning(recorded_at: Time, proven_at: Time) -> Option<&'static str> {
    match proven_at.seconds_since(recorded_at) {
        delay if delay > LONG_DELAY => Some(LATE),
        delay if delay < -CLOCK_SLACK => Some(EARLY),
        _ => None,
    }
}

const LATE: &str =
    "first timestamped more than 7 days after the stated time of sealing. Only the later time is proven.";
const EARLY: &str = "timestamped before the stated time of sealing, so the operator's clock was wrong.";

impl Witnesses {
    fn proven_at(&self, index: u64) -> Option<Time> {
        self.earliest.range(index.checked_add(1)?..).next().map(|(_, time)| *time)
    }

    fn add(&mut self, size: u64, time: Time) {
        if self.proven_at(size - 1).is_some_and(|known| known <= time) {
            return;
        }
        while let Some((&smaller, _)) = self.earliest.range(..size).next_back().filter(|(_, known)| **known >= time) {
            self.earliest.remove(&smaller);
        }
        self.earliest.insert(size, time);
    }

    pub(super) fn compare(&mut self, index: u64, entry: &Entry) {
        let proven_at = self.proven_at(index).filter(|_| !is_system(&entry.record_type));
        let warning = proven_at.and_then(|time| delay_warning(entry.recorded_at, time));
        self.late += u64::from(warning == Some(LATE));
        self.early += u64::from(warning == Some(EARLY));
    }

    /// Gives the proven time of the record at `through`, and who witnessed it.
    pub(super) fn conclude(&self, through: u64, now: Time, findings: &mut Findings) -> Option<(Time, String)> {
        for (records, warning) in
            [(self.late, LATE), (self.early, EARLY)].into_iter().filter(|(records, _)| *records > 0)
        {
            findings.warn(format!(
                "{} {} {warning}",
                count(records, "record"),
                if records == 1 { "was" } else { "were" }
            ));
        }
        let covering = || self.reports.iter().filter(|anchor| anchor.checkpoint > Some(through));
        let Some(time) = self.proven_at(through) else {
            let detail = match covering().next_back() {
                Some(anchor) => format!("The newest records have a timestamp that does not count. {}", anchor.detail),
                None if self.earliest.is_empty() => "The records have no trusted timestamp.".to_owned(),
                None => "The newest records have no trusted timestamp.".to_owned(),
            };
            findings.miss(CheckName::Rfc3161, detail);
            return None;
        };
        let trusted = || covering().filter(|anchor| anchor.trusted);
        let first = trusted().find(|anchor| anchor.time == Some(time))?.checkpoint;
        let names: BTreeSet<_> =
            trusted().filter(|anchor| anchor.checkpoint == first).map(|anchor| &*anchor.witness).collect();
        let names = Vec::from_iter(names).join(" and ");
        findings.pass(CheckName::Rfc3161, format!("{} by {names}.", time.in_words()));
        findings.skip(CheckName::Revocation, REVOCATION);

        let age = now.seconds_since(trusted().filter_map(|anchor| anchor.time).max()?);
        if age > OLD_PROOF {
            let days = count((age / DAY) as u64, "day");
            findings.warn(format!("The newest timestamp is {days} old. It says nothing of records made since."));
        }
        Some((time, names))
    }
}

impl Audit<'_> {
    /// Judges an authority's reply, which `file` names, as a timestamp of a checkpoint.
    pub fn token(&mut self, note: &Note, file: &str, reply: &[u8], extra: &[Certificate]) -> Judgement {
        let size = note.checkpoint.size;
        let judgement = match Reply::parse(reply) {
            Ok(Reply::Granted(token)) => {
                let judgement = token.judge(note.text().as_bytes(), extra, &self.policy.trust);
                self.witnesses.reports.push(token.describe(Some(size), &judgement));
                judgement
            }
            Ok(Reply::Refused(refusal)) => {
                self.warn(format!("{file} holds no timestamp: {refusal}."));
                Judgement::Unproven(CheckName::Granted, refusal.to_string())
            }
            Err(cause) => Judgement::Broken(Break::new(CheckName::Rfc3161, format!("it is not a timestamp ({cause})"))),
        };
        match &judgement {
            Judgement::Trusted(stamp) => self.witnesses.add(size, stamp.time),
            Judgement::Broken(found) => {
                self.fail(Break { check: CheckName::Rfc3161, ..found.clone() }.in_checkpoint(size).in_file(file));
            }
            Judgement::Corroborates(_) | Judgement::Unproven(..) => {}
        }
        judgement
    }

    /// The earliest trusted time of any checkpoint that covers the record at `index`.
    pub fn proven_at(&self, index: u64) -> Option<Time> {
        self.witnesses.proven_at(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(second: i64) -> Time {
        Time(jiff::Timestamp::from_second(second).unwrap())
    }

    #[test]
    fn a_record_gets_the_earliest_time_of_any_checkpoint_that_covers_it() {
        let stamps = [(3, 50), (5, 20), (8, 60), (8, 70), (10, 65), (10, 90)];
        for turn in 0..stamps.len() {
            let mut witnesses = Witnesses::default();
            stamps
                .iter()
                .cycle()
                .skip(turn)
                .take(stamps.len())
                .for_each(|&(size, second)| witnesses.add(size, at(second)));
            for index in 0..12 {
                let expected = stamps.iter().filter(|(size, _)| *size > index).map(|(_, second)| at(*second)).min();
                assert_eq!(witnesses.proven_at(index), expected, "index {index}, turn {turn}");
            }
        }
    }

    #[test]
    fn only_a_long_delay_or_a_clearly_earlier_time_is_worth_a_warning() {
        let warnings =
            [-2 * CLOCK_SLACK, -60, 0, LONG_DELAY, LONG_DELAY + 1].map(|delay| delay_warning(at(0), at(delay)));
        assert_eq!(warnings, [Some(EARLY), None, None, None, Some(LATE)]);
    }
}
