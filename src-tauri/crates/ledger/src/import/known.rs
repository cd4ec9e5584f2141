//! Recognises rows that are already sealed.
//!
//! This reads the sealed bodies themselves. There is no stored index that could be edited to make a new row look old.

use std::collections::{HashMap, HashSet, VecDeque};

use rusqlite::Connection;
use tailproof_proof::record::{Body, Entry};
use tailproof_proof::{Date, Sha384};

use super::table::format_of;
use crate::Result;
use crate::cell::compare::{Change, Content, Rules};
use crate::cell::dates::Reading;
use crate::cell::is_placeholder;
use crate::store::chains::Chain;
use crate::store::records::{self, Stored};

/// How one file's rows are compared with sealed records.
pub(super) struct Comparison {
    pub(super) rules: Rules,
    /// By its key in a [`Content`].
    pub(super) id_column: Option<String>,
    pub(super) format: &'static str,
}

pub(super) struct Sealed {
    pub(super) entry: Entry,
    pub(super) body: Body,
    content: Content,
}

impl Sealed {
    fn of(record: &Stored, chain: &Chain, rules: &Rules) -> Result<Self> {
        let (entry, body) = record.parsed(chain)?;
        let mut content = Content::of(&body.fields, None, rules);
        let written = rules.date_column.as_ref().and_then(|column| content.text(column));
        content.order = written.and_then(|written| Reading::of(written).order_giving(entry.date));
        Ok(Self { entry, body, content })
    }

    pub(super) fn changes_to(&self, row: &Content, how: &Comparison) -> Vec<Change> {
        let format = self.body.source.as_ref().map_or("text", |source| format_of(&source.name));
        self.content.changes_to(row, format == how.format, &how.rules)
    }

    /// A person made it, or changed it, so no export's earlier word outranks it.
    pub(super) fn is_by_hand(&self) -> bool {
        self.body.source.is_none() || self.body.reason.is_some()
    }
}

/// A sealed record that says what a row says.
pub(super) enum Match {
    Current(Box<Sealed>),
    Superseded,
    /// None does, but one would if a number, a date or a time were written otherwise.
    Respelled,
}

/// What one chain held, of one type, before this import.
pub(super) struct Known {
    chain: Chain,
    /// The records that no row has matched yet. Two alike rows are two records.
    unmatched: HashMap<u64, VecDeque<u64>>,
    /// The rows that resembled some record, and matched none.
    missed: HashSet<String>,
    superseded: HashSet<u64>,
    /// The records that nothing supersedes.
    by_id: HashMap<String, Vec<u64>>,
}

impl Known {
    /// Nothing if the chain has no such record.
    pub(super) fn load(db: &Connection, chain: &Chain, record_type: &str, how: &Comparison) -> Result<Option<Self>> {
        let mut known = Self {
            chain: chain.clone(),
            unmatched: HashMap::new(),
            missed: HashSet::new(),
            superseded: HashSet::new(),
            by_id: HashMap::new(),
        };
        let (mut buckets, mut ids, mut restated) = (Vec::new(), Vec::new(), HashSet::new());
        let sql = format!(
            "{} WHERE chain = ? AND seq < ? AND (type = ? OR supersedes IS NOT NULL) ORDER BY seq",
            records::SELECT
        );
        for record in db.prepare_cached(&sql)?.query_map((chain.number, chain.length, record_type), Stored::read)? {
            let sealed = Sealed::of(&record?, chain, &how.rules)?;
            known.superseded.extend(sealed.entry.supersedes);
            if sealed.entry.record_type != record_type {
                continue;
            }
            let (seq, bucket) = (sealed.entry.seq, sealed.content.bucket());
            // A record that was sealed again with only a new date or attachment still stands for one row.
            let before =
                sealed.entry.supersedes.and_then(|before| buckets.binary_search_by_key(&before, |(seq, _)| *seq).ok());
            if let Some((before, _)) = before.map(|place| buckets[place]).filter(|(_, before)| *before == bucket) {
                let is_restated = known.get(db, before, how)?.changes_to(&sealed.content, how).is_empty();
                restated.extend(is_restated.then_some(before));
            }
            buckets.push((seq, bucket));
            ids.extend(
                how.id_column.as_ref().and_then(|column| sealed.content.text(column)).map(|id| (id.to_owned(), seq)),
            );
        }
        // Those that stand are offered first.
        buckets.sort_by_key(|(seq, _)| known.superseded.contains(seq));
        for (seq, bucket) in buckets.into_iter().filter(|(seq, _)| !restated.contains(seq)) {
            known.unmatched.entry(bucket).or_insert_with(|| VecDeque::with_capacity(1)).push_back(seq);
        }
        for (id, seq) in ids.into_iter().filter(|(_, seq)| !known.superseded.contains(seq)) {
            known.by_id.entry(id).or_default().push(seq);
        }
        Ok((!known.unmatched.is_empty()).then_some(known))
    }

