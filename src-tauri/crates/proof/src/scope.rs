//! Which bodies a bundle must disclose. The writer and the verifier share this code.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::record::Entry;
use crate::{Date, catalog};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Scope {
    pub chains: Vec<u32>,
    pub types: Option<Vec<String>>,
    pub from: Option<Date>,
    pub to: Option<Date>,
}

impl Scope {
    pub fn types_in_words(&self) -> String {
        let Some(types) = &self.types else { return "All".to_owned() };
        let known = catalog::RECORD_TYPES.iter().map(|known| known.name);
        let left_out = known.filter(|name| !types.iter().any(|wanted| wanted == name));
        if left_out.eq([catalog::SAFETY_REPORT]) { "All but safety reports".to_owned() } else { types.join(", ") }
    }

    pub fn dates_in_words(&self) -> String {
        match (self.from, self.to) {
            (None, None) => "All".to_owned(),
            (Some(from), None) => format!("From {from}"),
            (None, Some(to)) => format!("Up to {to}"),
            (Some(from), Some(to)) => format!("{from} to {to}"),
        }
    }

    fn matches(&self, entry: &Entry) -> bool {
        let wanted_type = self.types.as_ref().is_none_or(|types| types.contains(&entry.record_type));
        // A month, or no date at all, is in range if any day that it may stand for is.
        let may_be_in_range = entry.date.is_none_or(|date| {
            self.from.is_none_or(|from| date.last_day() >= from.first_day())
                && self.to.is_none_or(|to| date.first_day() <= to.last_day())
        });
        catalog::is_system(&entry.record_type) || (wanted_type && may_be_in_range)
    }
}

/// Works out which records of one chain are in scope.
///
/// A record and its corrections form a family, which is in scope whole or not at all. Otherwise an export could
/// show a record and hide that it was withdrawn.
#[derive(Default)]
pub struct ChainScope {
    /// For each record, the first record of its family.
    family: Vec<usize>,
    /// For each first record, whether any of its family matches.
    wanted: Vec<bool>,
}

impl ChainScope {
    /// Takes the chain's entries in order.
    pub fn push(&mut self, scope: &Scope, entry: &Entry) {
        let corrected = entry.supersedes.and_then(|seq| self.family.get(usize::try_from(seq).ok()?));
        let family = corrected.copied().unwrap_or(self.family.len());
        self.family.push(family);
        self.wanted.push(false);
        self.wanted[family] |= scope.matches(entry);
    }

    /// Final only once the whole chain has been pushed.
    pub fn includes(&self, seq: u64) -> bool {
        self.family.get(seq as usize).is_some_and(|&family| self.wanted[family])
    }
}
