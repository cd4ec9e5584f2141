//! Puts a planned bundle's evidence into a ZIP.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use serde_json::json;
use tailproof_proof::bundle::{ProvenHead, RECORDS, checkpoint_folder};
use tailproof_proof::checkpoint::Head;
use tailproof_proof::record::Attachment;
use tailproof_proof::rfc3161::Certificate;
use tailproof_proof::tree::{MemoryTree, Subtrees};
use tailproof_proof::{Sha384, Sha384Stream, Signature, Time, json};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::anchors::Carried;
use super::packet::Packet;
use crate::Problem;
use crate::disk::{Fused, plain_name};
use crate::store::tree::Tree;
use crate::store::{checkpoints, records};
use crate::watch::step;
use crate::write_behind::write_behind;

pub(super) enum WriteError {
    Output(io::Error),
    Workspace(Problem),
}

impl WriteError {
    pub(super) fn at(self, out: &Path) -> Problem {
        match self {
            Self::Output(error) => Problem::io("write", out, &error),
            Self::Workspace(problem) => problem,
        }
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Problem> for WriteError {
    fn from(problem: Problem) -> Self {
        Self::Workspace(problem)
    }
}

pub(super) struct Evidence {
    pub(super) files: BTreeMap<String, Sha384>,
    /// The anchors of the final checkpoint.
    pub(super) carried: Carried,
    /// Those of the tokens that gave trusted time when they came.
    pub(super) roots: Vec<Certificate>,
    /// The attachments that the workspace no longer has.
    pub(super) lost: Vec<String>,
}

pub(super) fn evidence(packet: &Packet<'_>, file: &mut File) -> Result<Evidence, WriteError> {
    let mut packer = Packer::new(ZipWriter::new(Fused::new(file)), packet.exported_at, BTreeMap::new());
    let (mut attachments, mut lost, mut roots) = (BTreeMap::new(), Vec::new(), Vec::new());
    packer.stream(RECORDS, |out| write_records(packet, out, &mut attachments))?;
    for attachment in attachments.values() {
        lost.extend((!packer.attachment(packet, attachment)?).then(|| attachment.name.clone()));
    }
    let mut carried = Carried::default();
    for size in packet.plan.first_stamps.range(..packet.last).chain([&packet.last]) {
        carried = packer.checkpoint(packet, *size)?;
        roots.extend(carried.tokens.iter().filter(|stamp| stamp.trusted).map(|stamp| stamp.root.clone()));
    }
    roots.dedup_by_key(|root| root.fingerprint());
    Ok(Evidence { files: packer.finish()?, carried, roots, lost })
}

/// Notes the attachments of those that are disclosed, by digest.
fn write_records(
    packet: &Packet<'_>,
    out: &mut dyn Write,
    attachments: &mut BTreeMap<[u8; 48], Attachment>,
) -> Result<(), WriteError> {
    let (db, tree) = (&packet.workspace.db, Tree::new(&packet.workspace.db));
    let (mut done, total) = (0, packet.plan.chains.iter().map(|(chain, _)| chain.length).sum());
    for (chain, scope) in &packet.plan.chains {
        records::each(db, chain.number, chain.length, |record| {
            let body = if scope.includes(record.seq) { String::from_utf8_lossy(&record.body) } else { "null".into() };
            if body.starts_with(r#"{"attachments":[{"#) {
                attachments.extend(record.parsed(chain)?.1.attachments.into_iter().map(|file| (file.sha384.0, file)));
            }
            let line = format!(
                "{{\"body\":{body},\"entry\":{},\"hash\":\"{}\",\"hash3\":\"{}\",\"index\":{},\"path\":{},\"signature\":\"{}\"}}\n",
                String::from_utf8_lossy(&record.entry),
                hex::encode(&record.hash),
                hex::encode(&record.hash3),
                record.index,
                serde_json::to_string(&tree.prove_inclusion(record.index, packet.last)?).map_err(io::Error::from)?,
                Signature(record.signature.try_into().unwrap_or([0; 64])),
            );
            out.write_all(line.as_bytes())?;
            done += 1;
            Ok::<_, WriteError>(step(packet.watch, "Writing", done, total)?)
        })?;
    }
    Ok(())
}

pub(super) struct Packer<'a> {
    zip: ZipWriter<Fused<&'a mut File>>,
    options: SimpleFileOptions,
    pub(super) files: BTreeMap<String, Sha384>,
}

impl<'a> Packer<'a> {
    fn new(zip: ZipWriter<Fused<&'a mut File>>, now: Time, files: BTreeMap<String, Sha384>) -> Self {
        let utc = now.in_utc();
        let [month, day, hour, minute] = [utc.month(), utc.day(), utc.hour(), utc.minute()].map(i8::unsigned_abs);
        let modified = zip::DateTime::from_date_and_time(utc.year().unsigned_abs(), month, day, hour, minute, 0)
            .unwrap_or_default();
        Self {
            zip,
            options: SimpleFileOptions::default().compression_level(Some(3)).last_modified_time(modified),
            files,
        }
    }

