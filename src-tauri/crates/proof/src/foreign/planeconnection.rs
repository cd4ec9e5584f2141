//! PlaneConnection: a hash chain for each aircraft, with Merkle roots over runs of it.

use super::inquiry::{CUT_TAIL, Inquiry};
use super::json::{Document, Json};
use super::merkle::{Join, Tree, sha256, sha384};
use super::spelling::{NAME_ORDERS, Order, Spelling};
use super::{Format, Record, best_reading, day};
use crate::catalog::RecordType;
use crate::count;
use crate::report::{Break, CheckName, Layer};

pub(super) struct PlaneConnection;

const ORDERS: [(Order, (&str, &str)); 4] = [
    NAME_ORDERS[0],
    NAME_ORDERS[1],
    (Order::TopOnly, ("top-level-only", "only the outermost names sorted")),
    (Order::Listed, ("replacer-list", "only the outermost names kept, at every depth")),
];
const JOINS: [(Join, (&str, &str)); 2] = [
    (Join::HexText, ("hex-text", "tree nodes joined as hex text")),
    (Join::Bytes, ("raw-bytes", "tree nodes joined as bytes")),
];

/// The hash that an item names, or with no name, the one that its digest is as long as.
fn algorithm(item: &Json, digest: &str) -> Option<fn(&[u8]) -> String> {
    match item["algorithm"].text().map(|name| name.to_lowercase().replace("sha2-", "sha").replace('-', "")).as_deref() {
        Some("sha256") => Some(sha256),
        None if digest.len() == 64 => Some(sha256),
        Some("sha384") | None => Some(sha384),
        Some(_) => None,
    }
}

fn hashed(record: &Json, order: Order) -> String {
    Spelling { order, ..Spelling::default() }.of(&record["data"])
}

/// The type in a record's data, and its label.
fn kinds(record: &Json) -> [String; 2] {
    [&record["data"]["type"], &record["recordType"]].map(Json::shown)
}

fn first_break(records: &[Json], order: Order) -> Option<Break> {
    let mut before: Option<String> = None;
    (0..).zip(records).find_map(|(position, record)| {
        let (seq, previous, stated) = (&record["chainSequence"], &record["previousHash"], record["recordHash"].shown());
        let prefix = before.as_ref().map_or(String::new(), |hash| format!("{hash}:"));
        let computed = algorithm(record, &stated).map(|hash| hash((prefix + &hashed(record, order)).as_bytes()));
        let found = match before.replace(stated.clone()) {
            None if seq.whole() != Some(0) || !matches!(previous, Json::Null | Json::Absent) => {
                Break::new(CheckName::Genesis, "it is the first here, and not the start of a chain")
            }
            Some(_) if seq.whole() != Some(position) => {
                Break::new(CheckName::Sequence, "a record is missing here, or out of place")
                    .values(position, seq.shown())
            }
            Some(before) if previous.text().as_ref() != Some(&before) => {
                Break::new(CheckName::Link, "it does not follow the record before it").values(before, previous.shown())
            }
            _ => Break::new(CheckName::RecordHash, "its data is not what was hashed")
                .values(&stated, computed.filter(|computed| *computed != stated)?),
        };
        Some(found.at_position(position))
    })
}

/// The records that an anchor covers.
fn range(anchor: &Json) -> Option<std::ops::RangeInclusive<usize>> {
    let [from, to] =
        ["fromSequence", "toSequence"].map(|name| anchor[name].whole().and_then(|seq| usize::try_from(seq).ok()));
    Some(from?..=to?).filter(|range| !range.is_empty())
}

fn anchor_break(anchor: &Json, hashes: &[String], join: Join) -> Option<Break> {
    let (Some(range), stated) = (range(anchor), anchor["merkleRoot"].shown()) else {
        return Some(Break::new(CheckName::MerkleRoot, "an anchor does not say which records it covers"));
    };
    let (from, to) = (*range.start(), *range.end());
    let Some(leaves) = hashes.get(range) else {
        return Some(
            Break::new(CheckName::Count, format!("it is missing, as an anchor covers up to #{to}"))
                .at_position(hashes.len() as u64),
        );
    };
    // An anchor's own `algorithm` may be that of its records, so the root's length decides.
    let tree = Tree { hash: if stated.len() == 64 { sha256 } else { sha384 }, join, duplicates: true };
    let root = tree.root(leaves).unwrap_or_default();
    let is_paired_alone = || leaves.len() == 1 && tree.node(&root, &root).as_ref() == Some(&stated);
    (root != stated && !is_paired_alone()).then(|| {
        Break::new(CheckName::MerkleRoot, format!("records #{from} to #{to} are not those that were anchored"))
            .values(stated, root)
    })
}

