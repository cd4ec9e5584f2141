//! The checks on a record that need no other record.

use serde::Deserialize;
use serde_json::Value;

use crate::checkpoint::Checkpoint;
use crate::record::{Body, BodyDigest, Entry, Link};
use crate::report::{Break, CheckName};
use crate::tree::{Hash, check_inclusion};
use crate::{Malformed, Sha384, Signature, json};

/// A record as a workspace keeps it: canonical texts, and hashes that may be of any length if it was tampered with.
pub struct Sealed<'a> {
    pub entry: &'a [u8],
    pub body: &'a [u8],
    pub hash: &'a [u8],
    pub hash3: &'a [u8],
    pub signature: &'a [u8],
}

/// A record on its way into an [`Audit`](super::Audit).
pub struct Examined {
    /// The chain that its container files it under. This places a record whose own entry cannot.
    pub(crate) filed_under: u32,
    pub(super) content: Result<Content, String>,
}

pub(super) struct Content {
    pub(super) index: u64,
    pub(super) entry: Entry,
    pub(super) entry_text: String,
    /// As stated, not as recomputed.
    pub(super) link: Link,
    signature: Signature,
    /// False until the signature has been checked.
    pub(super) is_signed: bool,
    pub(super) in_log: bool,
    /// Its inclusion proof, in a bundle.
    path: Vec<Sha384>,
    pub(super) is_withheld: bool,
    /// Read even if it is altered, so that a changed key or name does not set off false alarms elsewhere.
    pub(super) body: Option<Body>,
    pub(super) body_fault: Option<Break>,
}

impl Examined {
    /// A record from a workspace. `leaf` is what the stored log tree has at its index.
    pub fn stored(index: u64, chain: u32, sealed: &Sealed<'_>, leaf: Option<Sha384>) -> Self {
        let mut one = [Self::unchecked(index, chain, sealed, leaf)];
        Self::check_signatures(&mut one);
        let [one] = one;
        one
    }

    /// As [`Examined::stored`], for one of many. It counts as unsigned until [`Examined::check_signatures`] has seen it.
    pub fn unchecked(index: u64, chain: u32, sealed: &Sealed<'_>, leaf: Option<Sha384>) -> Self {
        let read = || {
            let wrong_length = |_| Malformed("a hash or the signature has the wrong length".into());
            let link = Link {
                hash: Sha384(sealed.hash.try_into().map_err(wrong_length)?),
                hash3: crate::Sha3(sealed.hash3.try_into().map_err(wrong_length)?),
            };
            let signature = Signature(sealed.signature.try_into().map_err(wrong_length)?);
            let mut content = Content::new(index, &json::parse(sealed.entry)?, link, &signature)?;
            if content.entry_text.as_bytes() != sealed.entry {
                return Err(Malformed("its entry is not in canonical form".into()));
            }
            content.disclose(&String::from_utf8_lossy(sealed.body), json::parse(sealed.body));
            content.in_log = leaf == Some(Sha384::leaf(&link.hash.0));
            Ok(content)
        };
        Self { filed_under: chain, content: read().map_err(|cause: Malformed| cause.0) }
    }

    /// Some hundreds at a time are checked fastest.
    pub fn check_signatures(records: &mut [Self]) {
        let mut contents = Vec::from_iter(records.iter_mut().filter_map(|record| record.content.as_mut().ok()));
        let signed = Vec::from_iter(
            contents.iter().map(|content| (content.entry.key, content.link.message(), content.signature)),
        );
        contents.iter_mut().zip(crate::key::check_all(&signed)).for_each(|(content, holds)| content.is_signed = holds);
    }

    /// Whether its body and its signature hold, which is all that can be told without the record before it.
    pub fn holds_apart(&self) -> bool {
        self.content.as_ref().is_ok_and(|content| content.is_signed && content.body_fault.is_none())
    }

    /// With its signature unchecked. A line of a bundle's `records.jsonl`. The caller says where it is filed, as that depends on the lines before.
    pub(crate) fn line(number: u64, line: &[u8], last: Option<&Checkpoint>) -> Self {
        #[derive(Deserialize)]
        struct Line {
            index: u64,
            hash: Sha384,
            hash3: crate::Sha3,
            signature: Signature,
            path: Vec<Sha384>,
        }

        let read = || {
            let mut value = json::parse(line)?;
            let line = Line::deserialize(&value).map_err(|error| Malformed(error.to_string()))?;
            let link = Link { hash: line.hash, hash3: line.hash3 };
            let mut content = Content::new(line.index, &value["entry"], link, &line.signature)?;
            if let Some(body) = value.get_mut("body").map(Value::take).filter(|body| !body.is_null()) {
                content.disclose(&json::canonical(&body), Ok(body));
            }
            let leaf = Sha384::leaf(&link.hash.0);
            content.in_log =
                last.is_some_and(|last| check_inclusion(&leaf, line.index, last.size, &line.path, &last.root));
            content.path = line.path;
            Ok(content)
        };
        // The parser sees one line at a time, so its own line number is always 1.
        let place =
            |cause: Malformed| format!("records.jsonl, line {number}: {}", cause.0.replace("line 1 column", "column"));
        Self { filed_under: 0, content: read().map_err(place) }
    }

