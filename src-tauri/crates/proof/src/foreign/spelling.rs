//! The ways in which vendors write JSON before they hash it. The default is RFC 8785's.

use std::fmt::Write;

use super::json::{Json, Text};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Order {
    #[default]
    Sorted,
    /// Sorted into a new JavaScript object, which puts array indexes first and cannot hold `__proto__`.
    Rebuilt,
    /// Sorted at the top, and as written below it.
    TopOnly,
    /// The top's sorted names are the only ones written at any depth, as `JSON.stringify` does with a list.
    Listed,
}

/// The two ways in which a program sorts names at every depth.
pub(super) const NAME_ORDERS: [(Order, (&str, &str)); 2] = [
    (Order::Sorted, ("recursive", "names sorted at every depth")),
    (Order::Rebuilt, ("recursive-js-order", "names sorted at every depth, with numbers first")),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Digits {
    #[default]
    All,
    /// With an exponent only below 0.0001.
    Fourteen,
    /// Written as JavaScript writes the rounded number.
    FourteenAsJs,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Escape {
    #[default]
    Never,
    Upper,
    Lower,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    pub(super) order: Order,
    /// For what is not ASCII.
    pub(super) escape: Escape,
    pub(super) drops_nulls: bool,
    pub(super) digits: Digits,
}

/// ECMAScript, 6.1.7: an array index is below 2^32 - 1, and has no leading zero.
fn array_index(name: &Text) -> Option<u32> {
    let name = (name.0.len() <= 10).then(|| name.lossy())?;
    name.parse().ok().filter(|index: &u32| *index < u32::MAX && index.to_string() == name)
}

/// To 14 significant digits. A tie goes away from zero, as in `toPrecision`, where Rust would go to the even digit.
pub(super) fn rounded(number: f64) -> f64 {
    let is_a_tie = format!("{:.40e}", number.abs()).get(15..42).is_some_and(|rest| rest.trim_end_matches('0') == "5");
    let nudged = if is_a_tie { number.abs().next_up().copysign(number) } else { number };
    format!("{nudged:.13e}").parse().unwrap_or(number)
}

impl Spelling {
    pub(super) fn of(self, value: &Json) -> String {
        let mut out = String::new();
        self.write(&mut out, value, value);
        out
    }

    fn write(self, out: &mut String, value: &Json, top: &Json) {
        match value {
            Json::Bool(truth) => _ = write!(out, "{truth}"),
            Json::Number(number) if number.is_finite() => self.write_number(out, *number),
            Json::Absent | Json::Null | Json::Number(_) => out.push_str("null"),
            Json::Text(text) => self.write_text(out, text),
            Json::List(items) => {
                out.push('[');
                for (place, item) in items.iter().enumerate() {
                    out.push_str(if place > 0 { "," } else { "" });
                    self.write(out, item, top);
                }
                out.push(']');
            }
            Json::Object(_) => {
                out.push('{');
                for (place, (name, member)) in self.members(value, top).into_iter().enumerate() {
                    out.push_str(if place > 0 { "," } else { "" });
                    self.write_text(out, name);
                    out.push(':');
                    self.write(out, member, top);
                }
                out.push('}');
            }
        }
    }

    fn members<'a>(self, object: &'a Json, top: &Json) -> Vec<&'a (Text, Json)> {
        let is_top = std::ptr::eq(object, top);
        let is_written = |(name, value): &&(Text, Json)| match self.order {
            _ if self.drops_nulls && *value == Json::Null => false,
            Order::Rebuilt => !name.is("__proto__"),
            Order::Listed => is_top || top.members().iter().any(|(listed, _)| listed == name),
            Order::Sorted | Order::TopOnly => true,
        };
        let mut members = Vec::from_iter(object.members().iter().filter(is_written));
        if is_top || self.order != Order::TopOnly {
            members.sort_by_key(|(name, _)| name);
        }
        if matches!(self.order, Order::Rebuilt | Order::TopOnly) {
            members.sort_by_cached_key(|(name, _)| array_index(name).unwrap_or(u32::MAX));
        }
        members
    }

    fn write_number(self, out: &mut String, number: f64) {
        let number = if self.digits == Digits::All { number } else { rounded(number) };
        _ = match self.digits {
            Digits::Fourteen if number.abs() >= 0.0001 => write!(out, "{number}"),
            Digits::Fourteen if number != 0.0 => write!(out, "{number:e}"),
            _ => write!(out, "{}", ryu_js::Buffer::new().format(number)),
        };
    }

    fn write_text(self, out: &mut String, text: &Text) {
        let escaped = |out: &mut String, unit: u16| match self.escape {
            Escape::Upper => _ = write!(out, "\\u{unit:04X}"),
            Escape::Never | Escape::Lower => _ = write!(out, "\\u{unit:04x}"),
        };
        out.push('"');
        for letter in char::decode_utf16(text.0.iter().copied()) {
            match letter {
                Ok(letter) if letter.is_ascii() => crate::json::write_ascii(out, letter as u8),
                Ok(letter) if self.escape == Escape::Never => out.push(letter),
                Ok(letter) => letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| escaped(out, *unit)),
                Err(lone) => escaped(out, lone.unpaired_surrogate()),
            }
        }
        out.push('"');
    }
}