fn check_anchors(anchors: &[Json], inquiry: &mut Inquiry<'_>) {
    let hashes = Vec::from_iter(inquiry.records.iter().map(|record| record.hash.clone()));
    let breaks = |join| Vec::from_iter(anchors.iter().filter_map(|anchor| anchor_break(anchor, &hashes, join)));
    let likeliest = (breaks(JOINS[0].0), JOINS[0].1);
    let other = (!likeliest.0.is_empty()).then(|| (breaks(JOINS[1].0), JOINS[1].1));
    let (breaks, words) = other.filter(|other| other.0.len() < likeliest.0.len()).unwrap_or(likeliest);
    inquiry.read_as("merkle", words);
    let passed = format!("{} recomputed.", count(anchors.len() as u64, "root"));
    if !inquiry.settle(breaks.into_iter().next(), &[(CheckName::MerkleRoot, &passed)]) {
        return;
    }
    for anchor in anchors {
        let (root, mut times, mut has_contract) = (anchor["merkleRoot"].shown(), Vec::new(), false);
        for evidence in anchor["layers"].items().iter().filter(|evidence| evidence["success"] != Json::Bool(false)) {
            let layer = match evidence["layer"].shown().to_lowercase().as_str() {
                "rfc3161" | "tsa" => Layer::Rfc3161,
                "ots" | "opentimestamps" | "bitcoin" => Layer::Ots,
                "evm" | "polygon" => Layer::Evm,
                other => {
                    inquiry.findings.warn(format!("The layer {other:?} is not known, and was not checked."));
                    continue;
                }
            };
            has_contract |= layer == Layer::Evm;
            times.extend(inquiry.witness(layer, evidence, &root));
        }
        times.extend((!has_contract).then(|| inquiry.witness(Layer::Evm, &Json::Absent, &root)).flatten());
        // Each hash covers the one before it, so a time reaches back to the start of the chain.
        for record in inquiry.records.iter_mut().take(range(anchor).map_or(0, |range| range.end() + 1)) {
            record.proven_at = times.iter().copied().chain(record.proven_at).min();
        }
    }
}

impl Format for PlaneConnection {
    fn names(&self) -> (&'static str, &'static str) {
        ("planeconnection", "PlaneConnection")
    }

    fn recognises(&self, document: &Document) -> bool {
        let is_empty = document.root().has("aircraftId") && document.root()["records"] == Json::List(Vec::new());
        is_empty
            || document.list("records").iter().any(|record| record.has("recordHash") && record.has("chainSequence"))
    }

    fn reads(&self) -> &'static [&'static str] {
        &["records", "anchors"]
    }

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>) {
        let (records, subject) = (document.list("records"), document.root()["aircraftId"].text());
        let ((order, words), found) = best_reading(&ORDERS, |(order, _)| first_break(records, order));
        inquiry.read_as("canon", words);
        // With no aircraft to go by, the first hash tells one chain from another.
        let chain = subject.clone().or(records.first().map(|first| first["recordHash"].shown())).unwrap_or_default();
        let list = |(position, record): (u64, &Json)| {
            // The label is not hashed, so it counts only where the data names no known type.
            let kinds = kinds(record);
            let kind = kinds.iter().min_by_key(|kind| (RecordType::named(kind).is_none(), kind.is_empty()));
            Record {
                position,
                id: format!("{chain} #{position}"),
                hash: record["recordHash"].shown(),
                previous: record["previousHash"].text(),
                subject: subject.clone(),
                kind: kind.cloned().unwrap_or_default(),
                date: day(&record["data"]["date"]),
                fields: Json::fields_of(&hashed(record, order)),
                proven_at: None,
            }
        };
        inquiry.records = (0..).zip(records).map(list).collect();
        inquiry.head = inquiry.records.last().map(|last| last.hash.clone());

        let differ = |[own, label]: &[String; 2]| own != label && !own.is_empty() && !label.is_empty();
        if let Some((position, [own, label])) = records.iter().map(kinds).enumerate().find(|(_, kinds)| differ(kinds)) {
            inquiry
                .findings
                .warn(format!("Record #{position} is labelled {label:?}, but its hashed data says {own:?}."));
        }
        let unknown = (0..).zip(records).find(|(_, record)| algorithm(record, "").is_none());
        if let Some((position, unknown)) = unknown {
            inquiry.first_unchecked = Some(position);
            inquiry.findings.miss(
                CheckName::RecordHash,
                format!("The hash {:?} is not known, so some data was not checked.", unknown["algorithm"].shown()),
            );
        }
        if records.iter().any(|record| hashed(record, order).len() < hashed(record, Order::Sorted).len()) {
            inquiry
                .findings
                .miss(CheckName::Coverage, "The only reading that fits leaves some data out of the hashes.");
            inquiry.findings.warn("Nested data could have been changed at any time without breaking the chain.");
        }
        let (all, linked) = (
            format!("Recomputed for {}.", count(records.len() as u64, "record")),
            "Each record follows the one before it.",
        );
        let passed = [
            (CheckName::Genesis, "The first record has no predecessor."),
            (CheckName::Sequence, "Numbered from 0 with no gap."),
            (CheckName::Link, linked),
            (CheckName::RecordHash, &all),
        ];
        let anchors = document.root()["anchors"].items();
        if inquiry.settle(found, &passed) {
            if !anchors.is_empty() {
                check_anchors(anchors, inquiry);
            }
            // A time says nothing of data that was not checked.
            inquiry.records.iter_mut().filter(|_| unknown.is_some()).for_each(|record| record.proven_at = None);
            inquiry.require_time();
        }
        inquiry.findings.warn(CUT_TAIL);
        inquiry.findings.warn(
            "Only each record's data is hashed. The aircraft, and a record's id and type, could have been changed.",
        );
        inquiry
            .limits
            .push("Who made it. PlaneConnection signs nothing, and anyone can timestamp a chain of their own.");
    }
}
