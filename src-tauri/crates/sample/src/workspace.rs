//! Puts the sample on disk: as files to import, or as a workspace that already holds them.

use std::fs;
use std::path::{Path, PathBuf};

use tailproof_ledger::import::{Import, ImportOptions};
use tailproof_ledger::{NewKey, Problem, Result, Signer, Workspace};

use crate::{FLEET, ID_COLUMN, OPERATOR};

/// Writes the files, replacing none. Gives each one's path and record type, in import order.
pub fn write_files(folder: &Path) -> Result<Vec<(PathBuf, &'static str)>> {
    fs::create_dir_all(folder).map_err(|error| Problem::io("create", folder, &error))?;
    let files = crate::files(tailproof_ledger::now().in_utc().date());
    if let Some(taken) = files.iter().map(|file| folder.join(&file.name)).find(|path| path.exists()) {
        return Err(Problem::input(format!("{} already exists.", taken.display()), "Choose an empty folder."));
    }
    let write = |file: crate::SampleFile| {
        let path = folder.join(file.name);
        fs::write(&path, file.csv).map_err(|error| Problem::io("write", &path, &error))?;
        Ok((path, file.record_type))
    };
    files.into_iter().map(write).collect()
}

/// Makes a workspace with the whole sample in it. Its key is never saved, so nothing is left in the user's keyring.
pub fn create_workspace(folder: &Path) -> Result<Signer> {
    let (workspace, signer) = Workspace::create(folder, OPERATOR, &NewKey::Memory)?;
    for aircraft in FLEET {
        let details = [("make", aircraft.make), ("model", aircraft.model), ("serial", aircraft.serial)];
        workspace.add_aircraft(
            &signer,
            aircraft.tail,
            details.into_iter().map(|(name, value)| (name.into(), value.into())).collect(),
        )?;
    }
    for (path, record_type) in write_files(&folder.join("files"))? {
        let mut options = ImportOptions::default();
        (options.record_type, options.id_column) = (record_type.to_owned(), Some(ID_COLUMN.to_owned()));
        Import::read(&path, &options, &())?.seal(&workspace, &signer, &())?;
    }
    workspace.checkpoint(&signer)?;
    Ok(signer)
}
