//! JSON as JavaScript reads it, since that is what these vendors hash: text is UTF-16 and may hold half a surrogate
//! pair, every number is a double, members keep their order, and of two with one name the last wins.

use std::collections::HashMap;
use std::fmt;
use std::ops::Index;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::Malformed;
use crate::record::Fields;

/// Well inside what a bundle's reader takes, so that a record that is taken into custody can be exported.
const MOST_NESTING: usize = 64;
const MOST_VALUES: usize = 10_000_000;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Text(pub(super) Vec<u16>);

impl Text {
    pub(super) fn is(&self, word: &str) -> bool {
        self.0.iter().copied().eq(word.encode_utf16())
    }

    pub(super) fn lossy(&self) -> String {
        String::from_utf16_lossy(&self.0)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Json {
    /// A member that is not there, which differs from one that is null.
    Absent,
    Null,
    Bool(bool),
    Number(f64),
    Text(Text),
    List(Vec<Json>),
    Object(Vec<(Text, Json)>),
}

impl Index<&str> for Json {
    type Output = Json;

    fn index(&self, name: &str) -> &Json {
        self.members().iter().find(|(own, _)| own.is(name)).map_or(&Json::Absent, |(_, value)| value)
    }
}

impl Json {
    pub(super) fn has(&self, name: &str) -> bool {
        self[name] != Self::Absent
    }

    pub(super) fn members(&self) -> &[(Text, Json)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    pub(super) fn items(&self) -> &[Json] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub(super) fn text(&self) -> Option<String> {
        if let Self::Text(text) = self { Some(text.lossy()) } else { None }
    }

    /// As a table would show it.
    pub(super) fn shown(&self) -> String {
        crate::record::field_text(&self.to_value())
    }

    pub(super) fn whole(&self) -> Option<u64> {
        let Self::Number(number) = *self else { return None };
        (number.fract() == 0.0 && (0.0..=9e15).contains(&number)).then_some(number as u64)
    }

    /// An object with only the members that `keep` names.
    pub(super) fn only(&self, keep: impl Fn(&Text) -> bool) -> Self {
        Self::Object(self.members().iter().filter(|(name, _)| keep(name)).cloned().collect())
    }

    /// Whether this, or anything within it, fits.
    pub(super) fn any(&self, fits: &mut impl FnMut(&Json) -> bool) -> bool {
        fits(self)
            || self.items().iter().chain(self.members().iter().map(|(_, value)| value)).any(|inner| inner.any(fits))
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Absent | Self::Null => Value::Null,
            Self::Bool(truth) => (*truth).into(),
            Self::Number(number) => (*number).into(),
            Self::Text(text) => text.lossy().into(),
            Self::List(items) => items.iter().map(Self::to_value).collect(),
            Self::Object(members) => members.iter().map(|(name, value)| (name.lossy(), value.to_value())).collect(),
        }
    }

    /// What a hash was made of, as a record's fields.
    pub(super) fn fields_of(hashed: &str) -> Fields {
        match Document::parse(hashed.as_bytes())
            .ok()
            .and_then(|mut read| read.values.pop())
            .map(|value| value.to_value())
        {
            Some(Value::Object(fields)) => fields,
            other => Fields::from_iter(other.map(|value| ("data".to_owned(), value))),
        }
    }
}

/// One value, or several as JSON Lines has them, with what reading them has hidden.
#[derive(Default)]
pub(super) struct Document {
    pub(super) values: Vec<Json>,
    /// The first name that an object has twice.
    pub(super) repeated_name: Option<String>,
    /// The first number that has more digits than a double keeps.
    pub(super) rounded_number: Option<String>,
    count: usize,
}

impl Document {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        let (mut document, bytes) = (Self::default(), bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
        for raw in serde_json::Deserializer::from_slice(bytes).into_iter::<&RawValue>() {
            let value = raw.and_then(|raw| document.read(raw, 0));
            document.values.push(value.map_err(|error| Malformed(format!("it cannot be read as JSON ({error})")))?);
        }
        (!document.values.is_empty()).then_some(document).ok_or_else(|| Malformed("it is empty".to_owned()))
    }

    /// The file's one value.
    pub(super) fn root(&self) -> &Json {
        if let [one] = &self.values[..] { one } else { &Json::Absent }
    }

    /// The records of a file that is a list, or has a line for each, or has a list under this name.
    pub(super) fn list(&self, name: &str) -> &[Json] {
        match (self.root(), &self.root()[name]) {
            (Json::List(items), _) => items,
            // A file of one line is a record, which may have a list of that name.
            (root, Json::List(items)) if !(root.has("hash") && root.has("nonce")) => items,
            _ => &self.values,
        }
    }

    fn read(&mut self, raw: &RawValue, depth: usize) -> serde_json::Result<Json> {
        let text = raw.get();
        self.count += 1;
        if depth > MOST_NESTING || self.count > MOST_VALUES {
            return Err(serde::de::Error::custom(format!(
                "it is nested over {MOST_NESTING} deep, or has over {MOST_VALUES} values"
            )));
        }
        Ok(match text.as_bytes().first() {
            Some(b'{') => {
                let (mut members, mut places): (Vec<(Text, Json)>, _) = (Vec::new(), HashMap::new());
                for (name, raw) in serde_json::Deserializer::from_str(text).deserialize_map(InOrder)? {
                    let (value, place) =
                        (self.read(raw, depth + 1)?, *places.entry(name.clone()).or_insert(members.len()));
                    match members.get_mut(place) {
                        Some(earlier) => {
                            (earlier.1, _) = (value, self.repeated_name.get_or_insert_with(|| name.lossy()))
                        }
                        None => members.push((name, value)),
                    }
                }
                Json::Object(members)
            }
            Some(b'[') => {
                let items: Vec<&RawValue> = serde_json::from_str(text)?;
                Json::List(items.into_iter().map(|raw| self.read(raw, depth + 1)).collect::<Result<_, _>>()?)
            }
            Some(b'"') => Json::Text(serde_json::from_str(text)?),
            Some(b't' | b'f') => Json::Bool(text == "true"),
            Some(b'n') => Json::Null,
            _ => {
                let number: f64 = text.parse().map_err(serde::de::Error::custom)?;
                if (text.len() > 15 || text.contains(['e', 'E']))
                    && crate::json::significant_digits(text) != crate::json::significant_digits(&format!("{number:e}"))
                {
                    self.rounded_number.get_or_insert_with(|| crate::text::shorten(text, 40));
                }
                Json::Number(number)
            }
        })
    }
}

struct InOrder;

impl<'de> Visitor<'de> for InOrder {
    type Value = Vec<(Text, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| access.next_entry().transpose()).collect()
    }
}

/// Asked for bytes, serde_json gives WTF-8: UTF-8, in which a lone surrogate takes three bytes like any character.
impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Wtf8;

        impl Visitor<'_> for Wtf8 {
            type Value = Text;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("text")
            }

            fn visit_bytes<E>(self, mut rest: &[u8]) -> Result<Text, E> {
                let mut units = Vec::with_capacity(rest.len());
                while let Some(chunk) = rest.utf8_chunks().next() {
                    units.extend(chunk.valid().encode_utf16());
                    let [_, high, low, after @ ..] = &rest[chunk.valid().len()..] else { break };
                    units.push(0xd000 | (u16::from(high & 0x3f) << 6) | u16::from(low & 0x3f));
                    rest = after;
                }
                Ok(Text(units))
            }
        }

        deserializer.deserialize_bytes(Wtf8)
    }
}
