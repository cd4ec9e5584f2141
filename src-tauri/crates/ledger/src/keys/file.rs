//! The passphrase-encrypted key file: the 32-byte seed, in the age format.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use age::secrecy::{ExposeSecret, SecretString};
use age::{DecryptError, scrypt};
use zeroize::Zeroizing;

use super::{Seed, missing};
use crate::disk::{create_private_folder, write_durably};
use crate::{Problem, ProblemCode, Result};

const FEWEST_CHARACTERS: usize = 8;
/// scrypt's log2(N): 128 MiB. It is fixed, as age would otherwise fit it to the machine that makes the file, and a
/// slower one might then refuse to open it.
const WORK_FACTOR: u8 = 17;
const MOST_WORK_FACTOR: u8 = 22;

/// It cannot be printed, and is wiped on drop.
#[derive(Clone)]
pub struct Passphrase(SecretString);

impl From<String> for Passphrase {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

pub(super) fn path(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.age"))
}

fn require(passphrase: Option<&Passphrase>) -> Result<&Passphrase> {
    let message = "This workspace's key is locked with a passphrase.";
    passphrase.ok_or_else(|| Problem::new(ProblemCode::PassphraseNeeded, message, "Give the passphrase to go on."))
}

pub(super) fn encrypt(plain: &[u8], passphrase: &Passphrase) -> Result<Vec<u8>> {
    if passphrase.0.expose_secret().chars().count() < FEWEST_CHARACTERS {
        let remedy = format!("Use {FEWEST_CHARACTERS} characters or more. Several unrelated words are best.");
        return Err(Problem::input("The passphrase is too short.", remedy));
    }
    let mut recipient = scrypt::Recipient::new(passphrase.0.clone());
    recipient.set_work_factor(WORK_FACTOR);
    age::encrypt(&recipient, plain).map_err(|error| {
        Problem::new(ProblemCode::Storage, format!("The key could not be encrypted: {error}."), "Try again.")
    })
}

/// `unusable` words any fault but a wrong passphrase.
pub(super) fn decrypt(
    sealed: &[u8],
    passphrase: &Passphrase,
    unusable: &dyn Fn(&dyn Display) -> Problem,
) -> Result<Zeroizing<Vec<u8>>> {
    let mut identity = scrypt::Identity::new(passphrase.0.clone());
    identity.set_max_work_factor(MOST_WORK_FACTOR);
    age::decrypt(&identity, sealed).map(Zeroizing::new).map_err(|error| match error {
        DecryptError::DecryptionFailed | DecryptError::NoMatchingKeys => Problem::new(
            ProblemCode::WrongPassphrase,
            "That passphrase does not unlock the key.",
            "Check it, and try again.",
        ),
        other => unusable(&other),
    })
}

pub(super) fn save(folder: &Path, name: &str, seed: &Seed, passphrase: Option<&Passphrase>) -> Result<()> {
    let sealed = encrypt(seed.as_slice(), require(passphrase)?)?;
    create_private_folder(folder).map_err(|error| Problem::io("create a workspace in", folder, &error))?;
    write_durably(&path(folder, name), &sealed)
}

pub(super) fn load(folder: &Path, name: &str, passphrase: Option<&Passphrase>) -> Result<Seed> {
    let path = path(folder, name);
    let unusable = |cause: &dyn Display| {
        missing(
            format!("The key file {} cannot be used: {cause}.", path.display()),
            "Restore it from a backup. If there is none, replace the lost key.",
        )
    };
    let sealed =
        fs::read(&path).map_err(|error| if path.exists() { unusable(&error) } else { unusable(&"it is missing") })?;
    let plain = decrypt(&sealed, require(passphrase)?, &unusable)?;
    plain.as_slice().try_into().map(Seed::new).map_err(|_| unusable(&"it does not hold a key"))
}
