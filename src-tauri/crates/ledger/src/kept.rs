//! Getting a kept file back out, and answering "is this the file we sealed?".

use std::io::Write;
use std::path::Path;

use serde::Serialize;
use tailproof_proof::audit::Policy;
use tailproof_proof::catalog::{self, ACTIVITY_CHAIN};
use tailproof_proof::report::{CheckName, Integrity, Outcome, Report, Verdict};
use tailproof_proof::{Sha384, Time, json};
use ts_rs::TS;

use crate::disk::{folder_of, partial_file, put_in_place};
use crate::files::{self, Files, Kept};
use crate::import::IMPORTED;
use crate::import::table::file_name;
use crate::store::records::{self, Stored};
use crate::store::{self, chains};
use crate::{Problem, Result, Watch, Workspace};

const MOST_LISTED: usize = 50;

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FileCheck {
    pub file: String,
    pub sha384: Sha384,
    /// Verified only if it is sealed, its record holds, and that has a trusted time.
    pub verdict: Verdict,
    pub summary: String,
    /// The first few records that seal these very bytes.
    pub sealed: Vec<SealedFile>,
    /// If there is none: those that seal another file of the same name.
    pub namesakes: Vec<SealedFile>,
    pub proven_at: Option<Time>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SealedFile {
    pub chain: u32,
    pub chain_name: String,
    pub seq: u64,
    pub label: String,
    /// The name that it was sealed under.
    pub name: String,
    pub recorded_at: Time,
    pub superseded_by: Option<u64>,
    #[serde(skip)]
    index: u64,
}

impl Workspace {
    pub(crate) fn files(&self) -> Files {
        Files::of(&self.folder)
    }

    /// Streams a kept file, and fails at the end unless it is the one that was sealed. `name` is for messages.
    pub fn copy_kept(&self, name: &str, digest: Sha384, to: &mut dyn Write, watch: &dyn Watch) -> Result<()> {
        let remedy = "Import or attach the original again, and its copy is put back.";
        match self.files().copy(digest, to, watch).map_err(|error| Problem::io("copy", Path::new(name), &error))? {
            Kept::Whole => Ok(()),
            Kept::Missing => Err(Problem::input(format!("The workspace has no copy of {name}."), remedy)),
            Kept::Changed(_) => Err(Problem {
                remedy: remedy.to_owned(),
                ..Problem::damaged(format!("its copy of {name} is not the file that was sealed"))
            }),
        }
    }

    /// Where a kept file is, once it is known to be the one that was sealed.
    pub fn kept_path(&self, name: &str, digest: Sha384, watch: &dyn Watch) -> Result<std::path::PathBuf> {
        self.copy_kept(name, digest, &mut std::io::sink(), watch).map(|()| self.files().path(digest))
    }

    /// The file appears only if it is whole, and the one that was sealed.
    pub fn save_kept(&self, name: &str, digest: Sha384, out: &Path, watch: &dyn Watch) -> Result<()> {
        let failed = |error| Problem::io("write", out, &error);
        let mut file = partial_file(folder_of(out)).map_err(failed)?;
        self.copy_kept(name, digest, &mut file, watch)?;
        put_in_place(file, out).map_err(failed)
    }

    /// Looks for a file among the attachments and imports, and verifies the chain that first sealed it.
    pub fn check_file(&self, path: &Path, policy: &Policy, watch: &dyn Watch) -> Result<FileCheck> {
        let (file, sha384) = (file_name(path), files::measure(path, watch)?.0);
        let sealed = self.sealed_files(&sha384.to_string(), |_, digest| digest == sha384)?;
        let mut check = FileCheck {
            file,
            sha384,
            verdict: Verdict::Unproven,
            summary: String::new(),
            sealed,
            namesakes: Vec::new(),
            proven_at: None,
        };
        match check.sealed.first().cloned() {
            Some(first) => check.judge(&first, &self.verify(policy, Some(first.chain), watch)?),
            None => {
                let quoted = json::canonical(&check.file.as_str().into());
                check.namesakes = self.sealed_files(&quoted, |name, _| name == check.file)?;
                check.summary = match check.namesakes.last() {
                    Some(other) => format!(
                        "No. A file of this name was sealed on {}, and this one differs from it.",
                        other.recorded_at.in_words()
                    ),
                    None => "No. Nothing in this workspace seals this file.".to_owned(),
                };
            }
        }
        Ok(check)
    }

    /// `text` is something that the body must contain, to spare reading the others.
    fn sealed_files(&self, text: &str, is_wanted: impl Fn(&str, Sha384) -> bool) -> Result<Vec<SealedFile>> {
        let sql = format!(
            "{} WHERE ({} OR chain = {ACTIVITY_CHAIN}) AND instr(body, ?) ORDER BY idx LIMIT 1000",
            records::SELECT,
            records::HAS_ATTACHMENTS
        );
        let mut found = Vec::new();
        for record in store::all(&self.db, &sql, [text], Stored::read)? {
            let chain = chains::get(&self.db, record.chain)?;
            let (entry, body) = record.parsed(&chain)?;
            let imported = body.text("file").zip(body.text("sha384").and_then(|digest| digest.parse().ok()));
            let imported = imported.filter(|_| entry.chain == ACTIVITY_CHAIN && entry.record_type == IMPORTED);
            let mut named = body.attachments.iter().map(|file| (file.name.as_str(), file.sha384)).chain(imported);
            if let Some((name, _)) =
                named.find(|(name, digest)| is_wanted(name, *digest)).filter(|_| found.len() < MOST_LISTED)
            {
                found.push(SealedFile {
                    chain: chain.number,
                    chain_name: chain.name.clone(),
                    seq: record.seq,
                    label: catalog::label(&entry.record_type),
                    name: name.to_owned(),
                    recorded_at: entry.recorded_at,
                    superseded_by: records::superseded_by(&self.db, chain.number, record.seq)?,
                    index: record.index,
                });
            }
        }
        Ok(found)
    }
}

impl FileCheck {
    fn judge(&mut self, first: &SealedFile, report: &Report) {
        let place = match first.chain {
            ACTIVITY_CHAIN => format!("It was imported as {} on {}", first.name, first.recorded_at.in_words()),
            _ => format!("It is attached to record #{} of {} as {}", first.seq, first.chain_name, first.name),
        };
        let covering = report.anchors.iter().filter(|anchor| anchor.trusted && anchor.checkpoint > Some(first.index));
        let proven_at = covering.filter_map(|anchor| anchor.time).min();
        let doubt = report
            .checks
            .iter()
            .find(|row| row.outcome == Outcome::NotMade && [CheckName::Key, CheckName::Store].contains(&row.check));
        (self.verdict, self.summary) = match (Integrity::of(first.chain, first.seq, &report.breaks), doubt, proven_at) {
            (Integrity::Intact, Some(doubt), _) => (Verdict::Unproven, format!("{place}. {}", doubt.detail)),
            (Integrity::Intact, None, None) => {
                (Verdict::Unproven, format!("Yes. {place}, but has no trusted timestamp yet."))
            }
            (Integrity::Intact, None, Some(time)) => {
                self.proven_at = proven_at;
                (Verdict::Verified, format!("Yes. {place}, and is proven to have existed by {}.", time.in_words()))
            }
            _ => (Verdict::Altered, format!("{place}, but that cannot be relied on. {}", report.summary)),
        };
    }
}
