//! Writes each closed period as a bundle, to a folder or an S3 bucket. `docs/archive.md` is its manual.

mod store;

use std::fs::File;

use serde::Serialize;
use tailproof_ledger::evidence_file::verify_bundle;
use tailproof_ledger::periods::{Archived, Period};
use tailproof_ledger::{Problem, ProblemCode, Result, Signer, Watch, Workspace};
use tailproof_proof::Sha384Stream;
use tailproof_proof::audit::Policy;
use tailproof_proof::bundle::Build;
use tailproof_proof::report::Verdict;
use ts_rs::TS;

pub use self::store::Store;

#[derive(Debug, Clone, Default, Serialize, TS)]
#[non_exhaustive]
pub struct ArchiveRun {
    /// None, if the archive had every closed period already.
    pub archived: Vec<Archived>,
    pub warnings: Vec<String>,
}

impl Store {
    /// A period counts as archived only once its bundle has been read back and verified. A run that fails keeps the
    /// periods that it finished.
    pub fn archive(
        &self,
        workspace: &Workspace,
        signer: &Signer,
        period: Period,
        build: &Build,
        policy: &Policy,
        watch: &dyn Watch,
    ) -> Result<ArchiveRun> {
        if workspace.folder().canonicalize().is_ok_and(|own| std::path::Path::new(self.name()).starts_with(own)) {
            return Err(Problem::input(
                "An archive cannot be inside its workspace.",
                "Choose a folder on another disk.",
            ));
        }
        let (due, mut run) = (workspace.periods_to_archive(period, self.name())?, ArchiveRun::default());
        let Some((_, first)) = due.first() else { return Ok(run) };
        if !workspace.preview_export(first, watch)?.timestamped {
            return Err(Problem::input(
                "The newest records have no trusted timestamp, so the bundles would be unproven for good.",
                "Nothing was archived. Anchor them first.",
            ));
        }
        let failed = |error| Problem::io("write in", workspace.folder(), &error);
        let scratch = tailproof_ledger::scratch_folder(workspace.folder())?;
        let measure = |path| File::open(path).and_then(|file| Sha384Stream::new(file).finish()).map_err(failed);
        for (period, request) in due {
            let path = scratch.path().join(format!("{period}.zip"));
            let exported = workspace.export(signer, &request, &path, build.clone(), policy, watch)?;
            let (sha384, size) = measure(path.clone())?;
            // With its digest in its name, a bundle never takes the place of another.
            let file = format!("{}/{period}-{}-{:.16}.zip", workspace.id(), exported.checkpoint, sha384.to_string());
            self.put(&file, &path, size, watch)?;
            std::fs::remove_file(&path).map_err(failed)?;
            self.get(&file, &path, size, watch)?;

            let report =
                (measure(path.clone())?.0 == sha384).then(|| verify_bundle(&path, policy, watch)).transpose()?;
            let Some(report) = report.filter(|report| report.verdict != Verdict::Altered) else {
                let message = format!("{file} did not come back from {} as it was written.", self.name());
                return Err(Problem::new(
                    ProblemCode::Remote,
                    message,
                    "That period is not archived. Check the store, and try again.",
                ));
            };
            run.warnings.extend(
                (report.verdict != Verdict::Verified).then(|| format!("{period} is unproven. {}", report.summary)),
            );
            std::fs::remove_file(&path).map_err(failed)?;
            let (destination, records, checkpoint) = (self.name().to_owned(), exported.disclosed, exported.checkpoint);
            let archived = Archived {
                period,
                destination,
                file,
                sha384,
                size,
                records,
                checkpoint,
                verdict: report.verdict,
                complete: exported.complete,
            };
            workspace.note_archived(signer, &archived)?;
            run.archived.push(archived);
        }
        Ok(run)
    }
}
