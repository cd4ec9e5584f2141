//! The operating system's keyring: Secret Service, Keychain or Credential Manager.

use keyring::{Entry, Error};
use tailproof_proof::WorkspaceId;
use zeroize::Zeroizing;

use super::{Seed, missing};
use crate::{Problem, ProblemCode, Result};

const SERVICE: &str = "Tailproof";

pub(super) fn mark_entry(workspace: &WorkspaceId) -> keyring::Result<Entry> {
    Entry::new(SERVICE, &format!("newest-checkpoint-{workspace}"))
}

/// Why a new key could not be kept in the keyring, as far as can be told without writing to it.
pub fn keyring_problem() -> Option<Problem> {
    Entry::store_status().is_err().then(|| cannot_save(&Error::NoDefaultStore))
}

fn cannot_save(error: &Error) -> Problem {
    let (code, message, remedy) = describe(error);
    Problem::new(code, message, format!("{remedy}, or keep the key in a passphrase-encrypted file instead."))
}

fn describe(error: &Error) -> (ProblemCode, String, &'static str) {
    match error {
        Error::NoDefaultStore => (
            ProblemCode::NoKeyring,
            "No OS keyring is running for this user.".to_owned(),
            "Start one (such as GNOME Keyring or KWallet) and then start Tailproof again",
        ),
        Error::NoStorageAccess(_) => {
            (ProblemCode::KeyringLocked, "The OS keyring is locked, or not set up.".to_owned(), "Unlock it")
        }
        // Some errors carry the bytes that were read, so only this one's text is passed on.
        Error::PlatformFailure(cause) => {
            (ProblemCode::NoKeyring, format!("The OS keyring failed: {cause}."), "Check that it is running")
        }
        _ => (
            ProblemCode::NoKeyring,
            "The OS keyring gave an answer that could not be used.".to_owned(),
            "Check that it is running",
        ),
    }
}

/// The seed is kept as hex, since some keyrings take only text.
pub(super) fn save(name: &str, seed: &Seed) -> Result<()> {
    let text = Zeroizing::new(hex::encode(seed.as_slice()));
    Entry::new(SERVICE, name).and_then(|entry| entry.set_password(&text)).map_err(|error| cannot_save(&error))?;
    // Nothing is sealed with a key until it is known to come back.
    load(name).map(drop)
}

pub(super) fn load(name: &str) -> Result<Seed> {
    let text =
        Entry::new(SERVICE, name).and_then(|entry| entry.get_password()).map(Zeroizing::new).map_err(|error| {
            if matches!(error, Error::NoEntry) {
                return missing(
                    "This workspace's key is not in your OS keyring.",
                    "Use the computer and account that created it, or restore the key from a backup. If there is none, replace the lost key.",
                );
            }
            let (code, message, remedy) = describe(&error);
            Problem::new(
                code,
                message,
                format!("{remedy}: this workspace's key is in it. Reading and verifying need no key."),
            )
        })?;
    let mut seed = Seed::default();
    hex::decode_to_slice(text.as_str(), seed.as_mut_slice()).map_err(|_| {
        missing("The keyring's entry for this workspace is not a key.", "Restore the keyring from a backup.")
    })?;
    Ok(seed)
}

/// `account` names the server and the user, so that a password never goes to another.
pub fn keep_password(account: &str, password: &str) -> Result<()> {
    Entry::new(SERVICE, account).and_then(|entry| entry.set_password(password)).map_err(|error| {
        let (code, message, remedy) = describe(&error);
        Problem::new(code, format!("{message} So the password was not kept."), format!("{remedy}."))
    })
}

pub fn kept_password(account: &str) -> Option<Zeroizing<String>> {
    Entry::new(SERVICE, account).and_then(|entry| entry.get_password()).map(Zeroizing::new).ok()
}
