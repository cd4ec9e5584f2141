//! A file that holds a workspace's keys under a passphrase of its own: JSON, in the age format.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tailproof_proof::{SigningKey, WorkspaceId};
use zeroize::Zeroizing;

use super::roster::{self, KeyInfo};
use super::{NewKey, Passphrase, Seed, Signer, Vault, file, key_name, wallet_name};
use crate::disk::write_durably;
use crate::evidence_file::read_at_most;
use crate::store::{self, settings};
use crate::writer::Writer;
use crate::{Problem, ProblemCode, Result, Workspace};

/// The type of the activity record that a backup leaves.
pub(super) const BACKED_UP: &str = "keys_backed_up";
const FORMAT: &str = "tailproof-keys";

/// Secrets are in hex, and borrow from text that is wiped.
#[derive(Serialize, Deserialize)]
struct Backup<'a> {
    format: &'a str,
    v: u32,
    workspace: WorkspaceId,
    keys: Vec<&'a str>,
    /// Each wallet's address and key.
    wallets: Vec<(&'a str, &'a str)>,
}

fn seed(text: &str) -> Option<Seed> {
    let mut seed = Seed::default();
    hex::decode_to_slice(text, seed.as_mut_slice()).ok().map(|()| seed)
}

fn address(text: &str) -> Option<[u8; 20]> {
    hex::decode(text.trim_start_matches("0x")).ok()?.try_into().ok()
}

impl Workspace {
    /// Writes every active key that is kept where `signer` is, and the wallet's. Gives warnings of any that are not.
    pub fn back_up_keys(&self, signer: &Signer, out: &Path, passphrase: &Passphrase) -> Result<Vec<String>> {
        if out.metadata().is_ok_and(|old| old.len() > 0) {
            let message = format!("{} exists, and was left alone.", out.display());
            return Err(Problem::input(
                message,
                "Choose a new name. An earlier backup may hold keys that this one would not.",
            ));
        }
        let (mut keys, mut secrets, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let mut fetch = |name: &str, what: &str| match signer.vault.load(&self.folder, name) {
            Err(problem) if matches!(problem.code, ProblemCode::KeyMissing | ProblemCode::WrongPassphrase) => {
                warnings.push(format!("{what} is not in the backup, as it is not kept with the signing key."));
                Ok(None)
            }
            found => found.map(|seed| Some(Zeroizing::new(hex::encode(seed.as_slice())))),
        };
        for key in roster::all(&self.db)?.into_iter().filter(KeyInfo::is_active) {
            if let Some(secret) = fetch(&key_name(&key.key), &key.name)? {
                keys.push(key.key);
                secrets.push(secret);
            }
        }
        let wallet = self.evm_settings()?.wallet;
        let wallet_key = wallet
            .as_deref()
            .and_then(address)
            .map(|address| fetch(&wallet_name(&address), "The wallet"))
            .transpose()?
            .flatten();
        if !keys.contains(&signer.public()) {
            return Err(super::missing(
                "The signing key is no longer where it was kept.",
                "Restore it from an earlier backup.",
            ));
        }

        let wallets = Vec::from_iter(wallet.as_deref().zip(wallet_key.as_ref().map(|key| key.as_str())));
        let backup = Backup {
            format: FORMAT,
            v: 1,
            workspace: self.id,
            keys: secrets.iter().map(|key| key.as_str()).collect(),
            wallets,
        };
        let mut plain = Zeroizing::new(Vec::with_capacity(1024 + 80 * keys.len()));
        _ = serde_json::to_writer(&mut *plain, &backup);
        let mut writer = Writer::begin(self, signer)?;
        write_durably(out, &file::encrypt(&plain, passphrase)?)?;
        writer.log(BACKED_UP, json!({ "keys": keys, "wallet": wallet.filter(|_| wallet_key.is_some()) }))?;
        writer.commit().map(|()| warnings)
    }

    /// Puts a backup's keys in `store`, and signs with one of them from now on.
    pub fn restore_keys(&self, from: &Path, passphrase: &Passphrase, store: &NewKey) -> Result<Signer> {
        self.require_own()?;
        let unusable = |cause: &dyn std::fmt::Display| {
            Problem::input(
                format!("{} is not a backup of keys: {cause}.", from.display()),
                "Choose the file that was saved as the backup.",
            )
        };
        let plain = file::decrypt(&read_at_most(from, 1 << 20)?, passphrase, &unusable)?;
        // The parser's own words could quote a secret.
        let backup = serde_json::from_slice::<Backup<'_>>(&plain).ok().filter(|backup| backup.format == FORMAT);
        let backup = backup.ok_or_else(|| unusable(&"it holds something else"))?;
        if backup.v != 1 {
            return Err(Problem::new(
                ProblemCode::NewerFormat,
                format!("{} was made by a newer Tailproof.", from.display()),
                "Update Tailproof.",
            ));
        }
        if backup.workspace != self.id {
            let message = format!(
                "That backup is for the workspace {}, and this is {}.",
                backup.workspace.fingerprint(),
                self.id.fingerprint()
            );
            return Err(Problem::input(message, "Open that workspace, or choose this one's backup."));
        }

        let (roster, signing) = (roster::all(&self.db)?, settings::get(&self.db, settings::KEY)?);
        let seeds =
            backup.keys.iter().filter_map(|text| seed(text)).map(|seed| (SigningKey::from_seed(&seed).public(), seed));
        let seeds =
            Vec::from_iter(seeds.filter(|(key, _)| roster.iter().any(|known| known.key == *key && known.is_active())));
        let Some((chosen, _)) = seeds.iter().max_by_key(|(key, _)| Some(*key) == signing) else {
            let message = "No key in that backup is in use: it is from before the last change of keys, or the workspace is an older copy.";
            return Err(Problem::input(
                message,
                "Use a backup from the same time as the workspace. If there is none, replace the lost key.",
            ));
        };
        let (store, vault) = Vault::new(store);
        seeds.iter().try_for_each(|(key, seed)| vault.save(&self.folder, &key_name(key), seed))?;
        for (address, secret) in backup.wallets.iter().filter_map(|(text, secret)| address(text).zip(seed(secret))) {
            vault.save(&self.folder, &wallet_name(&address), &secret)?;
        }
        let signer = Signer::from_vault(&self.folder, store, vault.into(), chosen)?;

        // An older copy can seal nothing until that is accepted, and accepting it needs this key.
        let db = store::write(&self.db)?;
        roster::sign_with(&db, &signer)?;
        db.commit()?;
        match Writer::begin(self, &signer) {
            Err(problem) if matches!(problem.code, ProblemCode::OlderHistory | ProblemCode::ClockJumped) => {}
            writer => {
                let mut writer = writer?;
                writer.log("keys_restored", json!({ "key": chosen }))?;
                writer.commit()?;
                // A workspace from a mirror does not know its wallet.
                let (mut evm, wallet) =
                    (self.evm_settings()?, backup.wallets.first().map(|(text, _)| text.to_string()));
                if evm.wallet.is_none() && wallet.is_some() {
                    evm.wallet = wallet;
                    self.save_evm_settings(&signer, &evm)?;
                }
            }
        }
        Ok(signer)
    }
}
