//! Where the signing key and the wallet are kept. They are never in the database, and never on disk in the clear.

mod backup;
mod card;
mod file;
pub(crate) mod mark;
mod os;
pub(crate) mod roster;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use tailproof_proof::{PublicKey, SigningKey};
use ts_rs::TS;
use zeroize::Zeroizing;

pub use self::file::Passphrase;
pub use self::os::{keep_password, kept_password, keyring_problem};
use crate::{Problem, ProblemCode, Result};

type Seed = Zeroizing<[u8; 32]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum KeyStore {
    /// The operating system's keyring.
    Os,
    /// A passphrase-encrypted file in the workspace.
    File,
    /// Nowhere: the key ends with the process. This is for the sample fleet.
    Memory,
}

/// Where to keep a key that is about to be made. There is no default and no fallback.
#[non_exhaustive]
pub enum NewKey {
    Os,
    File(Passphrase),
    Memory,
}

/// Where a workspace's secrets are, with what it takes to reach them.
enum Vault {
    Os,
    File(Option<Passphrase>),
    Memory(Mutex<HashMap<String, Seed>>),
}

impl Vault {
    fn new(choice: &NewKey) -> (KeyStore, Self) {
        match choice {
            NewKey::Os => (KeyStore::Os, Self::Os),
            NewKey::File(passphrase) => (KeyStore::File, Self::File(Some(passphrase.clone()))),
            NewKey::Memory => (KeyStore::Memory, Self::Memory(Mutex::default())),
        }
    }

    fn save(&self, folder: &Path, name: &str, seed: &Seed) -> Result<()> {
        match self {
            Self::Os => os::save(name, seed),
            Self::File(passphrase) => file::save(folder, name, seed, passphrase.as_ref()),
            Self::Memory(seeds) => {
                seeds.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned(), seed.clone());
                Ok(())
            }
        }
    }

    fn load(&self, folder: &Path, name: &str) -> Result<Seed> {
        match self {
            Self::Os => os::load(name),
            Self::File(passphrase) => file::load(folder, name, passphrase.as_ref()),
            Self::Memory(seeds) => (seeds.lock().unwrap_or_else(PoisonError::into_inner).get(name).cloned())
                .ok_or_else(|| {
                    missing("This is a sample workspace, whose key was never saved.", "Open the sample again.")
                }),
        }
    }
}

/// A workspace's key, unlocked.
pub struct Signer {
    pub(crate) key: SigningKey,
    pub(crate) store: KeyStore,
    vault: Arc<Vault>,
    folder: PathBuf,
}

fn key_name(key: &PublicKey) -> String {
    format!("key-{}", key.workspace_id())
}

/// For a workspace that does not know where its key is. If the keyring has none, it is yet to be restored.
pub(crate) fn likely_store(key: &PublicKey) -> KeyStore {
    if os::load(&key_name(key)).is_ok() { KeyStore::Os } else { KeyStore::File }
}

pub(crate) fn has_file(folder: &Path, key: &PublicKey) -> bool {
    file::path(folder, &key_name(key)).is_file()
}

fn wallet_name(address: &[u8; 20]) -> String {
    format!("wallet-{}", hex::encode(address))
}

impl Signer {
    pub fn public(&self) -> PublicKey {
        self.key.public()
    }

    pub(crate) fn create(folder: &Path, new: &NewKey) -> Result<Self> {
        let (store, vault) = Vault::new(new);
        Self::create_in(folder, store, vault.into())
    }

    fn create_in(folder: &Path, store: KeyStore, vault: Arc<Vault>) -> Result<Self> {
        let seed = Seed::new(crate::random()?);
        let key = SigningKey::from_seed(&seed);
        vault.save(folder, &key_name(&key.public()), &seed)?;
        Ok(Self { key, store, vault, folder: folder.to_owned() })
    }

    /// A new key, kept where this one is.
    fn new_sibling(&self) -> Result<Self> {
        Self::create_in(&self.folder, self.store, self.vault.clone())
    }

    /// Another key that is kept where this one is.
    fn sibling(&self, public: &PublicKey) -> Result<Self> {
        Self::from_vault(&self.folder, self.store, self.vault.clone(), public)
    }

    pub(crate) fn load(
        folder: &Path,
        store: KeyStore,
        public: &PublicKey,
        passphrase: Option<&Passphrase>,
    ) -> Result<Self> {
        let vault = match store {
            KeyStore::Os => Vault::Os,
            KeyStore::File => Vault::File(passphrase.cloned()),
            KeyStore::Memory => Vault::Memory(Mutex::default()),
        };
        Self::from_vault(folder, store, vault.into(), public)
    }

    fn from_vault(folder: &Path, store: KeyStore, vault: Arc<Vault>, public: &PublicKey) -> Result<Self> {
        let key = SigningKey::from_seed(&*vault.load(folder, &key_name(public))?);
        if key.public() != *public {
            return Err(missing(
                "The stored key is not this workspace's key.",
                "Put the right key back from a backup.",
            ));
        }
        Ok(Self { key, store, vault, folder: folder.to_owned() })
    }

    /// Keeps a wallet's private key where the signing key is, and as safely.
    pub fn save_wallet(&self, address: &[u8; 20], secret: &Zeroizing<[u8; 32]>) -> Result<()> {
        self.vault.save(&self.folder, &wallet_name(address), secret)
    }

    pub fn load_wallet(&self, address: &[u8; 20]) -> Result<Zeroizing<[u8; 32]>> {
        self.vault.load(&self.folder, &wallet_name(address))
    }
}

fn missing(message: impl Into<String>, remedy: &str) -> Problem {
    Problem::new(ProblemCode::KeyMissing, message, format!("{remedy} The records can be read and verified without it."))
}
