//! Backups that are made without being asked for, and the reminder for when they are not.

use std::path::Path;

use serde::{Deserialize, Serialize};
use tailproof_proof::audit::Policy;
use ts_rs::TS;

use super::{BackedUp, archive};
use crate::store::settings;
use crate::view::{Action, Attention, Severity};
use crate::{Problem, Result, Watch, Workspace};

const DAY: i64 = 24 * 60 * 60;
const MOST_KEPT: usize = 8;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Schedule {
    pub folder: String,
    pub every_days: u16,
}

impl Workspace {
    pub fn backup_schedule(&self) -> Result<Option<Schedule>> {
        settings::get(&self.db, settings::BACKUP_SCHEDULE)
    }

    /// With no folder, it ends the schedule.
    pub fn schedule_backups(&self, folder: Option<&Path>, every_days: u16) -> Result<()> {
        let schedule = |folder: &Path| {
            let (whole, own) = (
                folder.canonicalize().map_err(|error| Problem::io("find", folder, &error))?,
                self.folder.canonicalize().unwrap_or_default(),
            );
            let usable = whole.to_str().filter(|_| whole.is_dir() && !whole.starts_with(own));
            let unusable = || {
                Problem::input(
                    format!("{} cannot hold the backups.", folder.display()),
                    "Choose a folder outside the workspace, and best on another disk.",
                )
            };
            usable
                .map(|folder| Schedule { folder: folder.to_owned(), every_days: every_days.max(1) })
                .ok_or_else(unusable)
        };
        settings::set(&self.db, settings::BACKUP_SCHEDULE, folder.map(schedule).transpose()?)
    }

    /// Makes the scheduled backup, if its time has come and there are new records. Then only the newest few are kept.
    pub fn back_up_if_due(&self, policy: &Policy, watch: &dyn Watch) -> Result<Option<BackedUp>> {
        let (Some(schedule), last, now) = (self.backup_schedule()?, self.last_backup()?, crate::now()) else {
            return Ok(None);
        };
        let is_recent =
            |last: &BackedUp| (0..i64::from(schedule.every_days) * DAY).contains(&now.seconds_since(last.at));
        if last.as_ref().is_some_and(is_recent) || self.unsaved_since()?.is_none() {
            return Ok(None);
        }
        let (folder, start) = (Path::new(&schedule.folder), format!("tailproof-{:.8}-scheduled-", self.id.to_string()));
        let done =
            self.back_up(&folder.join(format!("{start}{}.zip", now.0.strftime("%Y-%m-%d-%H%M%S"))), policy, watch)?;

        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut earlier = Vec::from_iter(
            entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(&start)).map(|entry| entry.path()),
        );
        earlier.sort();
        // One from a history that was given up has records that no later one has.
        let spare = earlier
            .iter()
            .rev()
            .skip(MOST_KEPT)
            .filter(|path| **path != Path::new(&done.file) && archive::is_superseded_by(path, self));
        spare.for_each(|path| _ = std::fs::remove_file(path));
        Ok(Some(done))
    }

    /// Due at once if there has never been a backup, and otherwise a week after the first record that none has.
    pub fn backup_reminder(&self) -> Result<Option<Attention>> {
        let (Some(since), last) = (self.unsaved_since()?, self.last_backup()?) else { return Ok(None) };
        let days = self.backup_schedule()?.map_or(0, |schedule| i64::from(schedule.every_days)) + 7;
        let is_overdue = crate::now().seconds_since(since) > days * DAY;
        let detail = format!("The records sealed since {} are in no backup.", since.in_words());
        let (severity, title) = if is_overdue {
            (Severity::Warning, "A backup is overdue")
        } else {
            (Severity::Note, "The workspace has no backup")
        };
        Ok((is_overdue || last.is_none()).then(|| Attention::new(severity, title, detail, Some(Action::OpenBackups))))
    }
}
