//! Writing files so that a crash leaves them whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::{Problem, Result};

/// How the name of what is still being written starts and ends.
const UNFINISHED: (&str, &str) = (".tailproof-", ".partial");

pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// The folder that a path is in, even if the path is a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a new name in a folder survive a power cut. Only Unix has a way to ask for that.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) { fs::File::open(folder)?.sync_all() } else { Ok(()) }
}

/// Gives a finished temporary file its name. The name leads to the old file or the whole new one, never to a part.
pub(crate) fn put_in_place(file: NamedTempFile, path: &Path) -> io::Result<()> {
    file.as_file().sync_all()?;
    file.persist(path)?;
    // Some removable and network file systems refuse this, and the file is whole either way.
    _ = sync_folder(folder_of(path));
    Ok(())
}

pub(crate) fn write_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    write_as(NamedTempFile::new_in(folder_of(path)).map_err(|error| error.kind().into()), path, bytes)
}

fn write_as(file: io::Result<NamedTempFile>, path: &Path, bytes: &[u8]) -> Result<()> {
    let written = file.and_then(|mut file| file.write_all(bytes).and_then(|()| put_in_place(file, path)));
    written.map_err(|error| Problem::io("write", path, &error))
}

/// A file that is being written for the user. It gets an ordinary file's permissions and not a temporary file's.
pub(crate) fn partial_file(folder: &Path) -> io::Result<NamedTempFile> {
    partial_with_mode(folder, 0o666)
}

/// For a file that has everything, which only its owner should read.
pub(crate) fn private_partial_file(folder: &Path) -> io::Result<NamedTempFile> {
    partial_with_mode(folder, 0o600)
}

fn partial_with_mode(folder: &Path, _mode: u32) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(_mode));
    // The library's error names its random file, which would only puzzle the user.
    let file = builder.prefix(UNFINISHED.0).suffix(UNFINISHED.1).tempfile_in(folder).map_err(|error| error.kind())?;
    sweep_beside(file.path());
    Ok(file)
}

/// A folder for work in hand, which goes when it is dropped.
pub fn scratch_folder(within: &Path) -> Result<tempfile::TempDir> {
    let made = tempfile::Builder::new().prefix(UNFINISHED.0).suffix(UNFINISHED.1).tempdir_in(within);
    made.inspect(|folder| sweep_beside(folder.path()))
        .map_err(|error| Problem::io("write in", within, &error.kind().into()))
}

/// Removes what a run that was killed left unfinished, over a day before `new` by the disk's own clock.
fn sweep_beside(new: &Path) {
    let changed = |path: &Path| path.symlink_metadata().and_then(|about| about.modified()).ok();
    for entry in fs::read_dir(folder_of(new)).into_iter().flatten().flatten() {
        let is_ours = entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with(UNFINISHED.0) && name.ends_with(UNFINISHED.1));
        let age = || changed(new)?.duration_since(changed(&entry.path())?).ok();
        if is_ours && age().is_some_and(|age| age.as_secs() > 24 * 60 * 60) {
            _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        }
    }
}

/// A user's file name in plain ASCII, with nothing in it that any system, or a bundle's reader, gives a meaning to.
pub fn plain_name(name: &str) -> String {
    let plain = |text: &str, most| {
        let letters = text
            .nfd()
            .filter(|c| !is_combining_mark(*c))
            .map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' });
        letters.take(most).collect::<String>().trim_matches(['_', '-']).to_owned()
    };
    let (stem, ending) = name.rsplit_once('.').unwrap_or((name, ""));
    let (stem, ending) = (plain(stem, 80), plain(ending, 10));
    let word = stem.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase();
    let is_reserved = ["", "con", "prn", "aux", "nul", "com", "lpt", "thumbs", "desktop"].contains(&word.as_str())
        && stem.parse::<u128>().is_err();
    format!("{}{stem}{}{ending}", if is_reserved { "file" } else { "" }, if ending.is_empty() { "" } else { "." })
}

/// As [`write_durably`], with an ordinary file's permissions.
pub fn write_for_user(path: &Path, bytes: &[u8]) -> Result<()> {
    write_as(partial_file(folder_of(path)), path, bytes)
}

/// Refuses everything after its first error. A ZIP writer that is dropped tries to finish its file, and loses its
/// place in one that has taken only some of its writes.
pub(crate) struct Fused<F> {
    file: F,
    failure: Option<io::ErrorKind>,
}

impl<F> Fused<F> {
    pub(crate) fn new(file: F) -> Self {
        Self { file, failure: None }
    }

    fn attempt<T>(&mut self, work: impl FnOnce(&mut F) -> io::Result<T>) -> io::Result<T> {
        let done = self.failure.map_or_else(|| work(&mut self.file), |kind| Err(kind.into()));
        done.inspect_err(|error| self.failure = Some(error.kind()).filter(|kind| *kind != io::ErrorKind::Interrupted))
    }
}

impl<F: Write> Write for Fused<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(F::flush)
    }
}

impl<F: io::Read> io::Read for Fused<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.attempt(|file| file.read(buffer))
    }
}

impl<F: io::Seek> io::Seek for Fused<F> {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.attempt(|file| file.seek(to))
    }
}
