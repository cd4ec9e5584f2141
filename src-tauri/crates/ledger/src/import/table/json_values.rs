//! One JSON object, read so that sealing it loses nothing.

use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;
use tailproof_proof::json;
use tailproof_proof::record::Fields;

// Both are well inside what a bundle's reader takes, so that whatever is sealed can be exported.
const MOST_NESTING: usize = 32;
const MOST_VALUES: usize = 100_000;

/// Its fields, and their names in the order written. A nested object's members are named too, by their path.
pub(super) fn object(text: &str) -> Result<(Fields, Vec<String>), String> {
    if !text.trim_start().starts_with('{') {
        return Err("it is not a JSON object".to_owned());
    }
    let mut reader = Exact { values: 0, names: Vec::new() };
    Ok((reader.fields(text, Some(""), 1)?, reader.names))
}

struct Exact {
    values: usize,
    names: Vec<String>,
}

impl Exact {
    /// `prefix` is nothing inside a list, where members are not columns.
    fn fields(&mut self, text: &str, prefix: Option<&str>, depth: usize) -> Result<Fields, String> {
        let mut fields = Fields::new();
        for (name, raw) in members(text)? {
            let path = prefix.map(|prefix| format!("{prefix}{name}"));
            let inner = path.as_ref().filter(|_| raw.get().starts_with('{')).map(|path| format!("{path}."));
            self.names.extend(path);
            if fields.contains_key(&name) {
                return Err(format!("the member {name:?} appears twice"));
            }
            fields.insert(name, self.value(raw.get(), inner.as_deref(), depth)?);
        }
        Ok(fields)
    }

    /// A number that a double cannot hold becomes its text.
    fn value(&mut self, text: &str, prefix: Option<&str>, depth: usize) -> Result<Value, String> {
        self.values += 1;
        if self.values > MOST_VALUES {
            return Err(format!("it holds too many values, over the limit of {MOST_VALUES}"));
        }
        if depth > MOST_NESTING {
            return Err(format!("it is nested more than {MOST_NESTING} deep"));
        }
        match text.as_bytes().first() {
            Some(b'{') => self.fields(text, prefix, depth + 1).map(Value::Object),
            Some(b'[') => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| error.to_string())?;
                items.into_iter().map(|raw| self.value(raw.get(), None, depth + 1)).collect()
            }
            Some(b'-' | b'0'..=b'9') => {
                let number = json::parse(text.as_bytes()).ok();
                Ok(number
                    .filter(|number| {
                        json::significant_digits(text) == json::significant_digits(&json::canonical(number))
                    })
                    .unwrap_or_else(|| text.into()))
            }
            _ => json::parse(text.as_bytes()).map_err(|cause| cause.to_string()),
        }
    }
}

/// An object's members, in the order written.
pub(super) fn members(text: &str) -> Result<Vec<(String, &RawValue)>, String> {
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

    let mut reader = serde_json::Deserializer::from_str(text);
    let members = (&mut reader).deserialize_map(InOrder).and_then(|members| reader.end().map(|()| members));
    members.map_err(|error| error.to_string())
}
