//! Whose chain a record belongs on. One aircraft has one chain, however its registration is spelled.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;
use tailproof_proof::catalog::ChainKind;
use unicode_normalization::UnicodeNormalization;

use crate::cell::pattern;
use crate::store::chains::Chain;
use crate::{Problem, Result};

/// 14 CFR 47.15: no leading zero, at most two letters and only at the end, and never I or O.
static US: LazyLock<Regex> =
    LazyLock::new(|| pattern("^N?([1-9](?:[0-9]{0,4}|[0-9]{0,3}[A-HJ-NP-Z]|[0-9]{0,2}[A-HJ-NP-Z]{2}))$"));

/// The commoner foreign marks, which can be told from other text even without their hyphen.
static FOREIGN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        "^(?:(C)([FGI][A-Z]{3})|([DFGIM2])([A-Z]{4})|(B)([0-9][0-9A-Z]{3}|[0-9]{5})|(RA)([0-9]{5})|",
        "(4X|5B|5Y|9H|9M|9V|A6|A7|C6|CC|CS|EC|EI|EJ|HA|HB|HS|LN|LV|LX|OE|OH|OK|OO|OY|PH|PP|PR|PS|PT|SE|SP|SX|TC|TF|TG|TI|",
        "VH|VP|VQ|VT|XA|XB|XC|ZK|ZS|YR|YL|YU|UR|LY|LZ|OM|ZJ|ZT|ZU|[3-9][A-Z]|[ACDEHJPSTVZ][2-9])([A-Z]{3}))$",
    ))
});

/// Marks that are written with no hyphen.
static JOINED: LazyLock<Regex> = LazyLock::new(|| pattern("^(?:JA[0-9][0-9A-Z]{3}|HL[0-9]{4}|YV[0-9]{3}[0-9A-Z])$"));
static HYPHENATED: LazyLock<Regex> = LazyLock::new(|| pattern("^(?:[A-Z][A-Z0-9]|[0-9][A-Z]|Z)-[A-Z0-9]{3,5}$"));
/// `N1` and `N2` are left out, being also the names of engine speeds.
static PLAIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        "^(?:(?i:N-?[1-9][0-9A-Z]{1,4})|(?i:[CDFGIM2])-[A-Z]{4}|[A-Z0-9]{2}-[A-Z]{3}|JA[0-9][0-9A-Z]{3}|HL[0-9]{4})$",
    )
});
static REMARK: LazyLock<Regex> = LazyLock::new(|| pattern(r"\([^)]*\)?"));
/// Words that happen to be spelled like a mark.
const NOT_MARKS: &str =
    "DAILY DEPOT DRONE DUMMY FALSE FERRY FIELD FINAL FIXED FLEET FLOAT GROUP MAINT MAJOR MINOR MIXED MULTI SPARE";

#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub(crate) kind: ChainKind,
    pub(crate) name: String,
}

impl Subject {
    pub(crate) fn new(kind: ChainKind, name: &str) -> Self {
        Self { kind, name: name.split_whitespace().collect::<Vec<_>>().join(" ") }
    }

    pub(crate) fn company() -> Self {
        Self::new(ChainKind::Company, "Company")
    }

    pub(crate) fn aircraft(text: &str) -> Option<Self> {
        // What is in brackets is a remark, and 1234.5 is a number.
        let text = text.split('(').next()?.trim_matches(|c: char| !c.is_alphanumeric() && c != '-' && c != '$');
        let text = text.strip_suffix(".0").unwrap_or(text);
        if text.len() > 20 || (text.contains('.') && !text.contains(char::is_alphabetic)) {
            return None;
        }
        let written: String = text.to_uppercase().chars().filter(|c| !c.is_whitespace() && *c != '.').collect();
        let written = written.replace(['‐', '‑', '–', '—', '_'], "-");
        let bare = written.replace('-', "");
        // Without its N, a US number has no hyphen: "12-34" is something else.
        let name = if let Some(us) = US.captures(&bare).filter(|_| bare.starts_with('N') || bare == written) {
            format!("N{}", &us[1])
        } else if let Some(parts) =
            FOREIGN.captures(&bare).filter(|_| !NOT_MARKS.split(' ').any(|word| word == written))
        {
            parts.iter().skip(1).flatten().map(|part| part.as_str()).collect::<Vec<_>>().join("-")
        } else if JOINED.is_match(&bare) {
            bare
        } else {
            HYPHENATED.is_match(&written).then_some(written)?
        };
        Some(Self { kind: ChainKind::Aircraft, name })
    }

    /// Whether a text is a registration wherever it stands, and not also a number, a model or a word.
    pub(crate) fn is_plainly_an_aircraft(text: &str) -> bool {
        PLAIN.is_match(text.trim()) && Self::aircraft(text).is_some()
    }

