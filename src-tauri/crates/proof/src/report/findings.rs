//! Collects what the checks find, and draws the verdict from it. This is the only place that does.

use std::collections::BTreeMap;

use super::{Break, Check, CheckName, Outcome, Report, Verdict};

/// One cause can break very many files. The first few say enough.
const MOST_UNPLACED_BREAKS: usize = 20;
const MOST_MISSING: usize = 200;

#[derive(Default)]
pub(crate) struct Findings {
    passed: BTreeMap<CheckName, String>,
    not_made: BTreeMap<CheckName, String>,
    failed: BTreeMap<CheckName, Break>,
    by_chain: BTreeMap<u32, Break>,
    unplaced: Vec<Break>,
    missing: Vec<String>,
    warnings: Vec<String>,
}

impl Findings {
    /// What the row says if nothing else is found under this check.
    pub(crate) fn pass(&mut self, check: CheckName, detail: impl Into<String>) {
        self.passed.insert(check, detail.into());
    }

    /// A check that could not be made, and that the verdict does not need.
    pub(crate) fn skip(&mut self, check: CheckName, detail: impl Into<String>) {
        self.not_made.entry(check).or_insert_with(|| detail.into());
    }

    /// A check that could not be made, without which the evidence is unproven.
    pub(crate) fn miss(&mut self, check: CheckName, detail: impl Into<String>) {
        let detail = detail.into();
        self.skip(check, &detail);
        if self.missing.len() < MOST_MISSING && !self.missing.contains(&detail) {
            self.missing.push(detail);
        }
    }

    pub(crate) fn fail(&mut self, found: Break) {
        self.failed.entry(found.check).or_insert_with(|| found.clone());
        // Within a chain, a break that points at a record says more than one that only narrows it down.
        let rank = |found: &Break| (found.seq.is_none(), found.approximate, found.seq);
        match found.chain {
            Some(chain) if self.by_chain.get(&chain).is_none_or(|first| rank(&found) < rank(first)) => {
                self.by_chain.insert(chain, found);
            }
            None if self.unplaced.len() < MOST_UNPLACED_BREAKS => self.unplaced.push(found),
            _ => {}
        }
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(crate) fn blames_a_chain(&self) -> bool {
        !self.by_chain.is_empty()
    }

    /// `holds` is the summary to give if the verdict is *verified*.
    pub(crate) fn conclude(self, holds: String, chain_name: impl Fn(u32) -> Option<String>) -> Report {
        let word = |found: Break| {
            let name = found.chain.and_then(&chain_name);
            found.worded(name.as_deref())
        };
        let mut breaks: Vec<_> = self.by_chain.into_values().chain(self.unplaced).map(word).collect();
        breaks.sort_by_key(|found| found.seq.is_none());

        let mut rows = BTreeMap::new();
        rows.extend(self.passed.into_iter().map(|(check, detail)| (check, (Outcome::Passed, detail))));
        rows.extend(self.not_made.into_iter().map(|(check, detail)| (check, (Outcome::NotMade, detail))));
        rows.extend(self.failed.into_iter().map(|(check, found)| (check, (Outcome::Failed, word(found).message))));
        let row = |(check, (outcome, detail)): (CheckName, _)| Check { check, title: check.title(), outcome, detail };

        let (verdict, summary) = match (breaks.first(), self.missing.first()) {
            (Some(first), _) => (Verdict::Altered, first.message.clone()),
            (None, Some(first)) => (Verdict::Unproven, format!("No alteration was found. {first}")),
            (None, None) => (Verdict::Verified, holds),
        };
        Report {
            verdict,
            summary,
            first_break: breaks.first().cloned(),
            breaks,
            checks: rows.into_iter().map(row).collect(),
            warnings: self
                .missing
                .into_iter()
                .skip(usize::from(verdict == Verdict::Unproven))
                .chain(self.warnings)
                .collect(),
            limits: Vec::new(),
            proven_at: None,
            identity: None,
            scope: None,
            chains: Vec::new(),
            anchors: Vec::new(),
        }
    }
}
