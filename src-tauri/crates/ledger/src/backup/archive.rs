//! The backup's ZIP: a snapshot of the database, the files beside it, and a list of their digests.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use tailproof_proof::bundle::Files;
use tailproof_proof::{Sha384, Sha384Stream, Time, WorkspaceId};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::disk::{Fused, create_private_folder, folder_of};
use crate::evidence_file::Zip;
use crate::keys::mark;
use crate::store::{self, records};
use crate::watch::WatchedReader;
use crate::workspace::DATABASE;
use crate::{Problem, ProblemCode, Result, Watch, Workspace, files};

const LISTING: &str = "backup.json";
const FORMAT: &str = "tailproof-backup";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Listing {
    format: String,
    v: u32,
    workspace: WorkspaceId,
    made_at: Time,
    /// The size of the log, and the hash of its last record.
    size: u64,
    last: String,
    files: BTreeMap<String, Sha384>,
}

pub(super) fn is_beside_the_database(name: &str) -> bool {
    let is_a_key = name
        .strip_suffix(".age")
        .and_then(|stem| stem.split_once('-'))
        .is_some_and(|(kind, id)| ["key", "wallet"].contains(&kind) && id.bytes().all(|byte| byte.is_ascii_hexdigit()));
    is_a_key || name == files::FOLDER || name == mark::FILE
}

/// A backup from a stranger could otherwise put any file anywhere in the folder.
fn is_ours(path: &str) -> bool {
    match path.split('/').collect::<Vec<_>>()[..] {
        [name] => name == DATABASE || (name != files::FOLDER && is_beside_the_database(name)),
        [files::FOLDER, start, digest] => digest.parse::<Sha384>().is_ok() && digest[..2] == *start,
        _ => false,
    }
}

fn last_hash(db: &rusqlite::Connection, size: u64) -> Result<String> {
    Ok(store::value(db, "SELECT lower(hex(hash)) FROM records WHERE idx = ? - 1", [size])?.unwrap_or_default())
}

/// Gives the size of the log that it holds. `out` is for messages.
pub(super) fn pack(
    workspace: &Workspace,
    file: &mut File,
    out: &Path,
    made_at: Time,
    watch: &dyn Watch,
) -> Result<u64> {
    let folder = &workspace.folder;
    let snapshot = crate::scratch_folder(folder)?;
    let path = snapshot.path().join(DATABASE);
    workspace.db.execute("VACUUM INTO ?", [path.to_string_lossy()])?;
    let (size, last) =
        store::open(&path).and_then(|db| records::log_size(&db).and_then(|size| Ok((size, last_hash(&db, size)?))))?;

    // A file or a key is on the disk before any record names it, so listing them after the snapshot misses none. The
    // note of the newest checkpoint could be newer than the snapshot, and is left out.
    let mut paths = BTreeMap::from([(DATABASE.to_owned(), path)]);
    for entry in walkdir::WalkDir::new(folder).max_depth(3).into_iter().flatten() {
        let name =
            Vec::from_iter(entry.path().strip_prefix(folder).into_iter().flatten().map(|part| part.to_string_lossy()))
                .join("/");
        if is_ours(&name) && name != mark::FILE {
            paths.entry(name).or_insert(entry.into_path());
        }
    }
    let write = || {
        let mut listing = Listing {
            format: FORMAT.to_owned(),
            v: 1,
            workspace: workspace.id,
            made_at,
            size,
            last,
            files: BTreeMap::new(),
        };
        let (mut zip, options) =
            (ZipWriter::new(Fused::new(BufWriter::new(file))), SimpleFileOptions::default().large_file(true));
        for (name, path) in paths {
            let from = match File::open(&path) {
                // It belonged to an import that has been given up since.
                Err(error) if error.kind() == io::ErrorKind::NotFound && name != DATABASE => continue,
                from => from.map_err(|error| io::Error::other(Problem::io("read", &path, &error)))?,
            };
            // Scans are compressed already, and a file that shrinks enormously would look like a trap.
            zip.start_file(
                &name,
                if name == DATABASE {
                    options.compression_level(Some(1))
                } else {
                    options.compression_method(CompressionMethod::Stored)
                },
            )?;
            let length = from.metadata()?.len();
            let mut from = Sha384Stream::new(WatchedReader::new(from, watch, "Backing up", length));
            io::copy(&mut io::BufReader::with_capacity(256 << 10, &mut from), &mut zip)?;
            listing.files.insert(name, from.digest());
        }
        zip.start_file(LISTING, options)?;
        serde_json::to_writer_pretty(&mut zip, &listing)?;
        zip.finish()?.flush()
    };
    write().map(|()| size).map_err(|error| Problem::io("write", out, &error))
}

