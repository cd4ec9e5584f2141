//! JSON with one meaning and one spelling: a strict reader, and the canonical form of RFC 8785.

use std::cell::Cell;
use std::fmt::{self, Write};

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::Malformed;

/// Every integer up to this one is a double. RFC 8785 knows no other numbers.
const EXACT_INTEGERS: u64 = 1 << 53;

/// A value takes hundreds of times more memory than its text can, so a stranger's file gets a budget.
const MOST_VALUES: usize = 500_000;

/// Reads JSON, refusing repeated member names: two readers could each pick a different one.
pub fn parse(bytes: &[u8]) -> Result<Value, Malformed> {
    parse_within(bytes, MOST_VALUES)
}

/// As [`parse`], with a limit on the number of values in it.
pub fn parse_within(bytes: &[u8], most_values: usize) -> Result<Value, Malformed> {
    let mut reader = serde_json::Deserializer::from_slice(bytes);
    let value = Strict(&Cell::new(most_values)).deserialize(&mut reader);
    value.and_then(|value| reader.end().map(|()| value)).map_err(|error| Malformed(error.to_string()))
}

/// Reads a typed value as strictly as [`parse`].
pub(crate) fn parse_as<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Malformed> {
    parse(bytes)?;
    serde_json::from_slice(bytes).map_err(|error| Malformed(error.to_string()))
}

/// The canonical text of a value.
pub fn canonical(value: &Value) -> String {
    let mut out = String::with_capacity(512);
    write_value(&mut out, value);
    out
}

fn write_value(out: &mut String, value: &Value) {
    match value {
        Value::Null => out.push_str("null"),
        Value::Bool(truth) => out.push_str(if *truth { "true" } else { "false" }),
        // §3.2.2.3: as ECMAScript prints a double.
        Value::Number(number) => out.push_str(ryu_js::Buffer::new().format(number.as_f64().unwrap_or(f64::NAN))),
        Value::String(text) => write_string(out, text),
        Value::Array(items) => {
            out.push('[');
            for (place, item) in items.iter().enumerate() {
                out.push_str(if place > 0 { "," } else { "" });
                write_value(out, item);
            }
            out.push(']');
        }
        Value::Object(members) => {
            // §3.2.3: by UTF-16 code unit, which differs from byte order above U+FFFF.
            let mut sorted: Vec<_> = members.iter().collect();
            sorted.sort_by(|(a, _), (b, _)| a.encode_utf16().cmp(b.encode_utf16()));
            out.push('{');
            for (place, (name, member)) in sorted.into_iter().enumerate() {
                out.push_str(if place > 0 { "," } else { "" });
                write_string(out, name);
                out.push(':');
                write_value(out, member);
            }
            out.push('}');
        }
    }
}

/// §3.2.2.2: escape only what JSON must, in the shortest way.
fn write_string(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    while let Some(at) = rest.bytes().position(|byte| byte < 0x20 || byte == b'"' || byte == b'\\') {
        out.push_str(&rest[..at]);
        write_ascii(out, rest.as_bytes()[at]);
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    out.push('"');
}

pub(crate) fn write_ascii(out: &mut String, byte: u8) {
    match byte {
        b'"' => out.push_str("\\\""),
        b'\\' => out.push_str("\\\\"),
        0x08 => out.push_str("\\b"),
        b'\t' => out.push_str("\\t"),
        b'\n' => out.push_str("\\n"),
        0x0c => out.push_str("\\f"),
        b'\r' => out.push_str("\\r"),
        ..0x20 => _ = write!(out, "\\u{byte:04x}"),
        _ => out.push(byte.into()),
    }
}

/// Of a number as it is written. Two spellings that differ in these are not the same number.
pub fn significant_digits(number: &str) -> String {
    let digits: String = number.chars().take_while(|c| !matches!(c, 'e' | 'E')).filter(char::is_ascii_digit).collect();
    digits.trim_matches('0').to_owned()
}

/// Holds how many more values may be read.
#[derive(Clone, Copy)]
struct Strict<'a>(&'a Cell<usize>);

impl<'de> DeserializeSeed<'de> for Strict<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.0.set(self.0.get().checked_sub(1).ok_or_else(|| de::Error::custom("it holds too many values"))?);
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Strict<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    // Larger integers are rounded here, so that nobody is shown digits that the hash does not cover.
    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(if number <= EXACT_INTEGERS { number.into() } else { (number as f64).into() })
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(if number.unsigned_abs() <= EXACT_INTEGERS { number.into() } else { (number as f64).into() })
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut members = Map::new();
        while let Some(name) = access.next_key::<String>()? {
            if members.contains_key(&name) {
                return Err(de::Error::custom(format!("the member {name:?} appears twice")));
            }
            members.insert(name, access.next_value_seed(self)?);
        }
        Ok(Value::Object(members))
    }
}
