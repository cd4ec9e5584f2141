//! Vorion: signed events with two hashes each, as `@vorionsys/proof-plane` makes them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::inquiry::{CUT_TAIL, Inquiry};
use super::json::{Document, Json};
use super::merkle::sha256;
use super::spelling::{Order, Spelling};
use super::{Format, Record, Signatures, best_reading, day};
use crate::report::{Break, CheckName};
use crate::text::from_base64;
use crate::{Malformed, PublicKey, Sha3, Signature, count};

pub(super) struct Vorion;

const SIGNED: [&str; 8] =
    ["agentId", "correlationId", "eventId", "eventType", "occurredAt", "payload", "previousHash", "signedBy"];
const SEALS: [&str; 3] = ["signature", "eventHash", "eventHash3"];
const CHAINS: [(bool, (&str, &str)); 2] =
    [(false, ("global", "one chain for all agents")), (true, ("per-agent", "one chain for each agent"))];

/// The keys that the person checking trusts, each with its owner's name.
pub struct Keys(Vec<(String, PublicKey)>);

impl Keys {
    /// Reads `[{owner, keyId, publicKey}]`.
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        let read = |item: &Json| {
            let (owner, key) = item["owner"]
                .text()
                .zip(item["publicKey"].text())
                .ok_or_else(|| Malformed("each key needs an owner and a publicKey".to_owned()))?;
            let key = Some(PublicKey(from_base64(&key)?)).filter(PublicKey::is_sound);
            key.map(|key| (owner.clone(), key))
                .ok_or_else(|| Malformed(format!("the key of {owner} is not a sound Ed25519 key")))
        };
        Document::parse(bytes)?.list("trustedKeys").iter().map(read).collect::<Result<_, _>>().map(Self)
    }
}

fn covered(event: &Json, also: &[&str]) -> String {
    Spelling { order: Order::Rebuilt, ..Spelling::default() }
        .of(&event.only(|name| SIGNED.iter().chain(also).any(|own| name.is(own))))
}

fn hash_break(event: &Json) -> Option<Break> {
    let (text, stated, stated3) =
        (covered(event, &["signature"]), event["eventHash"].shown(), event["eventHash3"].shown());
    let (hash, hash3) = (sha256(text.as_bytes()), Sha3::of_parts(&[text.as_bytes()]).to_string());
    if hash != stated {
        return Some(Break::new(CheckName::RecordHash, "it is not what was hashed").values(stated, hash));
    }
    (!stated3.is_empty() && hash3 != stated3)
        .then(|| Break::new(CheckName::Hash3, "its SHA3-256 hash is wrong").values(stated3, hash3))
}

