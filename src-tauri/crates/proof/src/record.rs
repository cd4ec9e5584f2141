//! A record: its body, the entry that commits to it, and the link that ties it to the record before.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use ts_rs::TS;

use crate::text::{shorten, to_base64};
use crate::{Date, Malformed, PublicKey, Sha3, Sha384, Signature, SigningKey, Time, WorkspaceId, json};

pub type Fields = Map<String, Value>;

/// What a record says. An export may withhold it.
#[derive(Debug, Clone)]
pub struct Body {
    nonce: String,
    pub fields: Fields,
    pub attachments: Vec<Attachment>,
    pub source: Option<Source>,
    /// Why a person corrected or voided the record that this one supersedes.
    pub reason: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize, TS)]
pub struct Attachment {
    pub name: String,
    pub size: u64,
    pub sha384: Sha384,
}

/// The imported file and the line in it that a record came from.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Source {
    pub name: String,
    pub sha384: Sha384,
    pub row: Option<u64>,
}

impl Body {
    /// The nonce must be random: it is all that stops a withheld body from being guessed.
    pub fn new(nonce: &[u8; 32], fields: Fields, source: Option<Source>) -> Self {
        Self { nonce: to_base64(nonce), fields, attachments: Vec::new(), source, reason: None }
    }

    /// Takes the fields as they are. Passing them through serde again would give some member names a meaning.
    pub fn from_json(mut body: Value) -> Result<Self, Malformed> {
        let mut take = |name| body.get_mut(name).map(Value::take).unwrap_or_default();
        let (Value::String(nonce), Value::Object(fields)) = (take("nonce"), take("fields")) else {
            return Err(Malformed("it is not an object with a nonce and fields".into()));
        };
        let attachments = Vec::deserialize(take("attachments")).map_err(|error| Malformed(error.to_string()))?;
        // The source is for information, and other writers may number rows in their own way.
        let source = take("source");
        let named = source["name"].as_str().zip(source["sha384"].as_str().and_then(|digest| digest.parse().ok()));
        let source = named.map(|(name, sha384)| Source { name: name.to_owned(), sha384, row: source["row"].as_u64() });
        Ok(Self { nonce, fields, attachments, source, reason: take("reason").as_str().map(str::to_owned) })
    }

    pub fn canonical(self) -> String {
        let mut body = json!({ "nonce": self.nonce, "attachments": self.attachments, "source": self.source });
        body["fields"] = Value::Object(self.fields);
        if let Some(reason) = self.reason {
            body["reason"] = reason.into();
        }
        json::canonical(&body)
    }

    pub fn text(&self, field: &str) -> Option<&str> {
        self.fields.get(field)?.as_str()
    }

    /// One line to list the record by: its narrative if it has one, or else its first few fields.
    pub fn summary(&self) -> String {
        let line = summary(&self.fields)
            .or_else(|| self.reason.clone())
            .or(self.attachments.first().map(|file| file.name.clone()));
        shorten(&line.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" "), 200)
    }
}

pub(crate) fn summary(fields: &Fields) -> Option<String> {
    const NARRATIVES: [&str; 9] =
        ["description", "summary", "discrepancy", "synopsis", "work", "problem", "narrative", "remarks", "payload"];
    let own = fields.iter().filter(|(name, _)| !crate::catalog::is_provenance(name));
    let filled =
        Vec::from_iter(own.map(|(name, value)| (name, field_text(value))).filter(|(_, text)| !text.trim().is_empty()));
    let by_name = NARRATIVES.iter().find_map(|word| filled.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)));
    let longest =
        filled.iter().filter(|(_, text)| text.split_whitespace().count() > 3).max_by_key(|(_, text)| text.len());
    let first_few = || Vec::from_iter(filled.iter().take(6).map(|(name, text)| format!("{name}: {text}"))).join(" · ");
    by_name.or(longest).map(|(_, text)| text.clone()).or_else(|| (!filled.is_empty()).then(first_few))
}

/// A field's value as a table cell would hold it.
pub fn field_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => json::canonical(other),
    }
}

/// What is always shown of a record. Every member must be there, and no other.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Entry {
    pub v: u32,
    pub workspace: WorkspaceId,
    pub chain: u32,
    pub seq: u64,
    #[serde(rename = "type")]
    pub record_type: String,
    #[serde(deserialize_with = "Option::deserialize")]
    pub date: Option<Date>,
    pub recorded_at: Time,
    #[serde(deserialize_with = "Option::deserialize")]
    pub supersedes: Option<u64>,
    pub key: PublicKey,
    pub body: BodyDigest,
}

impl Entry {
    pub fn canonical(&self) -> String {
        let Self { v, workspace, chain, seq, record_type, date, recorded_at, supersedes, key, body } = self;
        let [record_type, date, supersedes] =
            [json!(record_type), json!(date), json!(supersedes)].map(|value| json::canonical(&value));
        let (BodyDigest { sha2, sha3 }, seq) = (body, json::canonical(&json!(seq)));
        format!(
            r#"{{"body":{{"sha2-384":"{sha2}","sha3-256":"{sha3}"}},"chain":{chain},"date":{date},"key":"{key}","recordedAt":"{recorded_at}","seq":{seq},"supersedes":{supersedes},"type":{record_type},"v":{v},"workspace":"{workspace}"}}"#
        )
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BodyDigest {
    #[serde(rename = "sha2-384")]
    pub sha2: Sha384,
    #[serde(rename = "sha3-256")]
    pub sha3: Sha3,
}

impl BodyDigest {
    pub fn of(canonical_body: &str) -> Self {
        let bytes = canonical_body.as_bytes();
        Self { sha2: Sha384::of(bytes), sha3: Sha3::of_parts(&[bytes]) }
    }
}

/// A record's place in the two hash chains. They share no design, so a weakness in one leaves the other standing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Link {
    pub hash: Sha384,
    pub hash3: Sha3,
}

impl Link {
    pub fn after(previous: Option<&Link>, canonical_entry: &str) -> Self {
        let (before, before3) =
            previous.map(|link| (format!("{}:", link.hash), format!("{}:", link.hash3))).unwrap_or_default();
        let entry = canonical_entry.as_bytes();
        Self {
            hash: Sha384::of_parts(&[before.as_bytes(), entry]),
            hash3: Sha3::of_parts(&[before3.as_bytes(), entry]),
        }
    }

    pub fn sign(&self, key: &SigningKey) -> Signature {
        key.sign(self.message().as_bytes())
    }

    pub fn is_signed(&self, key: PublicKey, signature: Signature) -> bool {
        crate::key::check_all(&[(key, self.message(), signature)]) == [true]
    }

    pub(crate) fn message(&self) -> String {
        format!("tailproof/v1/record\n{}\n{}\n", self.hash, self.hash3)
    }
}
