//! What puts a workspace at risk without altering it: a damaged database, a wrong clock, or the wrong kind of disk.

use std::path::Path;

use rusqlite::{Connection, ErrorCode};

use crate::disk::write_durably;
use crate::view::{Attention, Severity};
use crate::{Problem, Result, Workspace, clock, store};

/// While this file is in the folder, the database is opened for reading only.
const DAMAGE_NOTE: &str = "damaged.txt";

/// What a report blames for that.
pub(crate) const DAMAGED: &str = "The database";

const NETWORK_SYSTEMS: [&str; 14] = [
    "nfs",
    "nfs4",
    "cifs",
    "smb3",
    "smbfs",
    "9p",
    "afs",
    "ceph",
    "davfs",
    "glusterfs",
    "sshfs",
    "rclone",
    "gvfsd-fuse",
    "vboxsf",
];
const SYNCED_FOLDERS: [&str; 6] =
    ["Dropbox", "OneDrive", "Google Drive", "CloudStorage", "Mobile Documents", "Nextcloud"];

/// SQLite's own finding, after it has read every page and index.
pub(crate) fn look_for_damage(db: &Connection) -> Result<Option<String>> {
    match db.query_row("PRAGMA integrity_check(1)", [], |row| row.get::<_, String>(0)) {
        Ok(answer) => Ok((answer != "ok").then(|| {
            Vec::from_iter(answer.trim_start_matches("*** in database main ***").split_whitespace()).join(" ")
        })),
        Err(error)
            if matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase)) =>
        {
            Ok(Some(error.to_string()))
        }
        Err(error) => Err(error.into()),
    }
}

/// On a connection of its own, with a small cache, so that it can run beside other work.
pub(crate) fn look_for_damage_in(database: &Path) -> Result<Option<String>> {
    let db = store::open(database)?;
    db.pragma_update(None, "cache_size", -8192)?;
    look_for_damage(&db)
}

pub(crate) fn noted_damage(folder: &Path) -> Option<String> {
    std::fs::read_to_string(folder.join(DAMAGE_NOTE)).ok()
}

pub(crate) fn require_sound(folder: &Path) -> Result<()> {
    noted_damage(folder)
        .map_or(Ok(()), |_| Err(Problem::damaged("its database is damaged, so it is open for reading only")))
}

impl Workspace {
    /// Notes the damage that was found, or that there is none any more.
    pub(crate) fn note_damage(&self, finding: Option<&str>) -> Result<()> {
        let path = self.folder.join(DAMAGE_NOTE);
        // The disk that damaged the database may take no note either, and the verdict must get out all the same.
        match finding {
            Some(finding) => _ = write_durably(&path, finding.as_bytes()),
            None => _ = std::fs::remove_file(&path),
        }
        store::set_read_only(&self.db, finding.is_some())
    }

    pub fn cautions(&self) -> Result<Vec<Attention>> {
        let mounts = std::fs::read_to_string("/proc/self/mounts").unwrap_or_default();
        let place = self.folder.canonicalize().ok().and_then(|folder| unsafe_place(&folder.to_string_lossy(), &mounts)).map(|place| {
            format!("The workspace is {place}, where its database can be damaged. Move the folder to a local disk, and keep only backups there.")
        });
        let all = [
            ("The clock has gone back", clock::lag(&self.db).unwrap_or_default()),
            ("The workspace is not on a local disk", place),
        ];
        Ok(all
            .into_iter()
            .filter_map(|(title, detail)| Some(Attention::new(Severity::Warning, title, detail?, None)))
            .collect())
    }
}

/// `mounts` is Linux's table of them. Windows gives a share's own name for any path on it.
fn unsafe_place(folder: &str, mounts: &str) -> Option<&'static str> {
    let mounted = mounts.lines().filter_map(|line| {
        let [_, point, system, ..] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
        Some((point.replace("\\040", " "), system.trim_start_matches("fuse.")))
    });
    let nearest =
        mounted.filter(|(point, _)| Path::new(folder).starts_with(point)).max_by_key(|(point, _)| point.len());
    if folder.starts_with(r"\\?\UNC\") || nearest.is_some_and(|(_, system)| NETWORK_SYSTEMS.contains(&system)) {
        return Some("on a network share");
    }
    let is_synced = |part: &str| {
        SYNCED_FOLDERS
            .iter()
            .any(|name| part.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(' ')))
    };
    folder.split(['/', '\\']).any(is_synced).then_some("in a folder that is synced to the cloud")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_mount_says_what_a_folder_is_on() {
        let mounts = "/dev/a / ext4 rw 0 0\nnas:/x /mnt/the\\040shop nfs4 rw 0 0\n/dev/b /mnt/the\\040shop/usb ext4 rw 0 0\nme@b: /far fuse.sshfs rw 0 0\n";
        for (folder, words) in [
            ("/home/jo/records", None),
            ("/mnt/the shop/records", Some("network")),
            ("/mnt/the shop/usb/records", None),
            ("/mnt/the shopping", None),
            ("/far", Some("network")),
            (r"\\?\UNC\nas\records", Some("network")),
            (r"\\?\C:\Users\Jo\OneDrive - Example Air\records", Some("synced")),
            ("/home/jo/Dropboxes", None),
        ] {
            let place = unsafe_place(folder, mounts);
            assert!(
                place.is_some() == words.is_some() && place.unwrap_or_default().contains(words.unwrap_or_default()),
                "{folder}"
            );
        }
    }
}
