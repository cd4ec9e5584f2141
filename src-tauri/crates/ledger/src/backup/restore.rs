//! Puts a workspace back, from a backup or from anywhere else, only after it has been verified.

use std::fs;
use std::path::Path;

use serde::Serialize;
use tailproof_proof::audit::Policy;
use tailproof_proof::report::{Report, Verdict};
use tailproof_proof::{Time, WorkspaceId};
use tempfile::TempDir;
use ts_rs::TS;

use super::archive;
use crate::disk::{create_private_folder, folder_of, sync_folder};
use crate::keys::mark::Mark;
use crate::store::records;
use crate::workspace::DATABASE;
use crate::{KeyStore, Problem, ProblemCode, Result, Watch, Workspace};

/// Writes a workspace's files into an empty folder, and gives the time that they are from.
type Unpack<'a> = &'a dyn Fn(&Path) -> Result<Time>;

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Restored {
    pub workspace: WorkspaceId,
    pub operator: String,
    pub folder: String,
    pub backed_up_at: Time,
    pub records: u64,
    pub verdict: Verdict,
    pub summary: String,
    pub warnings: Vec<String>,
}

/// Unpacks a workspace inside `folder`, and verifies it.
pub(crate) fn try_out(
    folder: &Path,
    policy: &Policy,
    watch: &dyn Watch,
    unpack: Unpack<'_>,
) -> Result<(TempDir, Time, Report)> {
    let copy = crate::scratch_folder(folder)?;
    let made_at = unpack(copy.path())?;
    let workspace = Workspace::open(copy.path())?;
    workspace.db.pragma_update(None, "journal_mode", "WAL")?;
    let report = workspace.verify(policy, None, watch)?;
    workspace.db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
    Ok((copy, made_at, report))
}

/// Makes a workspace from a backup, in a folder that is empty or not there yet. Nothing is put in place unless it
/// verifies as unaltered.
pub fn restore(backup: &Path, folder: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Restored> {
    install(&backup.display().to_string(), folder, policy, watch, &|draft| archive::unpack(backup, draft, watch))
}

/// `source` is for messages.
pub(crate) fn install(
    source: &str,
    folder: &Path,
    policy: &Policy,
    watch: &dyn Watch,
    unpack: Unpack<'_>,
) -> Result<Restored> {
    Workspace::ensure_absent(folder)?;
    let failed = |error| Problem::io("restore into", folder, &error);
    // What a restore that was cut short leaves behind is hidden, or else has a name of ours.
    let is_foreign = |entry: &fs::DirEntry| {
        !entry.file_name().to_str().is_some_and(|name| name.starts_with('.') || archive::is_beside_the_database(name))
    };
    if fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(|entry| is_foreign(&entry))) {
        return Err(Problem::input(
            format!("{} is not empty.", folder.display()),
            "Restore into a new or empty folder.",
        ));
    }
    create_private_folder(folder).map_err(failed)?;
    let (copy, backed_up_at, report) = try_out(folder, policy, watch, unpack)?;
    if let Some(found) = &report.first_break {
        let record = found
            .chain
            .zip(found.seq)
            .and_then(|(chain, seq)| records::get(&Workspace::open(copy.path()).ok()?.db, chain, seq).ok()?);
        let before =
            record.map(|record| format!(" {} records of the log come before it.", record.index)).unwrap_or_default();
        let message = format!("The workspace in {source} was altered. {}{before}", found.message);
        return Err(Problem::new(ProblemCode::Altered, message, "Nothing was restored. Try another backup."));
    }
    let (id, is_a_copy) = Workspace::open(copy.path()).and_then(|draft| Ok((draft.id, draft.is_a_copy()?)))?;
    if !is_a_copy {
        Mark::pass_on(&id, copy.path())?;
    }

    // The folder is no workspace until it has its database, so that comes last.
    let files = walkdir::WalkDir::new(copy.path())
        .into_iter()
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| failed(error.into()))?;
    let mut names = Vec::from_iter(
        files
            .iter()
            .filter(|entry| entry.file_type().is_file())
            .filter_map(|entry| entry.path().strip_prefix(copy.path()).ok()),
    );
    names.sort_by_key(|name| *name == Path::new(DATABASE));
    for name in names {
        let to = folder.join(name);
        create_private_folder(folder_of(&to)).and_then(|()| fs::rename(copy.path().join(name), &to)).map_err(failed)?;
        sync_folder(folder_of(&to)).map_err(failed)?;
    }

    let workspace = Workspace::open(folder)?;
    let lost = Mark::in_folder(folder)
        .map(|mark| Ok::<_, Problem>(mark.is_lost_from(&workspace.db)?.then(|| mark.loss())))
        .transpose()?
        .flatten();
    let lacking = super::lost_files(&report);
    let apart = "The signing key is kept in a keyring. On another computer, restore the backup of the keys too.";
    Ok(Restored {
        workspace: id,
        operator: workspace.operator()?,
        folder: folder.display().to_string(),
        backed_up_at,
        records: workspace.fleet()?.records,
        verdict: if lost.is_some() { Verdict::Unproven } else { report.verdict },
        summary: lost.clone().unwrap_or(report.summary),
        warnings: lost
            .into_iter()
            .chain(lacking)
            .chain((workspace.key_store()? == KeyStore::Os).then(|| apart.to_owned()))
            .collect(),
    })
}
