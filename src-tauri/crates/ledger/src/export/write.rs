//! Puts a planned bundle into a ZIP.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde_json::json;
use tailproof_proof::bundle::{Build, MANIFEST, MANIFEST_SIGNATURE, Manifest, ProvenHead, RECORDS, checkpoint_folder};
use tailproof_proof::checkpoint::Head;
use tailproof_proof::record::Attachment;
use tailproof_proof::tree::{MemoryTree, Subtrees};
use tailproof_proof::{Sha384, Sha384Stream, Signature, json};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::anchors::Carried;
use super::plan::Plan;
use super::readme;
use crate::disk::plain_name;
use crate::store::tree::Tree;
use crate::store::{checkpoints, records};
use crate::watch::step;
use crate::{Problem, Signer, Watch, Workspace};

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

pub(super) struct Written {
    pub(super) manifest: Sha384,
    /// The roots of the final checkpoint's timestamps, if none of them is one that Tailproof pins.
    pub(super) private_roots: BTreeSet<String>,
    /// Whether a token dates the final checkpoint, which a reader can check with no network.
    pub(super) has_token: bool,
    /// The attachments that the workspace no longer has.
    pub(super) lost: Vec<String>,
}

struct Packer<'a> {
    zip: ZipWriter<BufWriter<&'a mut File>>,
    options: SimpleFileOptions,
    files: BTreeMap<String, Sha384>,
    workspace: &'a Workspace,
    plan: &'a Plan,
    tree: Tree<'a>,
    last: u64,
}

/// `last` is the size of the final checkpoint. All that is read is below it, and so can no longer change.
pub(super) fn bundle(
    workspace: &Workspace,
    signer: &Signer,
    plan: &Plan,
    last: u64,
    build: Build,
    file: &mut File,
    watch: &dyn Watch,
) -> Result<Written, WriteError> {
    let exported_at = crate::now();
    let utc = exported_at.in_utc();
    let [month, day, hour, minute] = [utc.month(), utc.day(), utc.hour(), utc.minute()].map(i8::unsigned_abs);
    let modified =
        zip::DateTime::from_date_and_time(utc.year().unsigned_abs(), month, day, hour, minute, 0).unwrap_or_default();
    let options = SimpleFileOptions::default().compression_level(Some(3)).last_modified_time(modified);
    let (zip, tree) = (ZipWriter::new(BufWriter::new(file)), Tree::new(&workspace.db));
    let mut packer = Packer { zip, options, files: BTreeMap::new(), workspace, plan, tree, last };

    let attachments = packer.records(watch)?;
    let mut lost = Vec::new();
    for attachment in attachments.values() {
        lost.extend((!packer.attachment(attachment, watch)?).then(|| attachment.name.clone()));
    }
    for size in plan.first_stamps.range(..last) {
        packer.checkpoint(*size)?;
    }
    let carried = packer.checkpoint(last)?;
    packer.add("README.txt", readme::text(workspace, plan, last, exported_at, &carried)?.as_bytes())?;

    let files = std::mem::take(&mut packer.files);
    let manifest = Manifest {
        workspace: workspace.id,
        exported_at,
        key: signer.public(),
        checkpoint: last,
        scope: plan.scope.clone(),
        build,
        files,
    };
    let (text, signature) = manifest.sign(&signer.key);
    packer.add(MANIFEST, text.as_bytes())?;
    packer.add(MANIFEST_SIGNATURE, signature.to_string().as_bytes())?;
    packer.zip.finish().map_err(io::Error::from)?.flush()?;

    let roots = || carried.tokens.iter().filter(|stamp| stamp.trusted).map(|stamp| &stamp.root);
    let all_private = roots().all(|root| root.public_root().is_none());
    let private_roots = roots().filter(|_| all_private).map(|root| root.name().to_owned()).collect();
    Ok(Written { manifest: Sha384::of(text.as_bytes()), private_roots, has_token: roots().next().is_some(), lost })
}