fn link_break(events: &[Json], per_agent: bool) -> Option<Break> {
    let mut heads = HashMap::new();
    (0..).zip(events).find_map(|(position, event)| {
        let before =
            heads.insert(per_agent.then(|| event["agentId"].shown()), &event["eventHash"]).unwrap_or(&Json::Null);
        let cause = if *before == Json::Null {
            "it is the first here, and not the start of a chain"
        } else {
            "it does not follow the event before it"
        };
        (event["previousHash"] != *before).then(|| {
            Break::new(CheckName::Link, cause)
                .values(before.shown(), event["previousHash"].shown())
                .at_position(position)
        })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Signed {
    Valid,
    Invalid,
    Unsigned,
    ByAStranger,
}

fn signed(event: &Json, keys: Option<&Keys>) -> Signed {
    let (signature, signer) = (event["signature"].shown(), event["signedBy"].text());
    let own = Vec::from_iter(keys.iter().flat_map(|keys| &keys.0).filter(|(owner, _)| Some(owner) == signer.as_ref()));
    let is_by = |key: &PublicKey| {
        from_base64(&signature).is_ok_and(|bytes| key.signed(covered(event, &[]).as_bytes(), &Signature(bytes)))
    };
    match (signature.is_empty(), own.is_empty()) {
        (true, _) => Signed::Unsigned,
        (_, true) => Signed::ByAStranger,
        _ if own.iter().any(|(_, key)| is_by(key)) => Signed::Valid,
        _ => Signed::Invalid,
    }
}

/// Gives the first signature that fails.
fn check_signatures(events: &[Json], inquiry: &mut Inquiry<'_>) -> Option<Break> {
    let keys = inquiry.keys;
    let all: Vec<_> = events.par_iter().map(|event| signed(event, keys)).collect();
    let [valid, invalid, unsigned, unknown_signer] =
        [Signed::Valid, Signed::Invalid, Signed::Unsigned, Signed::ByAStranger]
            .map(|kind| all.iter().filter(|own| **own == kind).count() as u64);
    inquiry.signatures = Some(Signatures { valid, invalid, unsigned, unknown_signer });
    let signers = Vec::from_iter(BTreeSet::from_iter(events.iter().map(|event| event["signedBy"].shown()))).join(", ");
    inquiry.holds =
        format!("Every event is signed by a key that you trust ({signers}), and unchanged since. When is not proven.");
    inquiry.findings.pass(CheckName::Signature, format!("{} checked.", count(valid, "Ed25519 signature")));

    if let Some(place) = all.iter().position(|own| matches!(own, Signed::Unsigned | Signed::ByAStranger)) {
        let cause = match all[place] {
            Signed::Unsigned => "it is not signed".to_owned(),
            _ => format!("it is signed by {:?}, whose key you have not given", events[place]["signedBy"].shown()),
        };
        let detail = format!(
            "Nothing vouches for {} of {}. The first is #{place}: {cause}.",
            unsigned + unknown_signer,
            count(all.len() as u64, "event")
        );
        inquiry.findings.miss(CheckName::Signature, detail);
        inquiry.shortfall = keys.map(|_| Break::new(CheckName::Signature, cause).at_position(place as u64));
    }
    let place = all.iter().position(|own| *own == Signed::Invalid)?;
    Some(
        Break::new(
            CheckName::Signature,
            format!(
                "it was not signed, as it stands, by the key that you gave for {:?}",
                events[place]["signedBy"].shown()
            ),
        )
        .at_position(place as u64),
    )
}

fn warn_of_gaps(events: &[Json], per_agent: bool, inquiry: &mut Inquiry<'_>) {
    let names = events.iter().flat_map(Json::members).map(|(name, _)| name.lossy());
    let unhashed = BTreeSet::from_iter(names.filter(|name| !SIGNED.iter().chain(&SEALS).any(|own| own == name)));
    let mut has_proto = |value: &Json| value.has("__proto__");
    let [proto, no_hash3] = [
        events.iter().position(|event| event.any(&mut has_proto)),
        events.iter().position(|event| event["eventHash3"].shown().is_empty()),
    ];
    let warnings = [
        proto.map(|place| format!("Event #{place} has a member named __proto__, which is not hashed. It could have been added at any time, and is not listed.")),
        no_hash3.map(|place| format!("Event #{place} has no SHA3-256 hash. It is optional, so it could have been removed.")),
        (!unhashed.is_empty()).then(|| format!("These members are not hashed, and could have been changed: {}.", Vec::from_iter(unhashed.into_iter().take(10)).join(", "))),
        per_agent.then(|| "Each agent has a chain of its own, so a whole agent could have been left out.".to_owned()),
        Some(CUT_TAIL.to_owned()),
    ];
    warnings.into_iter().flatten().for_each(|warning| inquiry.findings.warn(warning));
}

impl Format for Vorion {
    fn names(&self) -> (&'static str, &'static str) {
        ("vorion", "Vorion")
    }

    fn recognises(&self, document: &Document) -> bool {
        let events = document.list("events");
        let is_empty = events.is_empty() && !document.root().has("records");
        is_empty || events.iter().any(|event| event.has("eventId") && event.has("eventHash"))
    }

    fn reads(&self) -> &'static [&'static str] {
        &["events"]
    }

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>) {
        let events = document.list("events");
        let ((per_agent, words), unlinked) = best_reading(&CHAINS, |(per_agent, _)| link_break(events, per_agent));
        inquiry.read_as("chain", words);
        let list = |(position, event): (u64, &Json)| {
            let mut fields = Json::fields_of(&covered(event, &[]));
            fields.remove("previousHash");
            let (id, hash, kind) = (event["eventId"].shown(), event["eventHash"].shown(), event["eventType"].shown());
            Record {
                position,
                id,
                hash,
                previous: event["previousHash"].text(),
                kind,
                date: day(&event["occurredAt"]),
                fields,
                ..Record::default()
            }
        };
        inquiry.records = (0..).zip(events).map(list).collect();
        let chain = |event: &Json| per_agent.then(|| event["agentId"].shown());
        let heads = BTreeMap::from_iter(events.iter().map(|event| (chain(event), event["eventHash"].shown())));
        inquiry.head = (!heads.is_empty()).then(|| Vec::from_iter(heads.into_values()).join(" "));

        let edited = events
            .par_iter()
            .enumerate()
            .find_map_first(|(place, event)| Some(hash_break(event)?.at_position(place as u64)));
        let forged = check_signatures(events, inquiry);
        let all = format!("Recomputed for {}.", count(events.len() as u64, "event"));
        let with_sha3 = events.iter().filter(|event| !event["eventHash3"].shown().is_empty()).count() as u64;
        let some = format!("Recomputed for {}.", count(with_sha3, "event"));
        let hashes = [(CheckName::RecordHash, all.as_str())]
            .into_iter()
            .chain((with_sha3 > 0).then_some((CheckName::Hash3, some.as_str())));
        let mut outcomes = [
            (edited, hashes.collect()),
            (unlinked, vec![(CheckName::Link, "Each event follows the one before it.")]),
            (forged, Vec::new()),
        ];
        outcomes.sort_by_key(|(found, _)| found.as_ref().map(|found| found.position));
        outcomes.into_iter().for_each(|(found, passed)| _ = inquiry.settle(found, &passed));
        warn_of_gaps(events, per_agent, inquiry);
        inquiry.limits.push("When it was made. Its times are the signer's own word, and whoever holds the key can write another history.");
    }
}
