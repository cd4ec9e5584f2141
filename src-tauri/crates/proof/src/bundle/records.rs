//! A bundle's `records.jsonl`, and whether it discloses all that its scope promises.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read};

use rayon::prelude::*;

use super::checkpoints::Checkpoints;
use super::contents::Contents;
use super::{BundleError, Manifest, RECORDS};
use crate::audit::{Audit, Examined};
use crate::record::{Attachment, Body, Entry};
use crate::report::{Break, CheckName};
use crate::scope::ChainScope;
use crate::{Sha384, Time, count};

const MOST_LINE_BYTES: u64 = 64 << 20;
/// Lines are examined on all cores, about this much at a time.
const BATCH_BYTES: usize = 4 << 20;

/// A record in a bundle, for showing. Whether it holds is the report's to say.
#[non_exhaustive]
pub struct Listed<'a> {
    pub chain: u32,
    pub seq: u64,
    pub index: u64,
    pub hash: Sha384,
    pub(crate) path: &'a [Sha384],
    pub entry: &'a Entry,
    /// Nothing if withheld.
    pub body: Option<&'a Body>,
    pub proven_at: Option<Time>,
}

/// The attachments that disclosed records name, each with its record.
#[derive(Default)]
pub(super) struct Attachments(Vec<(u32, u64, Attachment)>);

pub(super) fn feed(
    contents: &mut Contents<'_>,
    manifest: &Manifest,
    checkpoints: &mut Checkpoints,
    audit: &mut Audit<'_>,
    list: &mut dyn FnMut(Listed<'_>),
) -> Result<Attachments, BundleError> {
    let last = checkpoints.last().cloned();
    let mut attachments = Attachments::default();
    let mut scopes: BTreeMap<u32, (ChainScope, Vec<u64>)> = BTreeMap::new();

    let mut current = 0;
    let mut take = |mut record: Examined, audit: &mut Audit<'_>| {
        record.filed_under = checkpoints.next_expected(current, audit);
        checkpoints.reach(audit.place(&record), record.index().unwrap_or(0), audit);
        let (chain, seq) = audit.record(&record);
        current = chain;
        let Some((entry, (index, hash, path))) = record.entry().zip(record.place_in_log()) else { return };
        let (scope, withheld) = scopes.entry(chain).or_default();
        scope.push(&manifest.scope, entry);
        withheld.extend(record.is_withheld().then_some(seq));
        let body = record.body();
        attachments.0.extend(body.iter().flat_map(|body| &body.attachments).map(|file| (chain, seq, file.clone())));
        list(Listed { chain, seq, index, hash, path, entry, body, proven_at: audit.proven_at(index) });
    };
    let read = contents.stream(RECORDS, audit, |file, audit| {
        let mut lines = Lines { reader: BufReader::new(file), number: 0 };
        let examine = |part: &[Line]| {
            let mut examined =
                Vec::from_iter(part.iter().map(|(number, line)| Examined::line(*number, line, last.as_ref())));
            Examined::check_signatures(&mut examined);
            examined
        };
        // While one batch is examined, the one before it is taken, and the one after it is read.
        let (mut next, mut examined) = (lines.batch()?, Vec::new());
        while let Some(batch) = next {
            let before = std::mem::take(&mut examined);
            next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| examined = batch.par_chunks(512).flat_map_iter(examine).collect());
                before.into_iter().for_each(|record| take(record, audit));
                lines.batch()
            })?;
        }
        examined.into_iter().for_each(|record| take(record, audit));
        Ok(())
    })?;
    if read.is_none() {
        audit.fail(Break::new(CheckName::Files, "it is missing").in_file(RECORDS));
    }
    if last.is_none() {
        audit.findings.skip(CheckName::Inclusion, "The final checkpoint could not be read.");
    }

    let in_scope = |(&chain, (scope, withheld)): (&u32, &(ChainScope, Vec<u64>))| {
        withheld.iter().filter(|seq| scope.includes(**seq)).map(|seq| (chain, *seq)).collect::<Vec<_>>()
    };
    let hidden: Vec<_> = scopes.iter().flat_map(in_scope).collect();
    match hidden.first() {
        Some((chain, seq)) => {
            let records = count(hidden.len() as u64, "record");
            audit.miss(
                CheckName::Scope,
                format!("The contents of {records} in scope are withheld, starting with #{seq} of chain {chain}."),
            );
        }
        None => {
            let withheld = count(scopes.values().map(|(_, withheld)| withheld.len() as u64).sum(), "record");
            audit.pass(CheckName::Scope, format!("Nothing in scope is withheld. Outside it: {withheld}."));
        }
    }
    Ok(attachments)
}

/// A line's number and bytes.
type Line = (u64, Vec<u8>);

struct Lines<R> {
    reader: R,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    /// The next lines that are not blank.
    fn batch(&mut self) -> io::Result<Option<Vec<Line>>> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while bytes < BATCH_BYTES && batch.len() < 4096 {
            let mut line = Vec::new();
            let read = self.reader.by_ref().take(MOST_LINE_BYTES).read_until(b'\n', &mut line)?;
            self.number += 1;
            if read as u64 == MOST_LINE_BYTES {
                return Err(io::Error::other(format!(
                    "line {} is over the limit of {} MiB",
                    self.number,
                    MOST_LINE_BYTES >> 20
                )));
            }
            if read == 0 {
                break;
            }
            if !line.trim_ascii().is_empty() {
                bytes += read;
                line.truncate(line.trim_ascii_end().len());
                batch.push((self.number, line));
            }
        }
        Ok((!batch.is_empty()).then_some(batch))
    }
}

impl Attachments {
    pub(super) fn check(self, contents: &mut Contents<'_>, audit: &mut Audit<'_>) -> Result<(), BundleError> {
        // By the digest that names the folder: each file in it, with its true digest and length.
        let mut folders: BTreeMap<String, Vec<_>> = BTreeMap::new();
        for name in contents.under("attachments/") {
            let Some(((), digest, length)) = contents.stream(&name, audit, |_, _| Ok(()))? else { continue };
            folders
                .entry(name.split('/').nth(1).unwrap_or_default().to_owned())
                .or_default()
                .push((name, digest, length));
        }
        let mut unclaimed: std::collections::BTreeSet<_> = folders.keys().cloned().collect();
        for (chain, seq, sealed) in &self.0 {
            let folder = sealed.sha384.to_string();
            unclaimed.remove(&folder);
            let Some(files) = folders.get(&folder) else {
                audit.miss(
                    CheckName::Attachments,
                    format!("The attachment {:?} of record #{seq} in chain {chain} is not in the bundle.", sealed.name),
                );
                continue;
            };
            for (name, digest, _) in
                files.iter().filter(|(_, digest, length)| (*digest, *length) != (sealed.sha384, sealed.size))
            {
                let found = Break::new(
                    CheckName::Attachments,
                    format!("its attachment {:?} is not the file that was sealed", sealed.name),
                );
                audit.fail(found.at(*chain, *seq).in_file(name).values(sealed.sha384, digest));
            }
        }
        if let Some((name, ..)) = unclaimed.iter().filter_map(|folder| folders.get(folder)).flatten().next() {
            audit.warn(format!(
                "Some attachments, such as {name}, belong to no disclosed record. Nothing vouches for them."
            ));
        }
        if !self.0.is_empty() {
            audit.pass(CheckName::Attachments, format!("{} hashed.", count(self.0.len() as u64, "attachment")));
        }
        Ok(())
    }
}