impl Packer<'_> {
    fn add(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.zip.start_file(name, self.options)?;
        self.files.insert(name.to_owned(), Sha384::of(bytes));
        self.zip.write_all(bytes)
    }

    /// Says whether the workspace has it.
    fn attachment(&mut self, attachment: &Attachment, watch: &dyn Watch) -> Result<bool, WriteError> {
        let Attachment { name, size, sha384 } = attachment;
        if !self.workspace.files().path(*sha384).is_file() {
            return Ok(false);
        }
        // Scans and photos are compressed already, and a file that shrinks enormously would look like a trap.
        let options = self.options.compression_method(CompressionMethod::Stored).compression_level(None);
        let path = format!("attachments/{sha384}/{}", plain_name(name));
        self.zip.start_file(&path, options.large_file(*size >= 1 << 31)).map_err(io::Error::from)?;
        self.workspace.copy_kept(name, *sha384, &mut self.zip, watch)?;
        self.files.insert(path, *sha384);
        Ok(true)
    }

    /// Gives the attachments of those that are disclosed, by digest.
    fn records(&mut self, watch: &dyn Watch) -> Result<BTreeMap<[u8; 48], Attachment>, WriteError> {
        let mut attachments = BTreeMap::new();
        let (mut done, total) = (0, self.plan.chains.iter().map(|(chain, _)| chain.length).sum());
        self.zip.start_file(RECORDS, self.options.large_file(true)).map_err(io::Error::from)?;
        let mut out = BufWriter::with_capacity(256 << 10, Sha384Stream::new(&mut self.zip));
        for (chain, scope) in &self.plan.chains {
            records::each(&self.workspace.db, chain.number, chain.length, |record| {
                let body =
                    if scope.includes(record.seq) { String::from_utf8_lossy(&record.body) } else { "null".into() };
                if body.starts_with(r#"{"attachments":[{"#) {
                    attachments
                        .extend(record.parsed(chain)?.1.attachments.into_iter().map(|file| (file.sha384.0, file)));
                }
                let line = format!(
                    "{{\"body\":{body},\"entry\":{},\"hash\":\"{}\",\"hash3\":\"{}\",\"index\":{},\"path\":{},\"signature\":\"{}\"}}\n",
                    String::from_utf8_lossy(&record.entry),
                    hex::encode(&record.hash),
                    hex::encode(&record.hash3),
                    record.index,
                    json!(self.tree.prove_inclusion(record.index, self.last)?),
                    Signature(record.signature.try_into().unwrap_or([0; 64])),
                );
                out.write_all(line.as_bytes())?;
                done += 1;
                Ok::<_, WriteError>(step(watch, "Writing", done, total)?)
            })?;
        }
        let digest = out.into_inner().map_err(io::IntoInnerError::into_error)?.digest();
        self.files.insert(RECORDS.to_owned(), digest);
        Ok(attachments)
    }

    fn checkpoint(&mut self, size: u64) -> Result<Carried, WriteError> {
        let (db, folder) = (&self.workspace.db, checkpoint_folder(size));
        self.add(&format!("{folder}checkpoint.txt"), checkpoints::require(db, size)?.text().as_bytes())?;

        let heads = checkpoints::heads(db, size)?;
        let tree: MemoryTree<_> = heads.iter().map(Head::leaf).collect();
        let prove = |chain: u32| {
            let head = *heads.get(chain as usize)?;
            let Ok(path) = tree.prove_inclusion(chain.into(), heads.len() as u64);
            Some(ProvenHead { head, path })
        };
        let proven: Vec<_> = self.plan.chains.iter().filter_map(|(chain, _)| prove(chain.number)).collect();
        self.add(&format!("{folder}heads.json"), json::canonical(&json!(proven)).as_bytes())?;
        if size < self.last {
            let proof = json!(self.tree.prove_consistency(size, self.last)?).to_string();
            self.add(&format!("{folder}consistency.json"), proof.as_bytes())?;
        }

        let carried = Carried::of(db, size)?;
        carried.files.iter().try_for_each(|(name, bytes)| self.add(&format!("{folder}{name}"), bytes))?;
        Ok(carried)
    }
}
