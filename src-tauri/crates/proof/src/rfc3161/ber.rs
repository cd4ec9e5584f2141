//! A cursor over ASN.1 elements that keeps their bytes, and whose errors say where they are.

use x509_parser::asn1_rs::{Any, FromBer, Oid};

use crate::Malformed;

pub(super) const BOOLEAN: u8 = 0x01;
pub(super) const INTEGER: u8 = 0x02;
pub(super) const BIT_STRING: u8 = 0x03;
pub(super) const OCTET_STRING: u8 = 0x04;
pub(super) const OID: u8 = 0x06;
pub(super) const GENERALIZED_TIME: u8 = 0x18;
pub(super) const SEQUENCE: u8 = 0x30;
pub(super) const SET: u8 = 0x31;
pub(super) const CONTEXT_0: u8 = 0xa0;
pub(super) const CONTEXT_1: u8 = 0xa1;
pub(super) const CONTEXT_2: u8 = 0xa2;
const CONSTRUCTED: u8 = 0x20;

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    /// With its tag and length.
    pub(super) raw: &'a [u8],
    pub(super) content: &'a [u8],
    content_offset: usize,
}

impl<'a> Element<'a> {
    pub(super) fn inside(self) -> Cursor<'a> {
        Cursor { rest: self.content, offset: self.content_offset }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    rest: &'a [u8],
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, offset: 0 }
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Malformed {
        Malformed(format!("at byte {}: {cause}", self.offset))
    }

    pub(super) fn any(&mut self, what: &str) -> Result<Element<'a>, Malformed> {
        self.peek().ok_or_else(|| self.error(format!("{what} is missing")))?;
        let (rest, any) =
            Any::from_ber(self.rest).map_err(|_| self.error(format!("{what} is cut short or has a bad length")))?;
        let raw = &self.rest[..self.rest.len() - rest.len()];
        // An element of indefinite length ends with two zero bytes.
        let trailer = if any.header.length().is_definite() { 0 } else { 2 };
        let content_offset = self.offset + raw.len().saturating_sub(any.data.len() + trailer);
        *self = Self { rest, offset: self.offset + raw.len() };
        Ok(Element { raw, content: any.data, content_offset })
    }

    pub(super) fn take(&mut self, tag: u8, what: &str) -> Result<Element<'a>, Malformed> {
        match self.peek() {
            Some(found) if found != tag => Err(self.error(format!("expected {what}, found the byte 0x{found:02x}"))),
            _ => self.any(what),
        }
    }

    pub(super) fn optional(&mut self, tag: u8, what: &str) -> Result<Option<Element<'a>>, Malformed> {
        (self.peek() == Some(tag)).then(|| self.any(what)).transpose()
    }

    pub(super) fn enter(&mut self, tag: u8, what: &str) -> Result<Cursor<'a>, Malformed> {
        self.take(tag, what).map(Element::inside)
    }

    /// In dotted form.
    pub(super) fn oid(&mut self, what: &str) -> Result<String, Malformed> {
        match self.take(OID, what)?.content {
            // The library's printer is only safe on arcs that end, and that fit an integer.
            content if content.last().is_some_and(|last| *last < 0x80) && content.len() <= 64 => {
                Ok(Oid::new(content.into()).to_id_string())
            }
            _ => Err(self.error(format!("{what} is not an object identifier"))),
        }
    }

    /// BER may send an octet string in pieces.
    pub(super) fn octets(&mut self, what: &str) -> Result<Vec<u8>, Malformed> {
        let Some(pieces) = self.optional(OCTET_STRING | CONSTRUCTED, what)? else {
            return Ok(self.take(OCTET_STRING, what)?.content.to_vec());
        };
        let (mut pieces, mut bytes) = (pieces.inside(), Vec::new());
        while pieces.peek().is_some() {
            bytes.extend(pieces.take(OCTET_STRING, what)?.content);
        }
        Ok(bytes)
    }

    pub(super) fn end(&self, what: &str) -> Result<(), Malformed> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.error(format!("unexpected bytes follow {what}"))) }
    }
}

/// An INTEGER's bytes without the zeros that pad it or mark it positive, so that it compares by value.
pub(super) fn magnitude(integer: &[u8]) -> &[u8] {
    &integer[integer.iter().take_while(|byte| **byte == 0).count()..]
}
