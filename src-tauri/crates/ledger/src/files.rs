//! The files that a workspace keeps beside its database: attachments, and a copy of each imported file.
//!
//! Each is named by its SHA-384, which a sealed record states. They are streamed, so their size does not matter.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tailproof_proof::{Sha384, Sha384Stream};
use tempfile::NamedTempFile;
use walkdir::WalkDir;

use crate::disk::{create_private_folder, folder_of, put_in_place, sync_folder};
use crate::watch::WatchedReader;
use crate::{Problem, Result, Watch};

pub(crate) const FOLDER: &str = "files";
const MOST_DOCUMENT_BYTES: u64 = 4 << 30;
const MOST_DOCUMENTS: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kept {
    Whole,
    /// Or it cannot be read.
    Missing,
    /// With the digest that it has now.
    Changed(Sha384),
}

#[derive(Clone)]
pub(crate) struct Files(PathBuf);

impl Files {
    pub(crate) fn of(workspace: &Path) -> Self {
        Self(workspace.join(FOLDER))
    }

    pub(crate) fn path(&self, digest: Sha384) -> PathBuf {
        let name = digest.to_string();
        self.0.join(&name[..2]).join(name)
    }

    pub(crate) fn list(&self) -> impl Iterator<Item = Sha384> {
        WalkDir::new(&self.0).into_iter().flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok())
    }

    /// Reads the whole file.
    pub(crate) fn check(&self, digest: Sha384) -> Kept {
        self.copy(digest, &mut io::sink(), &()).unwrap_or(Kept::Missing)
    }

    /// What was written is the sealed file only if this gives [`Kept::Whole`].
    pub(crate) fn copy(&self, digest: Sha384, to: &mut dyn Write, watch: &dyn Watch) -> io::Result<Kept> {
        let path = self.path(digest);
        let Some(file) = path.is_file().then(|| File::open(&path).ok()).flatten() else { return Ok(Kept::Missing) };
        let found = pour(file, to, "Copying", watch)?.0;
        Ok(if found == digest { Kept::Whole } else { Kept::Changed(found) })
    }

    /// Makes sure that a whole copy is on the disk, which also mends a damaged one. Says whether it is new.
    pub(crate) fn keep(&self, from: &Path, digest: Sha384, watch: &dyn Watch) -> Result<bool> {
        let (path, before) = (self.path(digest), self.check(digest));
        if before == Kept::Whole {
            return Ok(false);
        }
        let original = File::open(from).map_err(|error| Problem::io("read", from, &error))?;
        let failed = |error| Problem::io("keep a copy of the file in", &self.0, &error);
        create_private_folder(folder_of(&path)).map_err(failed)?;
        let mut copy = NamedTempFile::new_in(folder_of(&path)).map_err(failed)?;
        if pour(original, &mut copy, "Keeping a copy", watch).map_err(failed)?.0 != digest {
            let message = format!("{} changed while it was being read.", from.display());
            return Err(Problem::input(message, "Nothing was sealed. Try again."));
        }
        put_in_place(copy, &path).map_err(failed)?;
        _ = [&self.0, folder_of(&self.0)].map(sync_folder);
        Ok(before == Kept::Missing)
    }
}

/// Files that were kept for a transaction. They go if it is given up.
#[derive(Default)]
pub(crate) struct Provisional(pub(crate) Vec<PathBuf>);

impl Drop for Provisional {
    fn drop(&mut self) {
        self.0.iter().for_each(|path| _ = fs::remove_file(path));
    }
}

fn pour(file: File, to: &mut dyn Write, stage: &'static str, watch: &dyn Watch) -> io::Result<(Sha384, u64)> {
    let size = file.metadata()?.len();
    let mut from = Sha384Stream::new(WatchedReader::new(file, watch, stage, size));
    io::copy(&mut io::BufReader::with_capacity(256 << 10, &mut from), to)?;
    from.finish()
}

/// The digest and size of a document that the user has named.
pub(crate) fn measure(path: &Path, watch: &dyn Watch) -> Result<(Sha384, u64)> {
    let failed = |error| Problem::io("read", path, &error);
    let metadata = path.metadata().map_err(failed)?;
    let (cause, remedy) = match metadata.len() {
        _ if !metadata.is_file() => ("is not a file".to_owned(), "Name a file on a disk."),
        0 => ("is empty".to_owned(), "Scan or copy it again."),
        size if size > MOST_DOCUMENT_BYTES => {
            (format!("is over the limit of {} GiB", MOST_DOCUMENT_BYTES >> 30), "Split it into parts.")
        }
        _ => return File::open(path).and_then(|file| pour(file, &mut io::sink(), "Reading", watch)).map_err(failed),
    };
    Err(Problem::input(format!("{} {cause}.", path.display()), remedy))
}

pub(crate) struct Found {
    pub(crate) path: PathBuf,
    /// Its path from the chosen file or folder down.
    pub(crate) shown: String,
}

/// These files, and all that are in these folders, but for the hidden ones that desktops leave behind.
pub(crate) fn under(paths: &[PathBuf]) -> Result<Vec<Found>> {
    let is_litter =
        |name: &str| name.starts_with(['.', '~']) || ["Thumbs.db", "desktop.ini", "__MACOSX"].contains(&name);
    let mut found = Vec::new();
    for root in paths {
        let root = std::path::absolute(root).map_err(|error| Problem::io("find", root, &error))?;
        let walk = WalkDir::new(&root).follow_links(true).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(&root).to_owned();
                Problem::io(
                    "read",
                    &path,
                    &error.into_io_error().unwrap_or_else(|| io::Error::other("it links to itself")),
                )
            })?;
            if !entry.file_type().is_dir() {
                let parts = entry.path().strip_prefix(folder_of(&root)).unwrap_or(entry.path()).iter();
                let shown = Vec::from_iter(parts.map(|part| part.to_string_lossy())).join("/");
                found.push(Found { path: entry.into_path(), shown });
            }
            if found.len() > MOST_DOCUMENTS {
                let message = format!("{} holds more than the limit of {MOST_DOCUMENTS} files.", root.display());
                return Err(Problem::input(message, "Take its folders one at a time."));
            }
        }
    }
    Ok(found)
}
