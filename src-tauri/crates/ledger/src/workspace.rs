//! Creating and opening a workspace, and the small changes that can be made to one.

use std::io;
use std::path::{Path, PathBuf};

use rusqlite::Connection;
use serde_json::json;
use tailproof_proof::WorkspaceId;
use tailproof_proof::catalog::{ChainKind, HISTORY_RESTORED, KEY_ADDED, KEYS_CHAIN};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::record::Fields;
use tailproof_proof::report::Layer;
use tempfile::NamedTempFile;

use crate::aircraft::Register;
use crate::disk::{create_private_folder, sync_folder};
use crate::keys::mark::Mark;
use crate::store::{self, chains, checkpoints, records, settings};
use crate::subject::Subject;
use crate::writer::{Draft, Writer};
use crate::{KeyStore, NewKey, Passphrase, Problem, ProblemCode, Result, Signer};

pub(crate) const DATABASE: &str = "tailproof.db";

/// Where Tailproof keeps this user's own files. It is never a roaming or synced folder.
pub fn data_folder() -> Result<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "Tailproof");
    let none = || Problem::input("This account has no home folder.", "Name a folder for the workspace.");
    folders.map(|folders| folders.data_local_dir().to_owned()).ok_or_else(none)
}

/// The workspace that is used when none is named.
pub fn default_folder() -> Result<PathBuf> {
    Ok(data_folder()?.join("workspace"))
}

/// One connection to a workspace. Any number can be open at once, in any processes.
pub struct Workspace {
    pub(crate) folder: PathBuf,
    pub(crate) id: WorkspaceId,
    pub(crate) db: Connection,
    /// The layers in use, when the program was started with its own list of services.
    pub(crate) layers: Option<Vec<Layer>>,
}

impl Workspace {
    /// Makes a workspace and its first key. The database takes its name only once it is complete.
    pub fn create(folder: &Path, operator: &str, key: &NewKey) -> Result<(Self, Signer)> {
        let operator = operator.trim();
        if operator.is_empty() || operator.chars().count() > 200 || operator.contains(char::is_control) {
            return Err(Problem::input(
                "The operator needs a name.",
                "Give one line of up to 200 characters, such as the name on the certificate.",
            ));
        }
        Self::ensure_absent(folder)?;
        let failed = |error: io::Error| Problem::io("create a workspace in", folder, &error);
        let signer = Signer::create(folder, key)?;
        create_private_folder(folder).map_err(failed)?;

        let draft = NamedTempFile::new_in(folder).map_err(failed)?.into_temp_path();
        let id = signer.public().workspace_id();
        let workspace = Self { folder: folder.to_owned(), id, db: store::create(&draft)?, layers: None };
        let mut writer = Writer::begin_unguarded(&workspace, &signer)?;
        writer.add_chain(ChainKind::Keys, "Keys")?;
        writer.append(Draft::new(
            KEYS_CHAIN,
            KEY_ADDED,
            json!({ "key": signer.public(), "name": "First key", "operator": operator }),
        ))?;
        writer.open_chain(ChainKind::Activity, "Activity", Fields::new())?;
        settings::set(writer.db(), settings::WORKSPACE, id)?;
        settings::set(writer.db(), settings::KEY, signer.public())?;
        settings::set(writer.db(), settings::KEY_STORE, signer.store)?;
        writer.commit()?;

        workspace.db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
        drop(workspace);
        draft.persist_noclobber(folder.join(DATABASE)).map_err(|error| failed(error.error))?;
        sync_folder(folder).map_err(failed)?;
        Ok((Self::open(folder)?, signer))
    }

    /// Fails if the folder already holds a workspace.
    pub fn ensure_absent(folder: &Path) -> Result<()> {
        let message = format!("There is already a workspace in {}.", folder.display());
        let exists = || Problem::new(ProblemCode::WorkspaceExists, message, "Open it, or choose another folder.");
        (!folder.join(DATABASE).exists()).then_some(()).ok_or_else(exists)
    }

