//! The kinds of record and of chain, and their names in a user's words.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub const KEYS_CHAIN: u32 = 0;
pub const ACTIVITY_CHAIN: u32 = 1;

pub const KEY_ADDED: &str = "key_added";
pub const KEY_RETIRED: &str = "key_retired";
pub const KEY_REVOKED: &str = "key_revoked";
pub const HISTORY_RESTORED: &str = "history_restored";
pub const CHAIN_OPENED: &str = "chain_opened";
pub const CHAIN_RENAMED: &str = "chain_renamed";
/// It withdraws the record that it supersedes.
pub const VOID: &str = "void";
pub const SAFETY_REPORT: &str = "safety_report";
/// It has another system's ledger, or another workspace's bundle, as its attachment.
pub const CUSTODY: &str = "custody";
/// A record from such evidence that is of none of the known types.
pub const LEDGER_ENTRY: &str = "ledger_entry";

/// The fields that say where a record that was taken into custody came from.
pub const ORIGINAL_PLACE: &str = "Original place";
pub const ORIGINAL_HASH: &str = "Original hash";
pub const ORIGINAL_LINK: &str = "Original link";
pub const ORIGINAL_TIME: &str = "Original proven time";
pub const PROVENANCE: [&str; 4] = [ORIGINAL_PLACE, ORIGINAL_HASH, ORIGINAL_LINK, ORIGINAL_TIME];
/// Added to those names each time that a record changes hands again.
pub const EARLIER: &str = " (earlier)";

pub fn is_provenance(name: &str) -> bool {
    PROVENANCE.contains(&name.trim_end_matches(EARLIER))
}

pub(crate) const KEY_CHAIN_TYPES: [&str; 4] = [KEY_ADDED, KEY_RETIRED, KEY_REVOKED, HISTORY_RESTORED];

/// System records describe the workspace itself. Their bodies are never withheld.
pub fn is_system(record_type: &str) -> bool {
    KEY_CHAIN_TYPES.contains(&record_type) || record_type == CHAIN_OPENED || record_type == CHAIN_RENAMED
}

/// One of the kinds of record that an operator imports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
pub struct RecordType {
    pub name: &'static str,
    pub label: &'static str,
    pub domain: &'static str,
    /// The rule or guidance that calls for such a record.
    pub basis: &'static str,
}

const fn of(domain: &'static str, name: &'static str, label: &'static str, basis: &'static str) -> RecordType {
    RecordType { name, label, domain, basis }
}

pub const RECORD_TYPES: &[RecordType] = &[
    of("Maintenance", "work_order", "Work order", "14 CFR 43.9"),
    of("Maintenance", "inspection", "Inspection", "14 CFR 43.11(a), 91.409"),
    of("Maintenance", "ad_compliance", "AD compliance", "14 CFR Part 39, 91.417(a)(2)(v)"),
    of("Maintenance", "sb_compliance", "SB compliance", "14 CFR 43.9"),
    of("Maintenance", "discrepancy", "Discrepancy", "14 CFR 43.11(b), 135.65"),
    of("Maintenance", "mel_deferral", "MEL deferral", "14 CFR 91.213, 135.179"),
    of("Maintenance", "form_337", "Form 337", "14 CFR 43.9(d), Part 43 Appendix B"),
    of("Maintenance", "part_install", "Part installation", "14 CFR 43.9(a), 91.417(a)(2)"),
    of("Maintenance", "part_removal", "Part removal", "14 CFR 43.9(a), 91.417(a)(2)"),
    of("Flight operations", "flight_log", "Flight log", "14 CFR 91.417(a)(2)(i)"),
    of("Flight operations", "eapis_filing", "eAPIS filing", "19 CFR 122.49a"),
    of("Flight operations", "weight_balance", "Weight and balance", "14 CFR 135.63(c)"),
    of("Flight operations", "frat_assessment", "Flight risk assessment", "AC 120-92D (guidance)"),
    of("Flight operations", "dispatch_release", "Dispatch release", "14 CFR 135.79 (the nearest rule)"),
    of("Safety", SAFETY_REPORT, "Safety report", "14 CFR 5.71(a)(7)"),
    of("Safety", "investigation", "Investigation", "14 CFR 5.71(a)(5)-(6)"),
    of("Safety", "corrective_action", "Corrective action", "14 CFR 5.75"),
    of("Crew", "training_record", "Training record", "14 CFR 135.323(c), 135.63(a)(4)"),
    of("Crew", "currency_check", "Currency check", "14 CFR 61.57, 135.63(a)(4)"),
];

impl RecordType {
    pub fn named(name: &str) -> Option<Self> {
        RECORD_TYPES.iter().find(|known| known.name == name).copied()
    }

    pub fn is_about_a_person(&self) -> bool {
        self.domain == "Crew"
    }
}

/// Any type in words, even one that another writer made up.
pub fn label(record_type: &str) -> String {
    if let Some(known) = RecordType::named(record_type) {
        return known.label.to_owned();
    }
    let mut letters = record_type.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ChainKind {
    Keys,
    Activity,
    Aircraft,
    Person,
    Company,
}

impl ChainKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Keys => "keys",
            Self::Activity => "activity",
            Self::Aircraft => "aircraft",
            Self::Person => "person",
            Self::Company => "company",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Keys, Self::Activity, Self::Aircraft, Self::Person, Self::Company]
            .into_iter()
            .find(|k| k.as_str() == name)
    }
}
