//! The records of a bundle as its own verification listed them, kept aside for the files that people read.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use serde::{Deserialize, Serialize};
use tailproof_proof::bundle::Listed;
use tailproof_proof::catalog::{self, RecordType, VOID};
use tailproof_proof::record::field_text;
use tailproof_proof::{Date, Time};

use crate::view::summary;

#[derive(Serialize, Deserialize)]
pub(super) struct Item {
    pub(super) chain: u32,
    pub(super) seq: u64,
    pub(super) record_type: String,
    pub(super) date: Option<Date>,
    pub(super) recorded_at: Time,
    pub(super) proven_at: Option<Time>,
    pub(super) supersedes: Option<u64>,
    pub(super) hash: String,
    /// Nothing if it is withheld.
    pub(super) content: Option<Content>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Content {
    pub(super) summary: String,
    /// Those that hold something.
    pub(super) fields: Vec<(String, String)>,
    pub(super) attachments: Vec<String>,
    pub(super) reason: Option<String>,
    pub(super) source: String,
}

impl Item {
    pub(super) fn label(&self) -> String {
        catalog::label(&self.record_type)
    }

    pub(super) fn basis(&self) -> &'static str {
        RecordType::named(&self.record_type).map_or("", |known| known.basis)
    }
}

/// They wait in a nameless file, so that a bundle of any size fits in memory.
pub(super) struct Listing {
    spool: BufWriter<File>,
    fault: Option<io::Error>,
    /// By chain and number: the record that supersedes it, and whether that is a void.
    replaced: HashMap<(u32, u64), (u64, bool)>,
    pub(super) field_names: BTreeSet<String>,
}

impl Listing {
    pub(super) fn new(folder: &std::path::Path) -> io::Result<Self> {
        Ok(Self {
            spool: BufWriter::new(tempfile::tempfile_in(folder)?),
            fault: None,
            replaced: HashMap::new(),
            field_names: BTreeSet::new(),
        })
    }

    pub(super) fn take(&mut self, record: &Listed<'_>) {
        let Listed { chain, seq, entry, proven_at, .. } = *record;
        if catalog::is_system(&entry.record_type) {
            return;
        }
        self.replaced.extend(entry.supersedes.map(|earlier| ((chain, earlier), (seq, entry.record_type == VOID))));
        let content = record.body.map(|body| Content {
            summary: summary(entry, body),
            fields: body
                .fields
                .iter()
                .map(|(name, value)| (name.clone(), field_text(value)))
                .filter(|(_, text)| !text.trim().is_empty())
                .collect(),
            attachments: body.attachments.iter().map(|file| file.name.clone()).collect(),
            reason: body.reason.clone(),
            source: body
                .source
                .as_ref()
                .map(|source| format!("{}, row {}", source.name, source.row.unwrap_or(0)))
                .unwrap_or_default(),
        });
        for (name, _) in content.iter().flat_map(|content| &content.fields) {
            if !self.field_names.contains(name) {
                self.field_names.insert(name.clone());
            }
        }
        let (record_type, hash) = (entry.record_type.clone(), record.hash.to_string());
        let item = Item {
            chain,
            seq,
            record_type,
            date: entry.date,
            recorded_at: entry.recorded_at,
            proven_at,
            supersedes: entry.supersedes,
            hash,
            content,
        };
        let written = serde_json::to_writer(&mut self.spool, &item)
            .map_err(io::Error::from)
            .and_then(|()| self.spool.write_all(b"\n"));
        self.fault = self.fault.take().or(written.err());
    }

    /// Fails if any record could not be put aside.
    pub(super) fn close(&mut self) -> io::Result<()> {
        self.fault.take().map_or_else(|| self.spool.flush(), Err)
    }

    /// By chain, then in sealing order.
    pub(super) fn items(&self) -> io::Result<impl Iterator<Item = io::Result<Item>>> {
        let mut file = self.spool.get_ref();
        file.rewind()?;
        Ok(BufReader::new(file).lines().map(|line| Ok(serde_json::from_str(&line?)?)))
    }

    /// What has become of a record, if anything.
    pub(super) fn fate(&self, item: &Item) -> Option<String> {
        let (later, is_void) = self.replaced.get(&(item.chain, item.seq))?;
        Some(format!("{} by #{later}", if *is_void { "Voided" } else { "Corrected" }))
    }
}
