//! What one check of a ledger has found so far, and the report that comes of it.

use std::collections::BTreeMap;

use super::json::{Document, Json};
use super::{Keys, Ledger, LedgerReport, Record, Signatures};
use crate::audit::{Finding, Policy};
use crate::report::{Break, CheckName, Findings, Verdict};

pub(super) const CUT_TAIL: &str = "This format cannot show whether its newest records were cut off. Compare its head hash with one that you were given apart from the file.";
const NOT_TRUE: &str = "That what the records say is true, or that the vendor holds no others.";

pub(super) struct Inquiry<'a> {
    file: &'a str,
    pub(super) keys: Option<&'a Keys>,
    pub(super) policy: &'a Policy,
    pub(super) findings: Findings,
    pub(super) records: Vec<Record>,
    pub(super) anchors: Vec<Finding>,
    pub(super) head: Option<String>,
    pub(super) signatures: Option<Signatures>,
    /// The summary, if nothing fails and nothing is missing.
    pub(super) holds: String,
    /// The first record that nothing vouches for, though it does not fail.
    pub(super) shortfall: Option<Break>,
    /// The first record whose data could not be held against its hash.
    pub(super) first_unchecked: Option<u64>,
    pub(super) limits: Vec<&'static str>,
    reading: Vec<(&'static str, &'static str, &'static str)>,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(file: &'a str, keys: Option<&'a Keys>, policy: &'a Policy, document: &Document) -> Self {
        let mut findings = Findings::default();
        if let Some(name) = &document.repeated_name {
            findings.warn(format!("An object has the member {name:?} twice. Only the last is hashed, and another program may show the first."));
        }
        if let Some(number) = &document.rounded_number {
            findings.warn(format!(
                "The number {number} has more digits than are hashed, so its last ones could have been changed."
            ));
        }
        Self {
            file,
            keys,
            policy,
            findings,
            records: Vec::new(),
            anchors: Vec::new(),
            head: None,
            signatures: None,
            holds: String::new(),
            shortfall: None,
            first_unchecked: None,
            limits: Vec::new(),
            reading: Vec::new(),
        }
    }

    /// Names the lists and objects that lie beside the records, where a reader could take them for checked.
    pub(super) fn warn_of_unread(&mut self, file: &Json, read: &[&str]) {
        let is_a_wrapper = read.iter().any(|name| file.has(name));
        let unread = file.members().iter().filter(|(name, value)| {
            is_a_wrapper && value.items().len() + value.members().len() > 0 && !read.iter().any(|own| name.is(own))
        });
        let names = Vec::from_iter(unread.map(|(name, _)| format!("{:?}", name.lossy())).take(10));
        if !names.is_empty() {
            self.findings
                .warn(format!("Nothing under {} was checked. It is no part of this format.", names.join(", ")));
        }
    }

    /// Notes how the file settles an open point: as a name and a value for programs, and as a clause for people.
    pub(super) fn read_as(&mut self, point: &'static str, (value, words): (&'static str, &'static str)) {
        self.reading.push((point, value, words));
    }

    pub(super) fn fail(&mut self, found: Break) {
        let is_placed = found.position.is_some() || found.file.is_some();
        self.findings.fail(if is_placed { found } else { found.in_file(self.file) });
    }

    /// Takes the outcome of checks that are made together, record by record. Says whether they held.
    pub(super) fn settle(&mut self, first_break: Option<Break>, passed: &[(CheckName, &str)]) -> bool {
        let holds = first_break.is_none();
        match first_break {
            Some(found) => self.fail(found),
            None => passed.iter().for_each(|(check, detail)| self.findings.pass(*check, *detail)),
        }
        holds
    }

    pub(super) fn conclude(mut self, (format, vendor): (&'static str, &'static str)) -> Ledger {
        if self.records.is_empty() {
            self.findings.miss(CheckName::RecordHash, "It has no records, so it shows nothing.");
        }
        let mut report = self.findings.conclude(self.holds, |_| None);
        let (total, is_altered) = (self.records.len() as u64, report.verdict == Verdict::Altered);
        let broken_at = report.first_break.as_ref().and_then(|found| found.position);
        let broken_at = broken_at.into_iter().chain(self.first_unchecked).min();
        let checked =
            self.records.iter().filter(|record| broken_at.is_none_or(|position| record.position < position)).count()
                as u64;
        if is_altered {
            self.records.iter_mut().for_each(|record| record.proven_at = None);
        }
        report.first_break = report.first_break.or(self.shortfall.map(|found| found.worded(None)));
        report.proven_at =
            self.records.iter().map(|record| record.proven_at).collect::<Option<Vec<_>>>().into_iter().flatten().max();
        report.anchors = self.anchors.iter().map(|finding| finding.describe(None)).collect();
        report.limits = self.limits.into_iter().chain([NOT_TRUE]).map(str::to_owned).collect();

        let reading = BTreeMap::from_iter(self.reading.iter().map(|(point, value, _)| (*point, *value)));
        let reading_in_words = Vec::from_iter(self.reading.iter().map(|(.., words)| *words)).join("; ");
        let (head, signatures) = (self.head, self.signatures);
        Ledger {
            report: LedgerReport {
                report,
                format,
                vendor,
                reading,
                reading_in_words,
                total,
                checked,
                head,
                signatures,
            },
            records: self.records,
            has_unchecked: self.first_unchecked.is_some(),
            has_more: false,
        }
    }
}
