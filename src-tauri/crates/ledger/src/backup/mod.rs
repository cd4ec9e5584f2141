//! One file that holds a whole workspace, and the way back from it. `docs/workspace.md` gives its layout.

mod archive;
mod salvage;
mod schedule;

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tailproof_proof::audit::Policy;
use tailproof_proof::report::{Report, Verdict};
use tailproof_proof::{Time, WorkspaceId};
use tempfile::TempDir;
use ts_rs::TS;

pub use self::salvage::{Salvaged, salvage};
pub use self::schedule::Schedule;
use crate::disk::{create_private_folder, folder_of, put_in_place, sync_folder};
use crate::keys::mark::Mark;
use crate::store::{self, records, settings};
use crate::workspace::DATABASE;
use crate::{KeyStore, Problem, ProblemCode, Result, Watch, Workspace};

#[derive(Debug, Clone, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BackedUp {
    pub file: String,
    pub at: Time,
    /// In bytes.
    pub size: u64,
    /// How much of the log it has.
    pub log_size: u64,
    pub warnings: Vec<String>,
}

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

/// Unpacks a backup inside `folder`, and verifies the workspace that comes out of it.
fn try_out(backup: &Path, folder: &Path, policy: &Policy, watch: &dyn Watch) -> Result<(TempDir, Time, Report)> {
    let copy =
        TempDir::with_prefix_in(".unpacking-", folder).map_err(|error| Problem::io("write in", folder, &error))?;
    let made_at = archive::unpack(backup, copy.path(), watch)?;
    let workspace = Workspace::open(copy.path())?;
    workspace.db.pragma_update(None, "journal_mode", "WAL")?;
    let report = workspace.verify(policy, None, watch)?;
    workspace.db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
    Ok((copy, made_at, report))
}

impl Workspace {
    /// It needs no key, and others can go on writing meanwhile. The file gets its name only after it has been read
    /// back and verified, so it never takes the place of a good backup unless it is one.
    pub fn back_up(&self, out: &Path, policy: &Policy, watch: &dyn Watch) -> Result<BackedUp> {
        if out.metadata().is_ok_and(|old| !old.is_file() || (old.len() > 0 && !archive::is_superseded_by(out, self))) {
            let message = format!(
                "{} exists, and is not an earlier backup of this workspace, so it was left alone.",
                out.display()
            );
            return Err(Problem::input(message, "Choose another name for the file."));
        }
        let failed = |error| Problem::io("write", out, &error);
        let (mut file, at) = (crate::disk::private_partial_file(folder_of(out)).map_err(failed)?, crate::now());
        let log_size = archive::pack(self, file.as_file_mut(), out, at, watch)?;
        let (.., report) = try_out(file.path(), &self.folder, policy, watch)?;
        if let Some(found) = &report.first_break {
            return Err(Problem::damaged(format!("no backup was written. {}", found.message.trim_end_matches('.'))));
        }
        let size = file.as_file().metadata().map_err(failed)?.len();
        put_in_place(file, out).map_err(failed)?;

        let apart = "The signing key is in your keyring, and not in this file. Back the keys up too.";
        let warnings =
            Vec::from_iter((self.key_store()? == KeyStore::Os && self.lacks_a_key_backup()?).then(|| apart.to_owned()));
        let file = std::path::absolute(out).unwrap_or_else(|_| out.to_owned()).display().to_string();
        let done = BackedUp { file, at, size, log_size, warnings };
        settings::set(&self.db, settings::LAST_BACKUP, &done).map(|()| done)
    }

    pub fn last_backup(&self) -> Result<Option<BackedUp>> {
        settings::get(&self.db, settings::LAST_BACKUP)
    }

    /// Since when there have been records that no backup has.
    pub(crate) fn unsaved_since(&self) -> Result<Option<Time>> {
        let saved = self.last_backup()?.map_or(0, |last| last.log_size);
        let sql = format!("{} WHERE idx >= ? AND chain > 1 ORDER BY idx LIMIT 1", records::SELECT);
        Ok(store::all(&self.db, &sql, [saved], records::Stored::read)?
            .pop()
            .and_then(|first| Some(first.parsed_entry()?.recorded_at)))
    }
}

/// Makes a workspace from a backup, in a folder that is empty or not there yet. Nothing is put in place unless it
/// verifies as unaltered.
pub fn restore(backup: &Path, folder: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Restored> {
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
    let (copy, backed_up_at, report) = try_out(backup, folder, policy, watch)?;
    if let Some(found) = &report.first_break {
        let message = format!("The workspace in {} was altered. {}", backup.display(), found.message);
        return Err(Problem::new(ProblemCode::Altered, message, "Nothing was restored. Try another backup."));
    }
    let id = Workspace::open(copy.path())?.id;
    Mark::pass_on(&id, copy.path())?;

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
    let apart = "The signing key is kept in a keyring. On another computer, restore the backup of the keys too.";
    Ok(Restored {
        workspace: id,
        operator: workspace.operator()?,
        folder: folder.display().to_string(),
        backed_up_at,
        records: workspace.fleet()?.records,
        verdict: if lost.is_some() { Verdict::Unproven } else { report.verdict },
        summary: lost.clone().unwrap_or(report.summary),
        warnings: lost.into_iter().chain((workspace.key_store()? == KeyStore::Os).then(|| apart.to_owned())).collect(),
    })
}