    fn get(&self, db: &Connection, seq: u64, how: &Comparison) -> Result<Sealed> {
        Sealed::of(&records::require(db, &self.chain, seq)?, &self.chain, &how.rules)
    }

    /// Finds a sealed record that stands for this row, and lets it stand for no other. A row that was `given` its date
    /// is not the record of another day.
    pub(super) fn claim(
        &mut self,
        db: &Connection,
        row: &Content,
        given: Option<Date>,
        how: &Comparison,
    ) -> Result<Option<Match>> {
        let bucket = row.bucket();
        let Some(alike) = self.unmatched.get(&bucket).filter(|alike| !alike.is_empty()) else { return Ok(None) };
        if !self.missed.is_empty() && self.missed.contains(&row.exactly()) {
            return Ok(Some(Match::Respelled).filter(|_| given.is_none()));
        }
        for (place, seq) in alike.iter().copied().enumerate() {
            let sealed = self.get(db, seq, how)?;
            if given.zip(sealed.entry.date).is_none_or(|(given, date)| given == date)
                && sealed.changes_to(row, how).is_empty()
            {
                self.unmatched.entry(bucket).or_default().remove(place);
                return Ok(Some(if self.superseded.contains(&seq) {
                    Match::Superseded
                } else {
                    Match::Current(sealed.into())
                }));
            }
        }
        self.missed.insert(row.exactly());
        Ok(Some(Match::Respelled).filter(|_| given.is_none()))
    }

    /// The record that has this id, if just one stands with it.
    pub(super) fn with_id(&self, db: &Connection, id: &str, how: &Comparison) -> Result<Option<Sealed>> {
        match self.by_id.get(id.trim()).map(Vec::as_slice) {
            Some([seq]) if !self.superseded.contains(seq) && !is_placeholder(id) => self.get(db, *seq, how).map(Some),
            _ => Ok(None),
        }
    }

    /// After this, no other row can correct the record.
    pub(super) fn supersede(&mut self, sealed: &Sealed) {
        self.superseded.insert(sealed.entry.seq);
    }

    /// The records that stand, and that no row has matched, each with its [`Content::bucket`].
    pub(super) fn left_over(&self) -> impl Iterator<Item = (u64, u64)> {
        let all = self.unmatched.iter().flat_map(|(bucket, seqs)| seqs.iter().map(|seq| (*bucket, *seq)));
        all.filter(|(_, seq)| !self.superseded.contains(seq))
    }
}

/// The digests of the attachments of a chain's records that nothing supersedes.
pub(super) fn attachments(db: &Connection, chain: &Chain) -> Result<HashSet<Sha384>> {
    let mut digests = HashSet::new();
    let sql =
        format!("{} AS own WHERE chain = ? AND {} AND {}", records::SELECT, records::HAS_ATTACHMENTS, records::STANDS);
    for record in db.prepare_cached(&sql)?.query_map([chain.number], Stored::read)? {
        digests.extend(record?.parsed(chain)?.1.attachments.iter().map(|file| file.sha384));
    }
    Ok(digests)
}