    /// Goes on with a ZIP that holds these files.
    pub(super) fn resume(file: &'a mut File, now: Time, files: BTreeMap<String, Sha384>) -> io::Result<Self> {
        Ok(Self::new(ZipWriter::new_append(Fused::new(file))?, now, files))
    }

    pub(super) fn finish(self) -> io::Result<BTreeMap<String, Sha384>> {
        self.zip.finish()?.flush().map(|()| self.files)
    }

    pub(super) fn add(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.zip.start_file(name, self.options)?;
        self.files.insert(name.to_owned(), Sha384::of(bytes));
        self.zip.write_all(bytes)
    }

    pub(super) fn stream(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
    ) -> Result<(), WriteError> {
        self.zip.start_file(name, self.options.large_file(true)).map_err(io::Error::from)?;
        let mut out = Sha384Stream::new(&mut self.zip);
        write_behind(&mut out, write)?;
        self.files.insert(name.to_owned(), out.digest());
        Ok(())
    }

    /// Says whether the workspace has it.
    fn attachment(&mut self, packet: &Packet<'_>, attachment: &Attachment) -> Result<bool, WriteError> {
        let Attachment { name, size, sha384 } = attachment;
        if !packet.workspace.files().path(*sha384).is_file() {
            return Ok(false);
        }
        // Scans and photos are compressed already, and a file that shrinks enormously would look like a trap.
        let options = self.options.compression_method(CompressionMethod::Stored).compression_level(None);
        let path = format!("attachments/{sha384}/{}", plain_name(name));
        self.zip.start_file(&path, options.large_file(*size >= 1 << 31)).map_err(io::Error::from)?;
        packet.workspace.copy_kept(name, *sha384, &mut self.zip, packet.watch)?;
        self.files.insert(path, *sha384);
        Ok(true)
    }

    fn checkpoint(&mut self, packet: &Packet<'_>, size: u64) -> Result<Carried, WriteError> {
        let (db, folder) = (&packet.workspace.db, checkpoint_folder(size));
        self.add(&format!("{folder}checkpoint.txt"), checkpoints::require(db, size)?.text().as_bytes())?;

        let heads = checkpoints::heads(db, size)?;
        let tree: MemoryTree<_> = heads.iter().map(Head::leaf).collect();
        let prove = |chain: u32| {
            let head = *heads.get(chain as usize)?;
            let Ok(path) = tree.prove_inclusion(chain.into(), heads.len() as u64);
            Some(ProvenHead { head, path })
        };
        let proven: Vec<_> = packet.plan.chains.iter().filter_map(|(chain, _)| prove(chain.number)).collect();
        self.add(&format!("{folder}heads.json"), json::canonical(&json!(proven)).as_bytes())?;
        if size < packet.last {
            let proof = json!(Tree::new(db).prove_consistency(size, packet.last)?).to_string();
            self.add(&format!("{folder}consistency.json"), proof.as_bytes())?;
        }

        let carried = Carried::of(db, size)?;
        carried.files.iter().try_for_each(|(name, bytes)| self.add(&format!("{folder}{name}"), bytes))?;
        Ok(carried)
    }
}
