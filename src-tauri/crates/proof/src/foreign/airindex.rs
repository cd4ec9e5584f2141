//! AirIndex: rows of several tables as the leaves of a daily Merkle tree. A file is one row's proof, or a whole batch.

use std::collections::{HashMap, HashSet};

use super::inquiry::Inquiry;
use super::json::{Document, Json};
use super::merkle::{Join, Tree, sha256};
use super::spelling::{NAME_ORDERS, Order, Spelling};
use super::{Format, Record, day};
use crate::count;
use crate::report::{Break, CheckName, Layer};

pub(super) struct Proof;
pub(super) struct Batch;

const NAMES: (&str, &str) = ("airindex", "AirIndex");

const JOINS: [(Join, (&str, &str)); 4] = [
    (Join::Bytes, ("raw", "tree nodes joined as bytes")),
    (Join::HexText, ("hex-text", "tree nodes joined as hex text")),
    (Join::Prefixed, ("node-prefix", "tree nodes prefixed with 0x01")),
    (Join::Rfc6962, ("rfc6962", "leaves and nodes prefixed as in RFC 6962")),
];
const ODD_NODES: [(bool, (&str, &str)); 2] =
    [(false, ("promote", "an odd node moved up")), (true, ("duplicate", "an odd node paired with itself"))];

fn is_mutable(table: &str, column: &super::json::Text) -> bool {
    let mutable: &[&str] = match table {
        "ScoringOverride" => &["appliedAt", "publishedAt", "supersededAt"],
        "AixIdentifier" => &["retiredAt", "xrefs", "displayName"],
        "WirePost" => &["status", "sentAt"],
        _ => &[],
    };
    mutable.iter().any(|name| column.is(name))
}

/// What is hashed of a row, and its leaf.
fn leaf_of(table: &str, row: &Json, order: Order) -> (String, String) {
    let hashed = Spelling { order, ..Spelling::default() }.of(&row.only(|column| !is_mutable(table, column)));
    let leaf = sha256(format!("{table}:{hashed}").as_bytes());
    (hashed, leaf)
}

/// Notes the order of names under which most rows give one of these leaves.
fn find_order(rows: &[(String, &Json)], leaves: &HashSet<String>, inquiry: &mut Inquiry<'_>) -> Order {
    let misses = |order| rows.iter().filter(|(table, row)| !leaves.contains(&leaf_of(table, row, order).1)).count();
    let [likeliest, other] = NAME_ORDERS;
    let missed = misses(likeliest.0);
    let (order, words) = if missed > 0 && misses(other.0) < missed { other } else { likeliest };
    inquiry.read_as("canon", words);
    order
}

/// Lists a row, and gives its break if it is not the leaf that is stated.
fn take_row(
    position: u64,
    (table, row): (&str, &Json),
    stated: &Json,
    order: Order,
    inquiry: &mut Inquiry<'_>,
) -> Option<Break> {
    let ((hashed, computed), stated) = (leaf_of(table, row, order), stated.shown());
    if row.members().iter().any(|(column, _)| is_mutable(table, column)) {
        inquiry.findings.warn("Columns that AirIndex lets change, such as a display name or a status, are not hashed. They are not checked, or listed.");
    }
    inquiry.records.push(Record {
        position,
        id: format!("{table} {}", row["id"].shown()),
        hash: stated.clone(),
        kind: table.to_owned(),
        date: ["createdAt", "capturedAt", "mintedAt", "timestamp"].iter().find_map(|name| day(&row[name])),
        fields: Json::fields_of(&hashed),
        ..Record::default()
    });
    (computed != stated).then(|| {
        Break::new(CheckName::RecordHash, "its row is not what was hashed")
            .values(stated, computed)
            .at_position(position)
    })
}

/// Notes the likeliest tree that `fits`, or the likeliest of all if none does. Says whether one did.
fn find_tree(inquiry: &mut Inquiry<'_>, fits: impl Fn(Tree) -> bool) -> bool {
    let all = Vec::from_iter(JOINS.into_iter().flat_map(|join| ODD_NODES.map(|odd| (join, odd))));
    let found = all
        .iter()
        .find(|((join, _), (duplicates, _))| fits(Tree { hash: sha256, join: *join, duplicates: *duplicates }));
    let ((_, node), (_, odd)) = found.unwrap_or(&all[0]);
    inquiry.read_as("node", *node);
    inquiry.read_as("odd", *odd);
    found.is_some()
}

fn proof_break(file: &Json, root: &str, inquiry: &mut Inquiry<'_>) -> Option<Break> {
    let (leaf, steps, row) = (&file["leaf"], file["merklePath"].items(), &file["record"]);
    let (position, is_left) =
        (leaf["index"].whole().unwrap_or(0), |step: &Json| step["side"].text().is_some_and(|side| side == "left"));
    let table = file["table"].shown();
    let order = find_order(&[(table.clone(), row)], &[leaf["hash"].shown()].into(), inquiry);
    let edited = row.has("id").then(|| take_row(position, (&table, row), &leaf["hash"], order, inquiry)).flatten();
    let leads_to_root = |tree: Tree| {
        let climb = |below: String, step: &Json| {
            let sibling = step["sibling"].text().filter(|sibling| sibling.len() == 64)?;
            if is_left(step) { tree.node(&sibling, &below) } else { tree.node(&below, &sibling) }
        };
        tree.leaf(&leaf["hash"].shown()).and_then(|start| steps.iter().try_fold(start, climb)).as_deref() == Some(root)
    };
    let width = file["anchor"]["recordCount"].whole().unwrap_or(0);
    let has_its_shape =
        |tree: Tree| position < width && tree.sides(position, width).into_iter().eq(steps.iter().map(is_left));
    let is_in_shape = ODD_NODES
        .iter()
        .any(|(duplicates, _)| has_its_shape(Tree { hash: sha256, join: Join::Bytes, duplicates: *duplicates }));
    let holds = find_tree(inquiry, |tree| leads_to_root(tree) && (!is_in_shape || has_its_shape(tree)));
    if holds && !is_in_shape {
        inquiry.findings.warn(format!("The path is not that of leaf {position} of {width}, so the record's stated place is wrong. No hash covers that place."));
    }
    let is_renamed = row.has("id") && file.has("id") && file["id"].shown() != row["id"].shown();
    let renamed = is_renamed.then(|| {
        Break::new(CheckName::RecordHash, "its row has another id").values(file["id"].shown(), row["id"].shown())
    });
    let astray = (!holds).then(|| Break::new(CheckName::MerkleRoot, "its path does not lead to the anchored root"));
    edited.or(renamed.or(astray).map(|found| found.at_position(position)))
}

