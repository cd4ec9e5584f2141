//! Bundles: the files that an operator hands over, and their check.

mod anchors;
mod checkpoints;
mod contents;
mod manifest;
mod records;
mod since;

use std::io::{self, Read};

use serde::{Deserialize, Serialize};

use self::checkpoints::Checkpoints;
use self::contents::Contents;
pub use self::contents::is_litter;
pub use self::manifest::{Build, MANIFEST, MANIFEST_SIGNATURE, Manifest, RECORDS};
pub use self::records::Listed;
use self::since::Comparison;
pub use self::since::Earlier;
use crate::Sha384;
use crate::audit::{Audit, Policy};
use crate::checkpoint::Head;
use crate::report::{Break, CheckName, Report};

/// The files of a bundle, wherever they are kept.
pub trait Files {
    /// Every file's path, with `/` between its parts.
    fn names(&self) -> Vec<String>;

    fn open(&mut self, name: &str) -> io::Result<Box<dyn Read + '_>>;
}

/// Why no verdict could be reached at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BundleError {
    #[error("{0}")]
    NotABundle(String),
    #[error("it is in bundle format {0}, and this version of Tailproof reads format 1")]
    Newer(u64),
    #[error("{file} cannot be read: {cause}")]
    Read { file: String, cause: io::Error },
}

/// An item of `heads.json`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ProvenHead {
    #[serde(flatten)]
    pub head: Head,
    pub path: Vec<Sha384>,
}

/// The folder that holds a checkpoint's files, with its slash.
pub fn checkpoint_folder(size: u64) -> String {
    format!("checkpoints/{size}/")
}

/// Checks a bundle. `list` is shown each record as it passes, before the verdict is known.
pub fn verify(files: &mut dyn Files, policy: &Policy, list: &mut dyn FnMut(Listed<'_>)) -> Result<Report, BundleError> {
    check(files, policy, None, list).map(|(report, _)| report)
}

/// As [`verify`], and also that the bundle continues an earlier one.
pub fn verify_since(
    files: &mut dyn Files,
    policy: &Policy,
    earlier: &Earlier,
    list: &mut dyn FnMut(Listed<'_>),
) -> Result<Report, BundleError> {
    check(files, policy, Some(Comparison::new(earlier)), list).map(|(report, _)| report)
}

fn check(
    files: &mut dyn Files,
    policy: &Policy,
    mut since: Option<Comparison<'_>>,
    list: &mut dyn FnMut(Listed<'_>),
) -> Result<(Report, Manifest), BundleError> {
    let mut audit = Audit::new(policy);
    let (mut contents, manifest) = Contents::open(files, &mut audit)?;
    let mut checkpoints = Checkpoints::read(&mut contents, &manifest, &mut audit)?;
    let attachments = records::feed(&mut contents, &manifest, &mut checkpoints, &mut audit, &mut |record| {
        since.iter_mut().for_each(|since| since.take(&record));
        list(record);
    })?;
    checkpoints.finish(&mut audit);
    if !audit.may_sign(&manifest.key, manifest.checkpoint) {
        let cause = "it is signed by a key that the workspace had not added, or had stopped using";
        audit.fail(Break::new(CheckName::Manifest, cause).in_file(MANIFEST));
    }
    attachments.check(&mut contents, &mut audit)?;
    contents.finish(&mut audit)?;
    since.into_iter().for_each(|since| since.finish(&manifest, &mut audit));

    let mut report = audit.finish(manifest.workspace, manifest.checkpoint.saturating_sub(1));
    report.scope = Some(manifest.scope.clone());
    Ok((report, manifest))
}
