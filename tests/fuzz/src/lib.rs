//! What must hold of each of our own parsers, whatever bytes it is given. libFuzzer and the seeded tests both call these.
//!
//! Each function panics on a fault, and says whether the bytes were accepted.

#![allow(clippy::unwrap_used, reason = "a panic is how a fault is reported")]

mod seeds;

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::LazyLock;

use tailproof_ledger::import::{Import, ImportOptions};
use tailproof_proof::audit::Policy;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::ots::{Proof, check_ots};
use tailproof_proof::report::Verdict;
use tailproof_proof::rfc3161::{Certificate, Reply, Trust};
use tailproof_proof::{bundle, foreign, json};

pub use self::seeds::seeds;
use self::seeds::{BUNDLE, ENDINGS, in_bundle, released};

static POLICY: LazyLock<Policy> = LazyLock::new(|| {
    let mut trust = Trust::default();
    trust.add(Certificate::read_all(&released("root.pem")).unwrap());
    Policy::new(trust, "2027-01-01T00:00:00Z".parse().unwrap())
});

/// The canonical text is read back as the same text, and another parser finds the same values in it.
pub fn json(bytes: &[u8]) -> bool {
    let Ok(value) = json::parse(bytes) else { return false };
    let text = json::canonical(&value);
    assert_eq!(json::canonical(&json::parse(text.as_bytes()).unwrap()), text);
    assert_eq!(json::canonical(&serde_json::from_slice(bytes).unwrap()), text);
    true
}

/// No change to a token gives a trusted time other than the one that was signed, or gives it to other bytes.
pub fn token(bytes: &[u8]) -> bool {
    let time = |bytes: &[u8], data: &[u8]| match Reply::parse(bytes) {
        Ok(Reply::Granted(token)) => token.judge(data, &[], &POLICY.trust).stamp().map(|stamp| stamp.time),
        _ => None,
    };
    let stamped = in_bundle("checkpoint.txt");
    assert!(time(bytes, stamped).is_none_or(|own| Some(own) == time(in_bundle(".tsr"), stamped)));
    assert!(time(bytes, b"other bytes").is_none());
    Reply::parse(bytes).is_ok()
}

/// A proof survives being written and merged with itself, and proves nothing with no header.
pub fn ots(bytes: &[u8]) -> bool {
    let Ok(mut proof) = Proof::parse(bytes) else { return false };
    let again = Proof::parse(&proof.to_bytes()).unwrap();
    assert_eq!(again.to_bytes(), proof.to_bytes());
    assert_ne!(check_ots("a.ots", &proof, proof.digest(), false, &POLICY).report.verdict, Verdict::Verified);
    proof.merge(again);
    true
}

/// A checkpoint has one spelling, so that its digest names it.
pub fn checkpoint(bytes: &[u8]) -> bool {
    let Ok(note) = Note::parse(bytes) else { return false };
    assert_eq!(note.text().as_bytes(), bytes);
    let real = Note::parse(in_bundle("checkpoint.txt")).unwrap();
    let signed = |note: &Note| note.text().split("\n\n").next().map(str::to_owned);
    assert_eq!(note.checkpoint == real.checkpoint, signed(&note) == signed(&real));
    true
}

struct Swapped<'a>(BTreeMap<&'a str, &'a [u8]>);

impl bundle::Files for Swapped<'_> {
    fn names(&self) -> Vec<String> {
        self.0.keys().map(|name| name.to_string()).collect()
    }

    fn open(&mut self, name: &str) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(*self.0.get(name).ok_or(io::ErrorKind::NotFound)?))
    }
}

/// The first byte picks a file of a real bundle, and the rest takes its place. Only the real one verifies.
pub fn bundle(bytes: &[u8]) -> bool {
    let [pick, contents @ ..] = bytes else { return false };
    let (name, real) = &BUNDLE[usize::from(*pick) % BUNDLE.len()];
    let all = BUNDLE.iter().map(|(own, bytes)| (own.as_str(), if own == name { contents } else { bytes }));
    let Ok(report) = bundle::verify(&mut Swapped(all.collect()), &POLICY, &mut |_| {}) else { return false };
    let is_real = contents == real || (name == "manifest.sig" && contents.trim_ascii() == real.trim_ascii());
    assert_eq!(report.verdict == Verdict::Verified, is_real, "{name}: {}", report.summary);
    true
}

/// With no key and no root of its maker's, no ledger verifies.
pub fn ledger(bytes: &[u8]) -> bool {
    let Ok(ledger) = foreign::check("ledger.json", bytes, None, &POLICY) else { return false };
    assert!(ledger.report.report.verdict != Verdict::Verified && ledger.report.checked <= ledger.report.total);
    true
}

/// The first byte picks the file's ending. Every row is accounted for, and a refusal has a remedy.
pub fn table(bytes: &[u8]) -> bool {
    let [pick, contents @ ..] = bytes else { return false };
    let rows = rows_of(ENDINGS[usize::from(*pick) % ENDINGS.len()], contents);
    rows.inspect_err(|problem| assert!(!problem.remedy.is_empty())).is_ok()
}

/// The fields of the records that an import of these bytes would seal.
pub fn rows_of(ending: &str, contents: &[u8]) -> tailproof_ledger::Result<Vec<serde_json::Value>> {
    let file = tempfile::NamedTempFile::with_suffix(ending).unwrap();
    std::fs::write(&file, contents).unwrap();
    let (mut options, mut rows) = (ImportOptions::default(), BTreeMap::new());
    options.record_type = "work_order".to_owned();
    let mut note =
        |record: tailproof_ledger::import::PlannedRecord<'_>| _ = rows.insert(record.row, record.fields.clone().into());
    let summary = Import::read(file.path(), &options, &())?.preview(None, &(), &mut note)?.summary;
    assert_eq!(summary.rows, summary.added + summary.duplicates + summary.rejected.len() as u64);
    Ok(rows.into_values().collect())
}