fn batch_break(file: &Json, anchor: &Json, root: &str, inquiry: &mut Inquiry<'_>) -> Option<Break> {
    let (listed, mut breaks) = (anchor["recordManifest"].items(), Vec::new());
    let mut rows: HashMap<_, Vec<_>> = HashMap::new();
    for item in file["records"].items().iter().rev() {
        rows.entry((item["table"].shown(), item["row"]["id"].shown())).or_default().push(&item["row"]);
    }
    let leaves = Vec::from_iter(listed.iter().map(|leaf| leaf["hash"].shown()));
    let all = Vec::from_iter(file["records"].items().iter().map(|item| (item["table"].shown(), &item["row"])));
    let (order, mut seen) = (find_order(&all, &leaves.iter().cloned().collect(), inquiry), HashSet::new());
    for (position, leaf) in (0..).zip(listed).filter(|_| file.has("records")) {
        let key = (leaf["table"].shown(), leaf["id"].shown());
        let fault = |cause| Some(Break::new(CheckName::Count, cause).at_position(position));
        // With an odd node paired with itself, repeating the last leaf leaves the root as it was.
        breaks.extend(match (seen.insert(key.clone()), rows.get_mut(&key).and_then(Vec::pop)) {
            (false, _) => fault("it is listed twice"),
            (true, None) => fault("it is listed, and its row is missing"),
            (true, Some(row)) => take_row(position, (&key.0, row), &leaf["hash"], order, inquiry),
        });
    }
    let unlisted = rows.iter().filter(|(_, left)| !left.is_empty()).map(|(key, _)| key).min();
    breaks.extend(
        unlisted
            .map(|(table, id)| Break::new(CheckName::Count, format!("the row {id} of {table} is not in the batch"))),
    );

    if !find_tree(inquiry, |tree| tree.root(&leaves).as_deref() == Some(root)) && !leaves.is_empty() {
        breaks.push(Break::new(CheckName::MerkleRoot, "its leaves do not give the anchored root"));
    }
    let stated = anchor["recordCount"].whole().filter(|stated| *stated != listed.len() as u64);
    breaks.extend(stated.map(|stated| {
        Break::new(CheckName::Count, "it does not list as many records as it says").values(stated, listed.len())
    }));
    breaks.into_iter().next()
}

fn anchor_of(file: &Json) -> &Json {
    if file.has("anchor") { &file["anchor"] } else { file }
}

/// `reach` says what holds, if nothing was `found`.
fn conclude(anchor: &Json, found: Option<Break>, reach: &str, inquiry: &mut Inquiry<'_>) {
    let root = anchor["merkleRoot"].shown();
    let rows = format!("Recomputed for {}.", count(inquiry.records.len() as u64, "row"));
    if inquiry.settle(found, &[(CheckName::RecordHash, &rows), (CheckName::MerkleRoot, reach)]) {
        let times = [(Layer::Rfc3161, "tsa"), (Layer::Ots, "ots")]
            .map(|(layer, name)| inquiry.witness(layer, &anchor[name], &root));
        inquiry.records.iter_mut().for_each(|record| record.proven_at = times.into_iter().flatten().min());
        inquiry.require_time();
    }
    inquiry.head = Some(root);
    inquiry.findings.warn("Batches are not linked to one another, so this cannot show that a record was left out of them all, or that a batch was withdrawn.");
    inquiry.limits.push("Who made it. AirIndex signs nothing, and anyone can timestamp a batch of their own. Compare the root with the one that it publishes.");
}

impl Format for Proof {
    fn names(&self) -> (&'static str, &'static str) {
        NAMES
    }

    fn recognises(&self, document: &Document) -> bool {
        document.root().has("merklePath") && document.root().has("leaf")
    }

    fn reads(&self) -> &'static [&'static str] {
        &["record", "leaf", "merklePath", "anchor", "tsa", "ots"]
    }

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>) {
        let anchor = anchor_of(document.root());
        let found = proof_break(document.root(), &anchor["merkleRoot"].shown(), inquiry);
        conclude(anchor, found, "The path leads to the anchored root.", inquiry);
    }
}

impl Format for Batch {
    fn names(&self) -> (&'static str, &'static str) {
        NAMES
    }

    fn recognises(&self, document: &Document) -> bool {
        let file = document.root();
        // A proof may quote its batch's manifest, but has none of its rows.
        match Proof.recognises(document) {
            true => file.has("records"),
            false => file["anchor"].has("recordManifest") || file.has("recordManifest"),
        }
    }

    fn reads(&self) -> &'static [&'static str] {
        &["records", "recordManifest", "anchor", "tsa", "ots"]
    }

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>) {
        let anchor = anchor_of(document.root());
        let found = batch_break(document.root(), anchor, &anchor["merkleRoot"].shown(), inquiry);
        conclude(anchor, found, "All the leaves give the anchored root.", inquiry);
    }
}
