//! FirstTry: one hash chain, with a nonce and a time in each link, and an export that names its end.

use std::collections::{BTreeSet, HashSet};
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::inquiry::{CUT_TAIL, Inquiry};
use super::json::{Document, Json};
use super::merkle::sha256;
use super::spelling::{Digits, Escape, NAME_ORDERS, Spelling, rounded};
use super::{Format, Ledger, MOST_LEDGER_BYTES, Record, best_reading, day};
use crate::audit::Policy;
use crate::bundle::{BundleError, Files};
use crate::count;
use crate::report::{Break, CheckName};

pub(super) struct FirstTry;

const LEDGER: &str = "ledger.jsonl";
const MANIFEST: &str = "manifest.json";
const HASHES: &str = "hashes.txt";

/// Each open point, and its choices, likeliest first.
const POINTS: [(&str, &[(&str, &str)]); 6] = [
    ("prev", &[("hex-text", "the previous hash as text"), ("raw-bytes", "the previous hash as bytes")]),
    ("nonce", &[("base64-text", "the nonce as text"), ("raw-bytes", "the nonce as bytes")]),
    (
        "escape",
        &[
            ("none", "non-ASCII as it is"),
            ("upper", "non-ASCII escaped in upper case"),
            ("lower", "non-ASCII escaped in lower case"),
        ],
    ),
    ("nulls", &[("omit", "nulls dropped"), ("keep", "nulls kept")]),
    (
        "numbers",
        &[
            ("14-digits", "numbers rounded to 14 digits"),
            ("js", "numbers in full"),
            ("14-digits-js", "numbers rounded to 14 digits, in JavaScript's spelling"),
        ],
    ),
    ("canon", &[NAME_ORDERS[0].1, NAME_ORDERS[1].1]),
];

/// The place of each point's choice.
#[derive(Clone, Copy)]
struct Reading([usize; 6]);

impl Reading {
    fn all() -> Vec<Self> {
        let mut all = vec![Self([0; 6])];
        for (point, (_, choices)) in POINTS.iter().enumerate() {
            let with = |mut reading: Self, choice| {
                reading.0[point] = choice;
                reading
            };
            all = all
                .into_iter()
                .flat_map(|reading| (0..choices.len()).map(move |choice| with(reading, choice)))
                .collect();
        }
        all
    }

    fn spelling(self) -> Spelling {
        let [.., escape, nulls, numbers, canon] = self.0;
        Spelling {
            escape: [Escape::Never, Escape::Upper, Escape::Lower][escape],
            drops_nulls: nulls == 0,
            digits: [Digits::Fourteen, Digits::All, Digits::FourteenAsJs][numbers],
            order: NAME_ORDERS[canon].0,
        }
    }

    fn hashed(self, record: &Json) -> String {
        self.spelling().of(&record.only(|name| !name.is("hash")))
    }

    fn hash(self, previous: &str, record: &Json) -> Option<String> {
        let ([previous_as, nonce_as, ..], nonce) = (self.0, record["nonce"].text()?);
        let previous = if previous_as == 0 { previous.into() } else { hex::decode(previous).ok()? };
        let nonce = if nonce_as == 0 { nonce.into() } else { STANDARD.decode(nonce).ok()? };
        Some(sha256(&[previous, self.hashed(record).into(), nonce, record["timestamp"].text()?.into()].concat()))
    }

    fn first_break(self, records: &[Json]) -> Option<Break> {
        let (mut previous, mut latest) = (sha256(b""), None);
        (0..).zip(records).find_map(|(position, record)| {
            let (stated, written) = (record["hash"].shown(), record["timestamp"].shown());
            let (computed, time) = (self.hash(&previous, record), written.parse::<jiff::Timestamp>().ok());
            let found = if computed.as_ref() != Some(&stated) {
                Break::new(CheckName::RecordHash, "it is not what was hashed, or does not follow the record before it")
                    .values(stated, computed.unwrap_or_default())
            } else if time.is_none() || time < latest {
                Break::new(
                    CheckName::TimeOrder,
                    format!("its time, {written}, is not a time at or after the one before it"),
                )
            } else {
                (previous, latest) = (stated, time);
                return None;
            };
            Some(found.at_position(position))
        })
    }
}

