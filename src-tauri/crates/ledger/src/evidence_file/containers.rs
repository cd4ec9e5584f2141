//! The two forms that a bundle arrives in: a ZIP, or the folder that one unpacks to.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tailproof_proof::bundle::{BundleError, Files};
use zip::ZipArchive;

use crate::watch::WatchedReader;
use crate::{Problem, Watch};

const MOST_FILES: usize = 250_000;
/// A bundle is mostly hashes, which barely compress. A ZIP that swells more than this is a trap.
const MOST_SWELLING: u64 = 200;
const ALWAYS_ALLOWED_BYTES: u64 = 256 << 20;

pub(crate) struct Zip<'a> {
    archive: ZipArchive<BufReader<File>>,
    places: BTreeMap<String, usize>,
    watch: &'a dyn Watch,
}

impl<'a> Zip<'a> {
    pub(crate) fn open(path: &Path, watch: &'a dyn Watch) -> Result<Self, BundleError> {
        let open = || {
            File::open(path).map_err(|error| BundleError::Read {
                file: String::new(),
                cause: io::Error::other(Problem::io("read", path, &error)),
            })
        };
        let (file, mut headers, refuse) = (open()?, open()?, BundleError::NotABundle);
        let packed = file.metadata().map_or(0, |metadata| metadata.len());
        let damaged = |error| refuse(format!("it is not a ZIP file, or is cut short ({error})"));
        let archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        // With two files under one name, the verifier could read one and a person the other.
        let repeated = || refuse("it holds two files with the same name".to_owned());
        if archive.has_duplicate_names() {
            return Err(repeated());
        }
        let (mut places, mut unpacked) = (BTreeMap::new(), 0u64);
        for place in 0..archive.len() {
            let entry = archive.by_index_data(place).map_err(damaged)?;
            // Some Windows tools write backslashes, and some Unix ones a leading dot.
            let name = entry.name().map_err(damaged)?.replace('\\', "/").trim_start_matches("./").to_owned();
            unpacked = unpacked.saturating_add(entry.size());
            // Programs differ on such a name, so one of them could unpack this file over one that was checked.
            let has_one_name =
                has_one_name(&mut headers, entry.central_header_start(), entry.header_start(), entry.name_raw());
            if name.contains(char::is_control) || entry.is_symlink() || !has_one_name.unwrap_or(false) {
                return Err(refuse(format!("programs would not all unpack {name:?} as the same file")));
            }
            if name.starts_with('/') || name.split('/').any(|part| part == "..") {
                return Err(refuse(format!("the name {name:?} leads out of its folder")));
            }
            if !name.is_empty() && !name.ends_with('/') && places.insert(name, place).is_some() {
                return Err(repeated());
            }
        }
        if places.len() > MOST_FILES || unpacked > ALWAYS_ALLOWED_BYTES.max(packed.saturating_mul(MOST_SWELLING)) {
            return Err(refuse("it unpacks to far more than any bundle of its size".to_owned()));
        }
        Ok(Self { archive, places, watch })
    }
}

/// A ZIP states a name in its directory, again before the file, and perhaps once more in Unicode, which is `taken`.
fn has_one_name(zip: &mut File, listed_at: u64, stored_at: u64, taken: &[u8]) -> io::Result<bool> {
    // APPNOTE 4.3.12 and 4.3.7: where each header has the name's length, and where the name starts.
    let mut name = |header: u64, length_at: u64, name_at: u64| {
        let mut length = [0; 2];
        zip.seek(SeekFrom::Start(header + length_at)).and_then(|_| zip.read_exact(&mut length))?;
        let mut name = vec![0; u16::from_le_bytes(length).into()];
        zip.seek(SeekFrom::Start(header + name_at)).and_then(|_| zip.read_exact(&mut name)).map(|()| name)
    };
    let (listed, stored) = (name(listed_at, 28, 46)?, name(stored_at, 26, 30)?);
    let parts = |name: &[u8]| {
        Vec::from_iter(name.split(|byte| *byte == b'/').map(|part| part.is_ascii().then(|| part.to_vec())))
    };
    Ok(listed == stored && !listed.contains(&0) && parts(&listed) == parts(taken))
}

impl Files for Zip<'_> {
    fn names(&self) -> Vec<String> {
        self.places.keys().cloned().collect()
    }

    fn open(&mut self, name: &str) -> io::Result<Box<dyn Read + '_>> {
        let file = self.archive.by_index(*self.places.get(name).ok_or(io::ErrorKind::NotFound)?)?;
        let size = file.size();
        Ok(Box::new(WatchedReader::new(file, self.watch, "Verifying", size)))
    }
}

pub(super) struct Folder<'a> {
    paths: BTreeMap<String, PathBuf>,
    watch: &'a dyn Watch,
}

impl<'a> Folder<'a> {
    pub(super) fn open(root: &Path, watch: &'a dyn Watch) -> Result<Self, BundleError> {
        let (mut paths, mut waiting) = (BTreeMap::new(), vec![(String::new(), root.to_owned())]);
        while let Some((prefix, folder)) = waiting.pop() {
            let unreadable = |cause| BundleError::Read { file: folder.display().to_string(), cause };
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let (name, kind) = (
                    format!("{prefix}{}", entry.file_name().to_string_lossy()),
                    entry.file_type().map_err(unreadable)?,
                );
                if kind.is_dir() {
                    waiting.push((name + "/", entry.path()));
                } else if !kind.is_file() {
                    // A link could lead anywhere, and a pipe might never end.
                    return Err(BundleError::NotABundle(format!("{name} is a link or a device, and not a plain file")));
                } else if paths.insert(name, entry.path()).is_none() && paths.len() > MOST_FILES {
                    return Err(BundleError::NotABundle("it holds far more files than any bundle".to_owned()));
                }
            }
        }
        Ok(Self { paths, watch })
    }
}

impl Files for Folder<'_> {
    fn names(&self) -> Vec<String> {
        self.paths.keys().cloned().collect()
    }

    fn open(&mut self, name: &str) -> io::Result<Box<dyn Read + '_>> {
        let file = File::open(self.paths.get(name).ok_or(io::ErrorKind::NotFound)?)?;
        let size = file.metadata()?.len();
        Ok(Box::new(WatchedReader::new(file, self.watch, "Verifying", size)))
    }
}
