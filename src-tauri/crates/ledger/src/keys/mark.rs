//! A note of the newest checkpoint, kept outside the database, so that an older copy put in its place is noticed.
//!
//! It is always in a file, which `verify` can read without touching the keyring. When the key is in the keyring,
//! the note is there too, where putting back the whole folder does not reach. A third copy, in the user's data
//! folder, is only for a restore to start from.

use std::fs;
use std::path::{Path, PathBuf};

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use tailproof_proof::catalog::{HISTORY_RESTORED, KEYS_CHAIN};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::{Sha384, WorkspaceId};

use super::{KeyStore, Signer, os};
use crate::disk::{create_private_folder, write_durably};
use crate::store::{checkpoints, records};
use crate::{Result, Workspace};

pub(crate) const FILE: &str = "newest-checkpoint.json";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub(crate) size: u64,
    pub(crate) digest: Sha384,
}

impl Mark {
    /// Called after the commit. A note that could not be written only lags, so that is no reason to fail the work.
    pub(crate) fn save(workspace: &Workspace, signer: &Signer, note: &Note) {
        let text = serde_json::json!(Self { size: note.checkpoint.size, digest: note.digest() }).to_string();
        _ = write_durably(&workspace.folder.join(FILE), text.as_bytes());
        if let Some(folder) = Self::spare_folder(&workspace.id).filter(|_| signer.store != KeyStore::Memory) {
            _ = create_private_folder(&folder).map(|()| write_durably(&folder.join(FILE), text.as_bytes()));
        }
        if signer.store == KeyStore::Os {
            _ = os::mark_entry(&workspace.id).and_then(|entry| entry.set_password(&text));
        }
    }

    fn spare_folder(id: &WorkspaceId) -> Option<PathBuf> {
        Some(crate::data_folder().ok()?.join("notes").join(id.to_string()))
    }

    /// Gives a restored workspace this computer's note, so that it is noticed if the backup is behind.
    pub(crate) fn pass_on(id: &WorkspaceId, restored: &Path) -> Result<()> {
        let note = Self::spare_folder(id).and_then(|folder| fs::read(folder.join(FILE)).ok());
        note.map_or(Ok(()), |note| write_durably(&restored.join(FILE), &note))
    }

    pub(crate) fn in_folder(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(FILE)).ok()?).ok()
    }

    /// Every note that this signer can see, the keyring's first.
    pub(crate) fn all(workspace: &Workspace, signer: &Signer) -> Vec<Self> {
        let in_keyring = || serde_json::from_str(&os::mark_entry(&workspace.id).ok()?.get_password().ok()?).ok();
        (signer.store == KeyStore::Os)
            .then(in_keyring)
            .flatten()
            .into_iter()
            .chain(Self::in_folder(&workspace.folder))
            .collect()
    }

    /// Whether the database neither has this checkpoint nor has put its loss on record.
    pub(crate) fn is_lost_from(&self, db: &Connection) -> Result<bool> {
        if checkpoints::get(db, self.size).ok().flatten().is_some_and(|note| note.digest() == self.digest) {
            return Ok(false);
        }
        let (admitted, digest) = (records::of_type(db, KEYS_CHAIN, HISTORY_RESTORED)?, self.digest.to_string());
        Ok(!admitted.iter().any(|(_, body)| body.text("lostCheckpoint") == Some(&digest)))
    }

    pub(crate) fn loss(&self) -> String {
        format!(
            "The database lacks checkpoint {}, which this workspace once signed. It seems to be an older copy.",
            self.size
        )
    }
}