    pub fn entry(&self) -> Option<&Entry> {
        self.content.as_ref().ok().map(|content| &content.entry)
    }

    /// What it says, if that is disclosed and readable, whether or not it is altered.
    pub fn body(&self) -> Option<&Body> {
        self.content.as_ref().ok()?.body.as_ref()
    }

    pub(crate) fn index(&self) -> Option<u64> {
        self.content.as_ref().ok().map(|content| content.index)
    }

    /// Its index, hash and inclusion proof, as stated.
    pub(crate) fn place_in_log(&self) -> Option<(u64, Sha384, &[Sha384])> {
        self.content.as_ref().ok().map(|content| (content.index, content.link.hash, content.path.as_slice()))
    }

    pub(crate) fn is_withheld(&self) -> bool {
        self.content.as_ref().is_ok_and(|content| content.is_withheld)
    }

    /// The first fault in the record's own seals, given the link before it. This is a spot check: only a whole
    /// audit can tell whether its key might sign it, or whether records are missing.
    pub fn fault(&self, previous: Option<&Link>) -> Option<Break> {
        match &self.content {
            Ok(content) => content.faults(previous).into_iter().next().or_else(|| (!content.in_log).then(not_in_log)),
            Err(cause) => Some(unreadable(cause)),
        }
    }
}

pub(super) fn unreadable(cause: &str) -> Break {
    Break::new(CheckName::Entry, format!("it cannot be read ({cause})"))
}

pub(super) fn not_in_log() -> Break {
    Break::new(CheckName::Inclusion, "it is not the record that the log has in its place")
}

impl Content {
    fn new(index: u64, entry: &Value, link: Link, signature: &Signature) -> Result<Self, Malformed> {
        // Read back from the canonical text, so that what is understood is exactly what is hashed.
        let entry_text = json::canonical(entry);
        let entry: Entry = (entry.is_object().then(|| serde_json::from_str(&entry_text)))
            .ok_or_else(|| Malformed("it has no entry".into()))?
            .map_err(|error| Malformed(format!("in its entry, {error}")))?;
        Ok(Self {
            index,
            entry,
            entry_text,
            link,
            signature: *signature,
            is_signed: false,
            in_log: false,
            path: Vec::new(),
            is_withheld: true,
            body: None,
            body_fault: None,
        })
    }

    fn disclose(&mut self, text: &str, value: Result<Value, Malformed>) {
        let (sealed, found) = (self.entry.body, BodyDigest::of(text));
        let body = value.and_then(Body::from_json);
        let changed = || Break::new(CheckName::Body, "its contents are not what was sealed");
        self.body_fault = if sealed.sha2 != found.sha2 {
            Some(changed().values(sealed.sha2, found.sha2))
        } else if sealed.sha3 != found.sha3 {
            Some(changed().values(sealed.sha3, found.sha3))
        } else {
            body.as_ref().err().map(|cause| unreadable(&format!("in its body, {cause}")))
        };
        (self.is_withheld, self.body) = (false, body.ok());
    }

    pub(super) fn faults(&self, previous: Option<&Link>) -> Vec<Break> {
        let (stated, computed) = (self.link, Link::after(previous, &self.entry_text));
        let mut faults = Vec::new();
        if stated.hash != computed.hash {
            let cause = "its entry, or its link to the record before, is not what was sealed";
            faults.push(Break::new(CheckName::Hash, cause).values(computed.hash, stated.hash));
        }
        if stated.hash3 != computed.hash3 {
            let cause = "its SHA3-256 hash does not follow from its entry and the record before";
            faults.push(Break::new(CheckName::Hash3, cause).values(computed.hash3, stated.hash3));
        }
        faults.extend(self.body_fault.clone());
        if !self.is_signed {
            faults.push(Break::new(CheckName::Signature, "its signature was not made for it by the key that it names"));
        }
        faults
    }
}
