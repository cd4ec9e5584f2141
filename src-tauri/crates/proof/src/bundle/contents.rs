//! Finds a bundle's files, and holds each one to the manifest as it is read.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};

use super::{BundleError, Files, MANIFEST, MANIFEST_SIGNATURE, Manifest};
use crate::audit::Audit;
use crate::report::{Break, CheckName};
use crate::{Sha384, Sha384Stream, count};

/// For files that are read whole. A manifest with a quarter of a million files fits.
const MOST_FILE_BYTES: u64 = 64 << 20;

pub(super) struct Contents<'a> {
    files: &'a mut dyn Files,
    /// The folder that the bundle was packed again inside, if any.
    prefix: String,
    present: BTreeSet<String>,
    listed: BTreeMap<String, Sha384>,
    checked: BTreeSet<String>,
}

/// What desktops and office programs leave in a folder.
pub fn is_litter(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    path.split('/').any(|part| part == "__MACOSX")
        || ["._", "~$", ".~lock"].iter().any(|start| name.starts_with(start))
        || [".DS_Store", "Thumbs.db", "desktop.ini"].iter().any(|litter| name.eq_ignore_ascii_case(litter))
}

impl<'a> Contents<'a> {
    pub(super) fn open(files: &'a mut dyn Files, audit: &mut Audit<'_>) -> Result<(Self, Manifest), BundleError> {
        let names = files.names();
        let real = || names.iter().filter(|name| !is_litter(name));
        let folders =
            real().filter_map(|name| name.strip_suffix(MANIFEST)).filter(|rest| rest.is_empty() || rest.ends_with('/'));
        let prefix = folders.min_by_key(|folder| folder.len());
        let prefix = prefix.ok_or_else(|| BundleError::NotABundle(format!("it has no {MANIFEST}")))?.to_owned();
        if let Some(other) = real().find(|name| !name.starts_with(&prefix)) {
            return Err(BundleError::NotABundle(format!(
                "it has a bundle in {prefix}, and other files such as {other}"
            )));
        }
        let present = names.iter().filter_map(|name| name.strip_prefix(&prefix)).map(str::to_owned).collect();
        let mut contents = Self { files, prefix, present, listed: BTreeMap::new(), checked: BTreeSet::new() };

        let bytes = contents.read(MANIFEST, audit)?.unwrap_or_default();
        let manifest = Manifest::parse(&bytes)?;
        let fault = |cause, file| Break::new(CheckName::Manifest, cause).in_file(file);
        match contents.read(MANIFEST_SIGNATURE, audit)? {
            Some(signature) if manifest.is_signed(&bytes, &signature) => {
                audit.pass(CheckName::Manifest, format!("Exported on {}, it says.", manifest.exported_at.in_words()));
            }
            Some(_) => audit.fail(fault("it has changed since it was signed", MANIFEST)),
            None => audit.fail(fault("it is missing", MANIFEST_SIGNATURE)),
        }
        contents.listed = manifest.files.clone();
        Ok((contents, manifest))
    }

    /// The files under a folder that are both listed and there.
    pub(super) fn under(&self, folder: &str) -> Vec<String> {
        let names = self.listed.range(folder.to_owned()..).map(|(name, _)| name);
        names.take_while(|name| name.starts_with(folder)).filter(|name| self.present.contains(*name)).cloned().collect()
    }

    /// Lets `use_it` read a file, and gives its result with the file's digest and length; or nothing if it is absent.
    pub(super) fn stream<T>(
        &mut self,
        name: &str,
        audit: &mut Audit<'_>,
        use_it: impl FnOnce(&mut dyn Read, &mut Audit<'_>) -> io::Result<T>,
    ) -> Result<Option<(T, Sha384, u64)>, BundleError> {
        if !self.present.contains(name) {
            return Ok(None);
        }
        let read = self.files.open(&format!("{}{name}", self.prefix)).and_then(|file| {
            let mut reader = Sha384Stream::new(file);
            Ok((use_it(&mut reader, audit)?, reader.finish()?))
        });
        let (result, (digest, length)) = read.map_err(|cause| BundleError::Read { file: name.to_owned(), cause })?;
        if let Some(listed) = self.listed.get(name).filter(|listed| **listed != digest) {
            let found = Break::new(CheckName::Files, "it is not the file that the manifest lists");
            audit.fail(found.in_file(name).values(listed, digest));
        }
        self.checked.insert(name.to_owned());
        Ok(Some((result, digest, length)))
    }

    pub(super) fn read(&mut self, name: &str, audit: &mut Audit<'_>) -> Result<Option<Vec<u8>>, BundleError> {
        let read = self.stream(name, audit, |file, _| {
            let mut bytes = Vec::new();
            if file.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_FILE_BYTES {
                return Err(io::Error::other(format!("it is over the limit of {} MiB", MOST_FILE_BYTES >> 20)));
            }
            Ok(bytes)
        });
        Ok(read?.map(|(bytes, ..)| bytes))
    }

    /// Checks the files that nothing else has read, and that the list and the folder agree.
    pub(super) fn finish(mut self, audit: &mut Audit<'_>) -> Result<(), BundleError> {
        let fault = |cause, name: &str| Break::new(CheckName::Files, cause).in_file(name);
        for name in self.listed.keys().filter(|name| !self.checked.contains(*name)).cloned().collect::<Vec<_>>() {
            if self.stream(&name, audit, |_, _| Ok(()))?.is_none() {
                audit.fail(fault("the manifest lists it, and it is missing", &name));
            }
        }
        let accounted_for =
            |name: &str| self.listed.contains_key(name) || [MANIFEST, MANIFEST_SIGNATURE].contains(&name);
        for name in self.present.iter().filter(|name| !accounted_for(name) && !is_litter(name)) {
            audit.fail(fault("it was added to the bundle, as the manifest does not list it", name));
        }
        audit.pass(
            CheckName::Files,
            format!("{} hashed, and no others present.", count(self.listed.len() as u64, "file")),
        );
        Ok(())
    }
}