fn check_chain(records: &[Json], inquiry: &mut Inquiry<'_>) -> bool {
    let (reading, found) = best_reading(&Reading::all(), |reading| reading.first_break(records));
    POINTS.iter().zip(reading.0).for_each(|((point, choices), choice)| inquiry.read_as(point, choices[choice]));
    for (position, record) in (0..).zip(records) {
        let id = format!("{} {}", record["timestamp"].shown(), record["nonce"].shown());
        let (previous, fields) =
            (inquiry.head.replace(record["hash"].shown()), Json::fields_of(&reading.hashed(record)));
        let (hash, kind, date) = (record["hash"].shown(), record["action"].shown(), day(&record["timestamp"]));
        inquiry.records.push(Record { position, id, hash, previous, kind, date, fields, ..Record::default() });
    }

    let (spelling, mut nonces) = (reading.spelling(), HashSet::new());
    let mut has_a_null =
        |value: &Json| spelling.drops_nulls && value.members().iter().any(|(_, member)| *member == Json::Null);
    let mut is_long = |value: &Json| {
        spelling.digits != Digits::All && matches!(*value, Json::Number(number) if rounded(number) != number)
    };
    for (position, doubt) in [
        (
            records.iter().position(|record| !nonces.insert(record["nonce"].shown())),
            "has the nonce of an earlier one, which a random nonce never does",
        ),
        (
            records.iter().position(|record| record.any(&mut has_a_null)),
            "has a null member. Those are not hashed, so one could have been added or removed",
        ),
        (
            records.iter().position(|record| record.any(&mut is_long)),
            "has a number of over 14 digits. The rest are not hashed, so they could have been changed",
        ),
    ] {
        position.into_iter().for_each(|position| inquiry.findings.warn(format!("Record #{position} {doubt}.")));
    }
    inquiry.findings.miss(
        CheckName::Witness,
        "FirstTry has no signature and no outside timestamp, so a ledger is only consistent with itself.",
    );
    inquiry.findings.warn("Anyone could have rewritten it and made the hashes agree.");
    inquiry.limits.push("Who made it, or when. Its times are the vendor's own word.");
    let all = format!("Recomputed for {}, from the first on.", count(records.len() as u64, "record"));
    inquiry
        .settle(found, &[(CheckName::RecordHash, &all), (CheckName::TimeOrder, "No time is before the one before it.")])
}

impl Format for FirstTry {
    fn names(&self) -> (&'static str, &'static str) {
        ("firsttry", "FirstTry")
    }

    fn recognises(&self, document: &Document) -> bool {
        document.list("records").iter().any(|record| ["hash", "nonce", "timestamp"].iter().all(|name| record.has(name)))
    }

    fn reads(&self) -> &'static [&'static str] {
        &["records"]
    }

    fn check(&self, document: &Document, inquiry: &mut Inquiry<'_>) {
        check_chain(document.list("records"), inquiry);
        inquiry.findings.warn(CUT_TAIL);
    }
}

/// The folder that holds an export's files, with its slash. A bundle may have such a ledger as an attachment.
pub(super) fn folder_of(files: &dyn Files) -> Option<String> {
    let names = files.names();
    let folders = names
        .iter()
        .filter_map(|name| name.strip_suffix(LEDGER))
        .filter(|folder| folder.is_empty() || folder.ends_with('/'));
    let is_a_bundle = names.iter().any(|name| name.ends_with(crate::bundle::MANIFEST_SIGNATURE));
    folders.min_by_key(|folder| folder.len()).filter(|_| !is_a_bundle).map(str::to_owned)
}

/// The root anchor: the manifest's word on how many records there are, and on the last one's hash.
fn anchor_break(manifest: &Json, inquiry: &Inquiry<'_>) -> Option<Break> {
    let (found, head) = (inquiry.records.len() as u64, inquiry.head.clone().unwrap_or_else(|| sha256(b"")));
    if let Some(stated) = manifest["audit_record_count"].whole().filter(|stated| *stated != found) {
        let cause = if stated > found {
            "it is missing, as the manifest counts more records"
        } else {
            "it is more than the manifest counts"
        };
        return Some(Break::new(CheckName::Count, cause).values(stated, found).at_position(stated.min(found)));
    }
    let root = manifest["audit_root_hash"].shown();
    (root != head).then(|| {
        Break::new(CheckName::RootAnchor, "the ledger does not end in the hash that it names")
            .values(root, head)
            .in_file(MANIFEST)
    })
}

