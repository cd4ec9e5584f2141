//! Where the signing key is kept. It is never in the database, and never on disk in the clear.

mod file;
pub(crate) mod mark;
mod os;

use std::path::Path;

use serde::{Deserialize, Serialize};
use tailproof_proof::{PublicKey, SigningKey};
use ts_rs::TS;
use zeroize::Zeroizing;

pub use self::file::Passphrase;
pub use self::os::keyring_problem;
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

/// A workspace's key, unlocked.
pub struct Signer {
    pub(crate) key: SigningKey,
    pub(crate) store: KeyStore,
}

impl Signer {
    pub fn public(&self) -> PublicKey {
        self.key.public()
    }

    pub(crate) fn create(folder: &Path, new: &NewKey) -> Result<Self> {
        let seed = Seed::new(crate::random()?);
        let key = SigningKey::from_seed(&seed);
        let store = match new {
            NewKey::Os => os::save(&key.public(), &seed).map(|()| KeyStore::Os)?,
            NewKey::File(passphrase) => {
                file::save(folder, &key.public(), &seed, passphrase).map(|()| KeyStore::File)?
            }
            NewKey::Memory => KeyStore::Memory,
        };
        Ok(Self { key, store })
    }

    pub(crate) fn load(
        folder: &Path,
        store: KeyStore,
        public: &PublicKey,
        passphrase: Option<&Passphrase>,
    ) -> Result<Self> {
        let seed = match store {
            KeyStore::Os => os::load(public)?,
            KeyStore::File => file::load(folder, public, passphrase)?,
            KeyStore::Memory => {
                return Err(missing(
                    "This is a sample workspace, whose key was never saved.",
                    "Open the sample again.",
                ));
            }
        };
        let key = SigningKey::from_seed(&seed);
        if key.public() != *public {
            return Err(missing(
                "The stored key is not this workspace's key.",
                "Put the right key back from a backup.",
            ));
        }
        Ok(Self { key, store })
    }
}

fn missing(message: impl Into<String>, remedy: &str) -> Problem {
    Problem::new(ProblemCode::KeyMissing, message, format!("{remedy} The records can be read and verified without it."))
}
