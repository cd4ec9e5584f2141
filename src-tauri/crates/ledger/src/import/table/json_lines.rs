//! JSON Lines: one object on each line.

use std::fmt;
use std::io::BufRead;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;
use tailproof_proof::json;
use tailproof_proof::record::Fields;

use super::{Fault, Lines, Row, check_width};

// Both are well inside what a bundle's reader takes, so that whatever is sealed can be exported.
const MOST_NESTING: usize = 32;
const MOST_VALUES: usize = 100_000;

pub(super) fn read(
    lines: &mut Lines<impl BufRead>,
    take: &mut dyn FnMut(Row) -> Result<(), Fault>,
) -> Result<Vec<String>, Fault> {
    let mut columns: Vec<String> = Vec::new();
    while let Some(text) = lines.next()? {
        let (line, text) = (lines.number, text.trim_end());
        if text.is_empty() {
            continue;
        }
        let fault = |cause: String| Fault::At {
            line,
            cause: cause.replace(" at line 1 column", " at column"),
            remedy: "Each line must be one whole JSON object, with no brackets or commas between lines.",
        };
        if !text.trim_start().starts_with('{') {
            return Err(fault("it is not a JSON object".to_owned()));
        }
        json::parse_within(text.as_bytes(), MOST_VALUES).map_err(|cause| fault(cause.to_string()))?;
        let mut fields = Fields::new();
        for (name, raw) in members(text).map_err(fault)? {
            if !columns.contains(&name) {
                columns.push(name.clone());
                check_width(line, columns.len())?;
            }
            fields.insert(name, exact(raw, 1).map_err(fault)?);
        }
        if !fields.is_empty() {
            take(Row { line, fields, looks_folded: false })?;
        }
    }
    Ok(columns)
}

/// Reads a value so that sealing it loses nothing: a number that a double cannot hold becomes its text.
fn exact(raw: &RawValue, depth: usize) -> Result<Value, String> {
    let text = raw.get();
    if depth > MOST_NESTING {
        return Err(format!("it is nested more than {MOST_NESTING} deep"));
    }
    if text.starts_with('{') {
        return members(text)?.into_iter().map(|(name, raw)| Ok((name, exact(raw, depth + 1)?))).collect();
    }
    if text.starts_with('[') {
        let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| error.to_string())?;
        return items.into_iter().map(|raw| exact(raw, depth + 1)).collect();
    }
    let value = json::parse(text.as_bytes()).map_err(|cause| cause.to_string())?;
    Ok(if value.is_number() && digits(text) != digits(&json::canonical(&value)) { text.into() } else { value })
}

/// A number's significant digits.
fn digits(number: &str) -> String {
    let digits: String = number.chars().take_while(|c| !matches!(c, 'e' | 'E')).filter(char::is_ascii_digit).collect();
    digits.trim_matches('0').to_owned()
}

/// An object's members, in the order written.
fn members(text: &str) -> Result<Vec<(String, &RawValue)>, String> {
    struct InOrder;

    impl<'de> Visitor<'de> for InOrder {
        type Value = Vec<(String, &'de RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| access.next_entry().transpose()).collect()
        }
    }

    serde_json::Deserializer::from_str(text).deserialize_map(InOrder).map_err(|error| error.to_string())
}