pub(super) fn check_export(files: &mut dyn Files, policy: &Policy) -> Result<Ledger, BundleError> {
    let folder = folder_of(files).ok_or_else(|| BundleError::NotABundle(format!("it has no {LEDGER}")))?;
    let names = Vec::from_iter(files.names().iter().filter_map(|name| name.strip_prefix(&folder)).map(str::to_owned));
    if !names.iter().any(|name| name == MANIFEST) {
        return Err(BundleError::NotABundle(format!(
            "it has a {LEDGER} with no {MANIFEST}. Unpack that file, and check it alone"
        )));
    }
    let mut read = |name: &str| {
        let mut bytes = Vec::new();
        let read = files
            .open(&format!("{folder}{name}"))
            .and_then(|file| file.take(MOST_LEDGER_BYTES + 1).read_to_end(&mut bytes));
        match read.map_err(|cause| BundleError::Read { file: name.to_owned(), cause })? as u64 {
            ..=MOST_LEDGER_BYTES => Ok(bytes),
            _ => Err(BundleError::NotABundle(format!("{name} is over the limit of {} MiB", MOST_LEDGER_BYTES >> 20))),
        }
    };
    let mut parse = |name: &str| match read(name)? {
        bytes if bytes.trim_ascii().is_empty() => Ok(Document::default()),
        bytes => Document::parse(&bytes).map_err(|cause| BundleError::NotABundle(format!("in {name}, {cause}"))),
    };
    let (ledger, manifest) = (parse(LEDGER)?, parse(MANIFEST)?);
    let mut inquiry = Inquiry::new(LEDGER, None, policy, &ledger);
    if check_chain(&ledger.values, &mut inquiry) {
        let found = anchor_break(manifest.root(), &inquiry);
        inquiry.settle(
            found,
            &[(CheckName::RootAnchor, "The ledger ends where the manifest says. The manifest is not signed.")],
        );
    }

    let listing = if names.iter().any(|name| name == HASHES) {
        String::from_utf8_lossy(&read(HASHES)?).into_owned()
    } else {
        String::new()
    };
    let listed = listing
        .lines()
        .filter_map(|line| line.trim().split_once(' '))
        .map(|(digest, name)| (digest, name.trim_start_matches([' ', '*']).trim_start_matches("./")));
    // A line that is repeated is checked once, and a second digest for one file fails.
    let (listed, mut found) = (BTreeSet::from_iter(listed.map(|(digest, name)| (digest.to_lowercase(), name))), None);
    for (digest, name) in &listed {
        let fault =
            match names.iter().any(|own| own == name).then(|| read(name)).transpose()?.map(|bytes| sha256(&bytes)) {
                None => Break::new(CheckName::Files, format!("it is in {HASHES}, and is missing")),
                Some(own) if own == *digest => continue,
                Some(own) => {
                    Break::new(CheckName::Files, format!("it is not the file that {HASHES} lists")).values(digest, own)
                }
            };
        found = Some(fault.in_file(*name));
        break;
    }
    inquiry.settle(found, &[(CheckName::Files, &format!("{} hashed.", count(listed.len() as u64, "file")))]);
    let is_content =
        |name: &&String| ![HASHES, "README.txt"].contains(&name.as_str()) && !crate::bundle::is_litter(name);
    if let Some(name) = names.iter().filter(is_content).find(|name| listed.iter().all(|(_, own)| own != name)) {
        inquiry.findings.skip(CheckName::Files, format!("{HASHES} does not cover {name}."));
        inquiry.findings.warn(format!("{name} is not in {HASHES}, so it could have been added or changed."));
    }
    let has_more = names.iter().filter(is_content).any(|name| name != LEDGER && name != MANIFEST);
    Ok(Ledger { has_more, ..inquiry.conclude(FirstTry.names()) })
}