    /// Never creates anything.
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(DATABASE);
        if !path.is_file() {
            let message = format!("There is no workspace in {}.", folder.display());
            return Err(Problem::new(
                ProblemCode::NoWorkspace,
                message,
                format!("Create one, or choose the folder that holds {DATABASE}."),
            ));
        }
        let db = store::open(&path)?;
        store::set_read_only(&db, crate::health::noted_damage(folder).is_some())?;
        Ok(Self { folder: folder.to_owned(), id: settings::require(&db, settings::WORKSPACE)?, db, layers: None })
    }

    pub fn id(&self) -> WorkspaceId {
        self.id
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Changes whenever another connection commits.
    pub fn revision(&self) -> Result<i64> {
        Ok(store::value(&self.db, "PRAGMA data_version", [])?.unwrap_or(0))
    }

    pub fn operator(&self) -> Result<String> {
        let body = records::get(&self.db, KEYS_CHAIN, 0)?.and_then(|first| first.parsed_body());
        Ok(body.as_ref().and_then(|body| body.text("operator")).unwrap_or("Unknown operator").to_owned())
    }

    pub fn key_store(&self) -> Result<KeyStore> {
        settings::require(&self.db, settings::KEY_STORE)
    }

    /// Fetches the key. Without a passphrase, a key file gives [`ProblemCode::PassphraseNeeded`].
    pub fn unlock(&self, passphrase: Option<&Passphrase>) -> Result<Signer> {
        self.require_own()?;
        Signer::load(&self.folder, self.key_store()?, &settings::require(&self.db, settings::KEY)?, passphrase)
    }

    /// Fails for a copy of another workstation's workspace.
    pub fn require_own(&self) -> Result<()> {
        let copy = || {
            Problem::input(
                "This is a read-only copy from the mirror.",
                "Make the change at the workstation that it belongs to.",
            )
        };
        (!self.is_a_copy()?).then_some(()).ok_or_else(copy)
    }

    /// The chain that a user means by a registration in any spelling, a person's name, `company` or `activity`.
    pub fn find_chain(&self, name: &str) -> Result<u32> {
        let chains = chains::all(&self.db)?;
        let register = Register::load(&self.db)?;
        let found = (Subject::aircraft(name).and_then(|tail| register.find(&tail, None)))
            .or_else(|| chains.iter().find(|chain| Subject::new(chain.kind, name).is(chain)));
        found.map(|chain| chain.number).ok_or_else(|| {
            let known: Vec<_> =
                chains.iter().filter(|chain| chain.is_subject()).map(|chain| chain.name.as_str()).take(8).collect();
            let remedy = match known.as_slice() {
                [] => "Import some records first.".to_owned(),
                _ => format!("Name an aircraft, a person or the company, such as: {}.", known.join(", ")),
            };
            Problem::input(format!("There is no chain named {name:?}."), remedy)
        })
    }

    pub fn newest_checkpoint(&self) -> Result<Option<Note>> {
        checkpoints::newest(&self.db)
    }

    /// Whether any record but the user's own activity is outside every checkpoint.
    pub fn has_uncovered_records(&self) -> Result<bool> {
        Ok(checkpoints::first_covering(&self.db, records::newest_needing_time(&self.db)?)?.is_none())
    }

    /// Whether the operator has sealed any record yet.
    pub fn has_records(&self) -> Result<bool> {
        Ok(chains::all(&self.db)?.iter().any(|chain| chain.is_subject()))
    }

    /// The newest checkpoint, if it covers the whole log.
    pub fn current_checkpoint(&self) -> Result<Option<Note>> {
        let size = records::log_size(&self.db)?;
        Ok(checkpoints::newest(&self.db)?.filter(|note| note.checkpoint.size == size))
    }

    /// Gives the checkpoint that covers the whole log, cutting it if need be.
    pub fn checkpoint(&self, signer: &Signer) -> Result<Note> {
        Writer::begin(self, signer)?.commit_with_checkpoint()
    }

    /// Puts on record that this database is an older copy, so that work can go on from it. Says whether it is one.
    pub fn continue_from_older_copy(&self, signer: &Signer) -> Result<bool> {
        let mut writer = Writer::begin_unguarded(self, signer)?;
        crate::keys::roster::require_active(writer.db(), &signer.public())?;
        let Some(lost) = writer.lost_checkpoint()? else { return Ok(false) };
        let Mark { size, digest } = lost;
        writer.append(Draft::new(KEYS_CHAIN, HISTORY_RESTORED, json!({ "size": size, "lostCheckpoint": digest })))?;
        writer.commit_with_checkpoint().map(|_| true)
    }
}
