//! One file that holds a whole workspace, and the way back from it. `docs/workspace.md` gives its layout.

mod archive;
mod carve;
mod restore;
mod salvage;
mod schedule;

use std::path::Path;

use serde::{Deserialize, Serialize};
use tailproof_proof::Time;
use tailproof_proof::audit::Policy;
use tailproof_proof::report::{CheckName, Outcome, Report};
use ts_rs::TS;

pub use self::restore::{Restored, restore};
pub(crate) use self::restore::{install, try_out};
pub use self::salvage::{Salvaged, salvage};
pub use self::schedule::Schedule;
use crate::disk::{folder_of, put_in_place};
use crate::store::{self, records, settings};
use crate::{KeyStore, Problem, Result, Watch, Workspace, keys};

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
    /// If not, the workspace has lost a file, which the warnings name.
    #[serde(default)]
    pub complete: bool,
    pub warnings: Vec<String>,
}

fn lost_files(report: &Report) -> Vec<String> {
    let unmade =
        report.checks.iter().filter(|row| (row.check, row.outcome) == (CheckName::Attachments, Outcome::NotMade));
    unmade.map(|row| row.detail.clone()).collect()
}

impl Workspace {
    /// It needs no key, and others can go on writing meanwhile. The file gets its name only after it has been read
    /// back and verified, so it never takes the place of a good backup unless it is one.
    pub fn back_up(&self, out: &Path, policy: &Policy, watch: &dyn Watch) -> Result<BackedUp> {
        crate::health::require_sound(&self.folder)?;
        if out.metadata().is_ok_and(|old| !old.is_file() || (old.len() > 0 && !archive::is_superseded_by(out, self))) {
            let message = format!(
                "{} exists, and has something that this workspace does not, so it was left alone.",
                out.display()
            );
            return Err(Problem::input(message, "Choose another name for the file."));
        }
        let failed = |error| Problem::io("write", out, &error);
        let (mut file, at) = (crate::disk::private_partial_file(folder_of(out)).map_err(failed)?, crate::now());
        let log_size = archive::pack(self, file.as_file_mut(), out, at, watch)?;
        let (.., report) = try_out(&self.folder, policy, watch, &|draft| archive::unpack(file.path(), draft, watch))?;
        if let Some(found) = &report.first_break {
            return Err(Problem::damaged(format!("no backup was written. {}", found.message.trim_end_matches('.'))));
        }
        let size = file.as_file().metadata().map_err(failed)?.len();
        put_in_place(file, out).map_err(failed)?;

        let apart = "The signing key is in your keyring, and not in this file. Back the keys up too.";
        let store = self.key_store()?;
        let has_its_key = store != KeyStore::File
            || self.is_a_copy()?
            || keys::has_file(&self.folder, &settings::require(&self.db, settings::KEY)?);
        let mut warnings = lost_files(&report);
        warnings.extend(
            (!has_its_key)
                .then(|| "The key file is missing, so the backup lacks it too. Keep your earlier backups.".to_owned()),
        );
        let complete = warnings.is_empty();
        warnings.extend((store == KeyStore::Os && self.lacks_a_key_backup()?).then(|| apart.to_owned()));
        let file = std::path::absolute(out).unwrap_or_else(|_| out.to_owned()).display().to_string();
        let done = BackedUp { file, at, size, log_size, complete, warnings };
        settings::set(&self.db, settings::LAST_BACKUP, &done).map(|()| done)
    }

    pub fn last_backup(&self) -> Result<Option<BackedUp>> {
        settings::get(&self.db, settings::LAST_BACKUP)
    }

    /// Since when there have been records that no backup has.
    pub(crate) fn unsaved_since(&self) -> Result<Option<Time>> {
        let saved = if self.is_a_copy()? {
            crate::replica::BEYOND
        } else {
            self.last_backup()?.map_or(0, |last| last.log_size)
        };
        let sql = format!("{} WHERE idx >= ? AND chain > 1 ORDER BY idx LIMIT 1", records::SELECT);
        Ok(store::all(&self.db, &sql, [saved], records::Stored::read)?
            .pop()
            .and_then(|first| Some(first.parsed_entry()?.recorded_at)))
    }
}
