//! Makes a bundle in two steps: its evidence, which is then verified; and from what that found, the files for people.

use std::collections::BTreeSet;
use std::io::{self, Read};

use tailproof_proof::audit::Policy;
use tailproof_proof::bundle::{self, Build, Files, MANIFEST, MANIFEST_SIGNATURE, Manifest};
use tailproof_proof::report::Report;
use tailproof_proof::{Sha384, Time};
use tempfile::NamedTempFile;

use super::listing::Listing;
use super::plan::Plan;
use super::report::Findings;
use super::write::{self, Packer, WriteError};
use super::{VERIFY_PAGE, readme, table};
use crate::disk::folder_of;
use crate::evidence_file::{Zip, unusable};
use crate::{Problem, Signer, Watch, Workspace};

pub(super) struct Written {
    pub(super) manifest: Sha384,
    /// The roots of the final checkpoint's timestamps, if none of them is one that Tailproof pins.
    pub(super) private_roots: BTreeSet<String>,
    /// Whether a token dates the final checkpoint, which a reader can check with no network.
    pub(super) has_token: bool,
    /// The attachments that the workspace no longer has.
    pub(super) lost: Vec<String>,
}

pub(super) struct Packet<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) signer: &'a Signer,
    pub(super) plan: &'a Plan,
    /// The size of the final checkpoint. All that is read is below it, and so can no longer change.
    pub(super) last: u64,
    pub(super) exported_at: Time,
    pub(super) watch: &'a dyn Watch,
}

impl Packet<'_> {
    pub(super) fn write(&self, file: &mut NamedTempFile, build: Build, policy: &Policy) -> Result<Written, WriteError> {
        let Self { workspace, signer, plan, last, exported_at, watch } = *self;
        let evidence = write::evidence(self, file.as_file_mut())?;
        let (key, scope) = (signer.public(), plan.scope.clone());
        let mut manifest = Manifest {
            workspace: workspace.id,
            exported_at,
            key,
            checkpoint: last,
            scope,
            build,
            files: evidence.files,
        };

        // The roots that were trusted when the tokens came count too, and the report says which it rests on.
        let mut offline = policy.clone();
        offline.lookup = None;
        offline.trust.add(evidence.roots);
        let mut listing = Listing::new(folder_of(file.path()))?;
        let report = self.verify(file, &manifest, &offline, &mut listing)?;
        let roots = || evidence.carried.tokens.iter().filter(|stamp| stamp.trusted).map(|stamp| &stamp.root);
        let all_private = roots().all(|root| root.public_root().is_none());
        let private_roots = roots().filter(|_| all_private).map(|root| root.name().to_owned()).collect();

        let findings = Findings {
            db: &workspace.db,
            plan,
            report: &report,
            listing: &listing,
            checkpoint: last,
            exported_at,
            private_roots: &private_roots,
        };
        let mut packer = Packer::resume(file.as_file_mut(), exported_at, std::mem::take(&mut manifest.files))?;
        packer.add("README.txt", readme::text(workspace, plan, last, exported_at, &evidence.carried)?.as_bytes())?;
        packer.add("report.pdf", &findings.pdf(watch)?)?;
        packer.stream("records.csv", |out| Ok(table::write(&listing, &report, out)?))?;
        packer.add("verify.html", VERIFY_PAGE)?;

        manifest.files = std::mem::take(&mut packer.files);
        let (text, signature) = manifest.sign(&signer.key);
        packer.add(MANIFEST, text.as_bytes())?;
        packer.add(MANIFEST_SIGNATURE, signature.to_string().as_bytes())?;
        packer.finish()?;
        Ok(Written {
            manifest: Sha384::of(text.as_bytes()),
            private_roots,
            has_token: roots().next().is_some(),
            lost: evidence.lost,
        })
    }

    /// Checks the evidence as it lies on the disk, as an inspector would.
    fn verify(
        &self,
        file: &NamedTempFile,
        manifest: &Manifest,
        policy: &Policy,
        listing: &mut Listing,
    ) -> Result<Report, WriteError> {
        let (text, signature) = manifest.sign(&self.signer.key);
        let check = |zip| {
            let mut files =
                WithManifest { zip, manifest: [(MANIFEST, text), (MANIFEST_SIGNATURE, signature.to_string())] };
            bundle::verify(&mut files, policy, &mut |record| listing.take(&record))
        };
        let report =
            Zip::open(file.path(), self.watch).and_then(check).map_err(|error| unusable(file.path(), error))?;
        listing.close()?;
        match report.first_break {
            Some(found) => {
                Err(Problem::damaged(format!("no bundle was written. {}", found.message.trim_end_matches('.'))).into())
            }
            None => Ok(report),
        }
    }
}

/// The evidence, with a manifest of it that is not in the ZIP.
struct WithManifest<'a> {
    zip: Zip<'a>,
    manifest: [(&'static str, String); 2],
}

impl Files for WithManifest<'_> {
    fn names(&self) -> Vec<String> {
        self.zip.names().into_iter().chain(self.manifest.iter().map(|(name, _)| (*name).to_owned())).collect()
    }

    fn open(&mut self, name: &str) -> io::Result<Box<dyn Read + '_>> {
        match self.manifest.iter().find(|(own, _)| *own == name) {
            Some((_, text)) => Ok(Box::new(text.as_bytes())),
            None => self.zip.open(name),
        }
    }
}
