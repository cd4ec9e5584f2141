//! Record types, as users and their files name them.

use tailproof_proof::catalog::{RECORD_TYPES, RecordType};

use crate::cell::squeezed;
use crate::import::table::Table;
use crate::{Problem, Result};

/// Given in place of a type, it opens a chain for each aircraft and seals no records.
pub const FLEET_LIST: &str = "fleet_list";

/// Other words for the types, without their spaces.
const ALIASES: [(&str, &str); 15] = [
    ("work_order", "wo maintenance repair"),
    ("inspection", "annual annualinspection 100hour 100hr 100hourinspection"),
    ("ad_compliance", "ad airworthinessdirective"),
    ("sb_compliance", "sb servicebulletin"),
    ("discrepancy", "squawk defect sdr discrepancies"),
    ("mel_deferral", "mel deferral"),
    ("form_337", "337 majorrepair majoralteration"),
    ("part_install", "install installation"),
    ("part_removal", "removal"),
    ("flight_log", "flight"),
    ("eapis_filing", "eapis apis"),
    ("frat_assessment", "frat"),
    ("safety_report", "incident hazardreport"),
    ("training_record", "training"),
    ("currency_check", "currency checkride"),
];

/// Parts of column names that only one type of record tends to have, the more telling first.
const SIGNS: [(&str, &str); 9] = [
    ("ad_compliance", "adno adnumber"),
    ("sb_compliance", "sbno sbnumber"),
    ("inspection", "inspectiontype"),
    ("mel_deferral", "melitem"),
    ("investigation", "ntsbno investigationtype probablecause"),
    ("training_record", "course"),
    ("work_order", "wono wonumber workperformed"),
    ("flight_log", "flightnumber flighthours hobbsstart timeoff wheelsoff"),
    ("discrepancy", "difficultydate squawk problem"),
];

/// Reads a type's name in any case, with spaces or hyphens for its underscores.
pub fn record_type(name: &str) -> Result<RecordType> {
    RecordType::named(&name.trim().to_lowercase().replace([' ', '-'], "_")).ok_or_else(|| {
        let known: Vec<_> = RECORD_TYPES.iter().map(|known| known.name).collect();
        Problem::input(format!("{name:?} is not a record type."), format!("The types are: {}.", known.join(", ")))
    })
}

/// The type that a cell names.
pub(super) fn in_cell(cell: &str) -> Option<RecordType> {
    let word = squeezed(cell);
    let is_word = |name: &str| name == word || word.strip_suffix('s') == Some(name);
    let aliased = || {
        ALIASES.iter().find(|(_, words)| words.split(' ').any(is_word)).and_then(|(name, _)| RecordType::named(name))
    };
    RECORD_TYPES
        .iter()
        .copied()
        .find(|known| is_word(&squeezed(known.name)) || is_word(&squeezed(known.label)))
        .or_else(aliased)
}

/// A type to offer. It is never applied unasked.
pub(super) fn suggest(file: &str, table: &Table) -> Option<&'static str> {
    let title = squeezed(&format!("{} {file}", table.name));
    let by_title =
        RECORD_TYPES.iter().find(|known| [known.name, known.label].iter().any(|name| title.contains(&squeezed(name))));
    let columns = Vec::from_iter(table.columns.iter().map(|column| squeezed(column)));
    let has = |signs: &str| signs.split(' ').any(|sign| columns.iter().any(|column| column.starts_with(sign)));
    let by_columns = || SIGNS.iter().find(|(_, signs)| has(signs)).map(|(name, _)| *name);
    let is_a_list = || {
        has("serial")
            && columns.iter().any(|name| name.contains("model"))
            && !columns.iter().any(|name| name.contains("date"))
    };
    by_title.map(|known| known.name).or_else(by_columns).or_else(|| is_a_list().then_some(FLEET_LIST))
}
