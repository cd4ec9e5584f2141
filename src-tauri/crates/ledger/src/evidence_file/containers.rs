//! The two forms that a bundle arrives in: a ZIP, or the folder that one unpacks to.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use tailproof_proof::bundle::{BundleError, Files};
use zip::ZipArchive;

use crate::Watch;
use crate::watch::WatchedReader;

const MOST_FILES: usize = 250_000;
/// A bundle is mostly hashes, which barely compress. A ZIP that swells more than this is a trap.
const MOST_SWELLING: u64 = 200;
const ALWAYS_ALLOWED_BYTES: u64 = 256 << 20;

pub(super) struct Zip<'a> {
    archive: ZipArchive<BufReader<File>>,
    places: BTreeMap<String, usize>,
    watch: &'a dyn Watch,
}

impl<'a> Zip<'a> {
    pub(super) fn open(file: File, watch: &'a dyn Watch) -> Result<Self, BundleError> {
        let refuse = BundleError::NotABundle;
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