    /// The registrations among the words of a title, a remark or a file's name.
    pub(crate) fn in_words(text: &str) -> Vec<Self> {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '-').map(|word| word.trim_matches('-'));
        let parts = words.flat_map(|word| match Self::is_plainly_an_aircraft(word) {
            true => vec![word],
            false => word.split('-').collect(),
        });
        distinct(parts.filter(|word| Self::is_plainly_an_aircraft(word)).filter_map(Self::aircraft))
    }

    pub(crate) fn require_aircraft(text: &str) -> Result<Self> {
        let remedy = "Give a registration such as N123AB or C-GABC, or the word company.";
        Self::aircraft(text).ok_or_else(|| Problem::input(format!("{text:?} is not an aircraft registration."), remedy))
    }

    /// The subjects that a cell names: none, one, or several aircraft.
    pub(crate) fn in_cell(cell: &str, about_a_person: bool) -> Vec<Self> {
        if about_a_person {
            // A bare number is a staff number here, and a name such as "Maria" is no Manx aircraft.
            let is_mark = |tail: &Self| tail.name == cell.trim().to_uppercase();
            let person = || cell.contains(char::is_alphanumeric).then(|| Self::new(ChainKind::Person, cell));
            return Vec::from_iter(Self::aircraft(cell).filter(is_mark).or_else(person));
        }
        // "12,345" is a number, and not two aircraft.
        if cell.contains([',', '/']) && !cell.contains(char::is_alphabetic) && !cell.trim().contains(' ') {
            return Vec::new();
        }
        let cell = REMARK.replace_all(cell, " ");
        let pieces = Vec::from_iter(cell.split([',', ';', '/', '&', '+', '|', '\n']));
        // Beside a registration that is written in full, 208B and PA-28R are models.
        let has_a_plain_one = pieces.len() > 1 && pieces.iter().any(|piece| Self::is_plainly_an_aircraft(piece));
        let is_a_model = |piece: &str| {
            let bare = piece.trim().to_uppercase().replace('-', "");
            has_a_plain_one
                && !bare.starts_with('N')
                && !FOREIGN.is_match(&bare)
                && !JOINED.is_match(&bare)
                && bare.contains(|c: char| c.is_ascii_digit())
        };
        let named = |piece: &str| {
            Self::aircraft(piece).filter(|_| !is_a_model(piece)).map_or_else(|| Self::in_words(piece), |one| vec![one])
        };
        distinct(pieces.iter().copied().flat_map(named))
    }

    /// The subject that a user names: an aircraft, a person if the records are about one, or the company.
    pub(crate) fn named(name: &str, about_a_person: bool) -> Result<Self> {
        if name.trim().eq_ignore_ascii_case("company") {
            return Ok(Self::company());
        }
        about_a_person
            .then(|| Self::in_cell(name, true).pop())
            .flatten()
            .map_or_else(|| Self::require_aircraft(name), Ok)
    }

    /// Equal for two spellings of one subject.
    pub(crate) fn key(&self) -> (ChainKind, String) {
        (self.kind, self.name.to_lowercase().nfc().collect())
    }

    pub(crate) fn is(&self, chain: &Chain) -> bool {
        self.key() == Self::new(chain.kind, &chain.name).key()
    }
}

fn distinct(subjects: impl Iterator<Item = Subject>) -> Vec<Subject> {
    let mut seen = HashSet::new();
    subjects.filter(|subject| seen.insert(subject.name.clone())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(cell: &str, about_a_person: bool) -> Vec<String> {
        Subject::in_cell(cell, about_a_person)
            .into_iter()
            .map(|subject| format!("{} {}", subject.kind.as_str(), subject.name))
            .collect()
    }

    #[test]
    fn every_spelling_of_a_registration_is_one_aircraft() {
        for (expected, spellings) in [
            ("N457AZ", &["457AZ", "N457AZ", "n457az", " N-457AZ ", "N 457 AZ", "N457AZ, 457AZ"][..]),
            (
                "N457AZ",
                &["N_457AZ", "#N457AZ*", "=\"N457AZ\"", "[\"N457AZ\"]", "N457AZ - King Air 350", "Caravan N457AZ"],
            ),
            (
                "N457AZ",
                &[
                    "N457AZ (S/N 1234)",
                    "N457AZ (PC-12/47)",
                    "N457AZ (Cessna 172, 1978)",
                    "N457AZ / 208B",
                    "PA-28R / N457AZ",
                ],
            ),
            ("N17328", &["17328", "N17328", "17328.0"]),
            ("C-GABC", &["C-GABC", "cgabc", "C–GABC"]),
            ("G-ABCD", &["G-ABCD", "GABCD"]),
            ("JA8089", &["JA8089", "JA-8089"]),
            ("6Y-JMA", &["6y-jma", "6YJMA"]),
        ] {
            for spelling in spellings {
                assert_eq!(names(spelling, false), [format!("aircraft {expected}")], "{spelling}");
            }
        }
    }

    #[test]
    fn other_text_is_no_aircraft() {
        for cell in [
            "", "UNKNO", "1234.5", "SPARE", "F", "N/A", "N0123", "N123456", "N12I", "N1A2", "12-34", "12,345",
            "1/2/2026", "false", "Jo Smith",
        ] {
            assert!(names(cell, false).is_empty(), "{cell}");
        }
    }

    #[test]
    fn a_cell_can_name_two_aircraft() {
        for cell in [
            "N714KH, N7498L (loaner for N12)",
            "N714KH and N7498L",
            "N714KH N7498L",
            "714KH/7498L",
            r#"["N714KH","N7498L"]"#,
        ] {
            assert_eq!(names(cell, false), ["aircraft N714KH", "aircraft N7498L"], "{cell}");
        }
    }

    #[test]
    fn crew_records_go_to_a_person_unless_the_cell_is_plainly_a_registration() {
        assert_eq!(names(" Müller,  Jo ", true), ["person Müller, Jo"]);
        assert_eq!(names("Maria", true), ["person Maria"]);
        assert_eq!(names("10432", true), ["person 10432"]);
        assert_eq!(names("N457AZ", true), ["aircraft N457AZ"]);
    }
}
