//! What the anchors prove about when each record existed.

use std::collections::{BTreeMap, BTreeSet};

use super::Finding;
use crate::catalog::is_system;
use crate::record::Entry;
use crate::report::{AnchorReport, CheckName, Findings, Layer};
use crate::rfc3161::REVOCATION;
use crate::{Time, count};

const DAY: i64 = 24 * 60 * 60;
const LONG_DELAY: i64 = 7 * DAY;
/// A Bitcoin block's time can be two hours out.
const CLOCK_SLACK: i64 = 3 * 60 * 60;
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
    pub(super) fn take(&mut self, size: u64, finding: &Finding) {
        self.reports.push(finding.describe(Some(size)));
        finding.time.filter(|_| finding.trusted).into_iter().for_each(|time| self.add(size, time));
    }

    pub(super) fn proven_at(&self, index: u64) -> Option<Time> {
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
    pub(super) fn conclude(&self, through: u64, now: Time, findings: &mut Findings) -> Option<(Time, Vec<String>)> {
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
        self.state_layers(through, findings);
        let Some(time) = self.proven_at(through) else {
            let nearest = covering().min_by_key(|anchor| (anchor.time.is_none(), anchor.layer));
            let detail = match nearest {
                Some(anchor) => format!("The newest records have an anchor that does not count yet. {}", anchor.detail),
                None if self.earliest.is_empty() => "The records have no trusted timestamp.".to_owned(),
                None => "The newest records have no trusted timestamp.".to_owned(),
            };
            findings.miss(nearest.map_or(CheckName::Rfc3161, |anchor| anchor.layer.check()), detail);
            return None;
        };
        let trusted = || covering().filter(|anchor| anchor.trusted);
        let first = trusted().find(|anchor| anchor.time == Some(time))?.checkpoint;
        let names: BTreeSet<_> =
            trusted().filter(|anchor| anchor.checkpoint == first).map(|anchor| &*anchor.witness).collect();
        let names = names.into_iter().map(str::to_owned).collect();
        let age = now.seconds_since(trusted().filter_map(|anchor| anchor.time).max()?);
        if age > OLD_PROOF {
            let days = count((age / DAY) as u64, "day");
            findings.warn(format!("The newest timestamp is {days} old. It says nothing of records made since."));
        }
        Some((time, names))
    }

    /// A row for each layer that has evidence: its best, on the newest records if it reaches them.
    fn state_layers(&self, through: u64, findings: &mut Findings) {
        for layer in Layer::ALL {
            let rank = |anchor: &&AnchorReport| {
                (anchor.trusted, anchor.checkpoint > Some(through), anchor.time.is_some(), anchor.checkpoint)
            };
            let Some(best) = self.reports.iter().filter(|anchor| anchor.layer == layer).max_by_key(rank) else {
                continue;
            };
            let size = best.checkpoint.unwrap_or_default();
            let reach =
                if size > through { String::new() } else { format!(" This reaches only to checkpoint {size}.") };
            if best.trusted && self.proven_at(through).is_some() {
                findings.pass(layer.check(), format!("{}{reach}", best.detail));
            } else {
                findings.skip(layer.check(), format!("{}{reach}", best.detail));
            }
            if best.trusted && layer == Layer::Rfc3161 {
                findings.skip(CheckName::Revocation, REVOCATION);
            }
        }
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
