//! Taking custody of another system's ledger, or of another workspace's bundle.
//!
//! The file is attached whole to a custody record, so that its own proofs can always be checked again. Each of its
//! records is sealed anew, with its original hash, and our anchors cover it from then on.

mod held;
mod offer;
mod plan;
mod seal;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tailproof_proof::audit::Policy;
use tailproof_proof::record::Attachment;
use tailproof_proof::report::Verdict;
use ts_rs::TS;

pub(crate) use self::held::originals;
use self::offer::Offer;
use crate::evidence_file::{check_ledger, is_zip, looks_like_a_ledger};
use crate::import::table::Document;
use crate::{Problem, Result, Watch, Workspace, store};

/// The types of the activity records that it leaves.
pub(crate) const TAKEN: &str = "custody_taken";
pub(crate) const DIFFERED: &str = "custody_differed";

#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CustodyOptions {
    /// The aircraft, or "company", in place of the one that the evidence names.
    pub subject: Option<String>,
    /// Take it even though it differs from an earlier export. The earlier records stay.
    pub keep_both: bool,
}

/// `records` is `added`, `duplicates` and `withheld` together.
#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Taken {
    pub file: String,
    /// Such as "Vorion ledger".
    pub source: String,
    pub verdict: Verdict,
    pub summary: String,
    pub records: u64,
    pub added: u64,
    pub duplicates: u64,
    pub withheld: u64,
    /// The chains that get records.
    pub chains: Vec<String>,
    /// The first ways in which it contradicts what was taken before.
    pub differences: Vec<String>,
    pub warnings: Vec<String>,
}

impl Taken {
    fn of(Custody { file, offer, .. }: &Custody) -> Self {
        Self {
            file: file.name.clone(),
            source: offer.source.clone(),
            verdict: offer.report.verdict,
            summary: offer.report.summary.clone(),
            records: 0,
            added: 0,
            duplicates: 0,
            withheld: 0,
            chains: Vec::new(),
            differences: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// Evidence that has been read and checked.
pub struct Custody {
    path: PathBuf,
    file: Attachment,
    offer: Offer,
}

impl Custody {
    /// `keys` are the trusted signers of a ledger.
    pub fn read(path: &Path, keys: Option<&Path>, policy: &Policy, watch: &dyn Watch) -> Result<Self> {
        if path.is_dir() {
            return Err(Problem::input(
                format!("{} is a folder, and an original is kept as one file.", path.display()),
                "Give the ZIP that it came in.",
            ));
        }
        // The digest comes first. A file that changes after it will not be kept.
        let file = Document::read(path, watch)?.attachment;
        let offer = match is_zip(path) && !looks_like_a_ledger(path) {
            true => Offer::of_bundle(path, policy, watch)?,
            false => match check_ledger(path, keys, policy, watch)? {
                // Sealing it under its stated hash would pass it off as the record that has that hash.
                ledger if ledger.has_unchecked && ledger.report.report.verdict != Verdict::Altered => {
                    return Err(Problem::input(
                        format!(
                            "Record #{} of {} names a hash that is not known, so its data cannot be checked.",
                            ledger.report.checked, file.name
                        ),
                        "Nothing was taken. Ask for another copy, or import the file as a document.",
                    ));
                }
                ledger => Offer::of_ledger(ledger),
            },
        };
        Ok(Self { path: path.to_owned(), file, offer })
    }

    /// What [`Custody::take`] would do. It needs no workspace.
    pub fn preview(&self, workspace: Option<&Workspace>, options: &CustodyOptions) -> Result<Taken> {
        workspace.map(|workspace| self.require_foreign(workspace)).transpose()?;
        let snapshot = workspace.map(|workspace| store::snapshot(&workspace.db)).transpose()?;
        Ok(self.plan(snapshot.as_deref(), options)?.taken)
    }

    fn require_foreign(&self, workspace: &Workspace) -> Result<()> {
        let is_own = self.offer.report.identity.as_ref().is_some_and(|identity| identity.workspace == workspace.id());
        let own = || {
            Problem::input(
                format!("{} is this workspace's own bundle.", self.file.name),
                "Its records are sealed here already.",
            )
        };
        (!is_own).then_some(()).ok_or_else(own)
    }
}