fn open<'a>(backup: &Path, watch: &'a dyn Watch) -> Result<(Zip<'a>, Listing)> {
    let unusable = |cause: &dyn std::fmt::Display| {
        Problem::input(
            format!("{} is not a whole backup of a workspace: {cause}.", backup.display()),
            "Choose a file that was saved as a backup. If it is damaged, try an earlier one.",
        )
    };
    File::open(backup).map_err(|error| Problem::io("read", backup, &error))?;
    let (mut zip, mut bytes) = (Zip::open(backup, watch).map_err(|error| unusable(&error))?, Vec::new());
    zip.open(LISTING)
        .and_then(|file| file.take(64 << 20).read_to_end(&mut bytes))
        .map_err(|_| unusable(&format!("it has no {LISTING}")))?;
    let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(|error| unusable(&error))?;
    if value["format"] == FORMAT && value["v"].as_u64() > Some(1) {
        return Err(Problem::new(
            ProblemCode::NewerFormat,
            format!("{} was made by a newer Tailproof.", backup.display()),
            "Update Tailproof.",
        ));
    }
    let listing = Listing::deserialize(value).map_err(|error| unusable(&error))?;
    match listing.files.keys().find(|name| !is_ours(name)) {
        None if listing.format == FORMAT && listing.files.contains_key(DATABASE) => Ok((zip, listing)),
        odd => Err(unusable(
            &odd.map_or("it has no database".to_owned(), |name| format!("no workspace has a file {name:?}")),
        )),
    }
}

/// Whether a file is a backup whose every record, file and key the workspace still has.
pub(super) fn is_superseded_by(backup: &Path, workspace: &Workspace) -> bool {
    open(backup, &()).is_ok_and(|(_, listing)| {
        listing.workspace == workspace.id
            && listing.files.keys().all(|name| workspace.folder.join(name).is_file())
            && last_hash(&workspace.db, listing.size).is_ok_and(|own| own == listing.last)
    })
}

/// Gives the time at which it was made.
pub(super) fn unpack(backup: &Path, folder: &Path, watch: &dyn Watch) -> Result<Time> {
    let (mut zip, listing) = open(backup, watch)?;
    for (name, digest) in &listing.files {
        let path = folder.join(name);
        let damaged = || {
            Problem::input(
                format!("{} is damaged: {name} in it is not what was written.", backup.display()),
                "Try another backup.",
            )
        };
        let failed = |error: io::Error| match error.kind() {
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput | io::ErrorKind::UnexpectedEof => damaged(),
            _ => Problem::io("write", &path, &error),
        };
        let mut file =
            create_private_folder(folder_of(&path)).and_then(|()| fs::File::create_new(&path)).map_err(failed)?;
        let mut from = Sha384Stream::new(zip.open(name).map_err(|_| damaged())?);
        io::copy(&mut io::BufReader::with_capacity(256 << 10, &mut from), &mut file)
            .and_then(|_| file.sync_all())
            .map_err(failed)?;
        if from.digest() != *digest {
            return Err(damaged());
        }
    }
    Ok(listing.made_at)
}
