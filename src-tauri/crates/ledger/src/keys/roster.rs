//! The workspace's keys as chain 0 tells of them, and the changes that can be made to them.

use rusqlite::Connection;
use serde::Serialize;
use serde_json::json;
use tailproof_proof::catalog::{ACTIVITY_CHAIN, KEY_ADDED, KEY_RETIRED, KEY_REVOKED, KEYS_CHAIN};
use tailproof_proof::{PublicKey, Time};
use ts_rs::TS;

use super::backup::BACKED_UP;
use super::{NewKey, Signer};
use crate::by_hand::required;
use crate::personal::{Personal, named_key, one_line};
use crate::store::{records, settings};
use crate::view::{Action, Attention, Severity};
use crate::writer::{Draft, Writer};
use crate::{Problem, ProblemCode, Result, Workspace};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum KeyState {
    /// New records are signed with it.
    Signing,
    /// It may sign, and is kept in reserve.
    Spare,
    Retired,
    Revoked,
}

impl KeyState {
    pub fn word(self) -> &'static str {
        match self {
            Self::Signing => "Signing",
            Self::Spare => "Spare",
            Self::Retired => "Retired",
            Self::Revoked => "Revoked",
        }
    }
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct KeyInfo {
    pub key: PublicKey,
    pub fingerprint: String,
    pub name: String,
    pub state: KeyState,
    pub added_at: Time,
    pub ended_at: Option<Time>,
    pub reason: Option<String>,
    /// It is the first, or an earlier key added it. If not, it took the place of a lost one.
    pub endorsed: bool,
    /// It is endorsed, or this user has said that they trust it.
    pub trusted: bool,
    pub backed_up_at: Option<Time>,
}

impl KeyInfo {
    pub(super) fn is_active(&self) -> bool {
        self.ended_at.is_none()
    }
}

/// Oldest first.
pub(crate) fn all(db: &Connection) -> Result<Vec<KeyInfo>> {
    let mut keys: Vec<KeyInfo> = Vec::new();
    records::each::<Problem>(db, KEYS_CHAIN, i64::MAX as u64, |record| {
        let Some((entry, body)) = record.parsed_entry().zip(record.parsed_body()) else { return Ok(()) };
        let Some(key) = body.text("key").and_then(|key| key.parse::<PublicKey>().ok()) else { return Ok(()) };
        if entry.record_type == KEY_ADDED {
            let endorsed = keys.is_empty() || entry.key != key;
            keys.push(KeyInfo {
                key,
                fingerprint: key.workspace_id().fingerprint(),
                name: body.text("name").unwrap_or_default().to_owned(),
                state: KeyState::Spare,
                added_at: entry.recorded_at,
                ended_at: None,
                reason: None,
                endorsed,
                trusted: endorsed,
                backed_up_at: None,
            });
        } else if let Some(ended) = keys.iter_mut().find(|known| known.key == key) {
            ended.state = if entry.record_type == KEY_REVOKED { KeyState::Revoked } else { KeyState::Retired };
            (ended.ended_at, ended.reason) =
                (ended.ended_at.or(Some(entry.recorded_at)), body.text("reason").map(str::to_owned));
        }
        Ok(())
    })?;
    Ok(keys)
}

/// Another program may have changed the keys since this one was unlocked. One record signed with a retired key would
/// make the workspace read as altered for ever.
pub(crate) fn require_active(db: &Connection, key: &PublicKey) -> Result<()> {
    let ended = || {
        let message = format!("The key {} is no longer one of this workspace's.", key.workspace_id().fingerprint());
        Problem::new(
            ProblemCode::KeyMissing,
            message,
            "Nothing was sealed. Try again, to use the key that took its place.",
        )
    };
    all(db)?.iter().any(|known| known.key == *key && known.is_active()).then_some(()).ok_or_else(ended)
}

fn find(db: &Connection, named: &str) -> Result<KeyInfo> {
    let keys = all(db)?;
    let by_name = Vec::from_iter(keys.iter().filter(|key| key.name.eq_ignore_ascii_case(named.trim())));
    let id = if let [one] = by_name[..] { one.key.workspace_id() } else { named_key(named)? };
    let absent = || Problem::input(format!("This workspace has no key {named}."), "Choose one from its list of keys.");
    keys.into_iter().find(|key| key.key.workspace_id() == id).ok_or_else(absent)
}

fn add(writer: &mut Writer<'_>, key: &Signer, name: Option<&str>) -> Result<()> {
    let number = all(writer.db())?.len() + 1;
    let name = name
        .filter(|name| !name.trim().is_empty())
        .map_or(Ok(format!("Key {number}")), |name| one_line("key's name", name))?;
    writer.append(Draft::new(KEYS_CHAIN, KEY_ADDED, json!({ "key": key.public(), "name": name })))
}

fn end(writer: &mut Writer<'_>, key: PublicKey, reason: Option<&str>) -> Result<()> {
    writer.append(match reason {
        Some(reason) => Draft::new(KEYS_CHAIN, KEY_REVOKED, json!({ "key": key, "reason": reason })),
        None => Draft::new(KEYS_CHAIN, KEY_RETIRED, json!({ "key": key })),
    })
}

pub(super) fn sign_with(db: &Connection, signer: &Signer) -> Result<()> {
    settings::set(db, settings::KEY, signer.public())?;
    settings::set(db, settings::KEY_STORE, signer.store)
}

/// Each new key is stored before the record that adds it is committed, so no crash leaves the workspace without it.
impl Workspace {
    pub fn keys(&self) -> Result<Vec<KeyInfo>> {
        let (mut keys, signing) = (all(&self.db)?, settings::get::<PublicKey>(&self.db, settings::KEY)?);
        let (backups, personal) = (records::of_type(&self.db, ACTIVITY_CHAIN, BACKED_UP)?, Personal::load());
        for key in &mut keys {
            if key.is_active() && Some(key.key) == signing {
                key.state = KeyState::Signing;
            }
            let holds = |keys: &serde_json::Value| keys.as_array().is_some_and(|keys| keys.contains(&json!(key.key)));
            let backup = backups.iter().find(|(_, body)| body.fields.get("keys").is_some_and(holds));
            key.backed_up_at = backup.map(|(entry, _)| entry.recorded_at);
            key.trusted |= personal.keys().contains(&key.key.workspace_id());
        }
        Ok(keys)
    }

    /// The key that signs now, if that is no longer `signer`. It is fetched from where `signer` is kept.
    pub fn successor_of(&self, signer: &Signer) -> Result<Option<Signer>> {
        let current: PublicKey = settings::require(&self.db, settings::KEY)?;
        match self.key_store()? {
            store if store != signer.store => self.unlock(None).map(Some),
            _ => (current != signer.public()).then(|| signer.sibling(&current)).transpose(),
        }
    }

    /// Adds a spare key, kept where `signer` is.
    pub fn create_key(&self, signer: &Signer, name: Option<&str>) -> Result<PublicKey> {
        let spare = signer.new_sibling()?;
        let mut writer = Writer::begin(self, signer)?;
        add(&mut writer, &spare, name)?;
        writer.commit().map(|()| spare.public())
    }

    /// Adds a key, signs with it from now on, and retires `signer`. With a reason, `signer` is revoked instead.
    pub fn rotate_key(&self, signer: &Signer, name: Option<&str>, reason: Option<&str>) -> Result<Signer> {
        let (reason, new) = (reason.map(required).transpose()?, signer.new_sibling()?);
        let mut writer = Writer::begin(self, signer)?;
        add(&mut writer, &new, name)?;
        writer.go_on_with(&new)?;
        end(&mut writer, signer.public(), reason.as_deref())?;
        sign_with(writer.db(), &new)?;
        writer.commit()?;
        Ok(new)
    }

    /// Signs with a spare key from now on. The one that signed until now becomes a spare.
    pub fn use_key(&self, signer: &Signer, named: &str) -> Result<()> {
        let spare = signer.sibling(&find(&self.db, named)?.key)?;
        let mut writer = Writer::begin(self, &spare)?;
        sign_with(writer.db(), &spare)?;
        writer.log("key_chosen", json!({ "key": spare.public() }))?;
        writer.commit()
    }

    /// Retires a key, or with a reason revokes it. What it signed until now still verifies. Revoking the key that
    /// signs also puts a new one in its place.
    pub fn end_key(&self, signer: &Signer, named: &str, reason: Option<&str>) -> Result<()> {
        if reason.is_some() && find(&self.db, named)?.key == signer.public() {
            return self.rotate_key(signer, None, reason).map(drop);
        }
        let (reason, mut writer) = (reason.map(required).transpose()?, Writer::begin(self, signer)?);
        let key = find(writer.db(), named)?;
        let signing = settings::require::<PublicKey>(writer.db(), settings::KEY)?;
        if [signer.public(), signing].contains(&key.key) {
            return Err(Problem::input(
                format!("{} is the key that signs.", key.name),
                "Rotate it, or first use a spare key in its place.",
            ));
        }
        if key.state == KeyState::Revoked || (reason.is_none() && !key.is_active()) {
            return Err(Problem::input(format!("{} is out of use already.", key.name), "Nothing was changed."));
        }
        end(&mut writer, key.key, reason.as_deref())?;
        writer.commit()
    }

    /// Replacing a key cannot be undone, so it is for when `unlocking` has failed, and not only for a while.
    pub fn require_lost(&self, unlocking: Result<()>) -> Result<()> {
        match unlocking {
            Ok(()) => Err(Problem::input("The signing key is not lost.", "To change it, rotate it.")),
            Err(problem) if matches!(problem.code, ProblemCode::KeyringLocked | ProblemCode::Storage) => Err(problem),
            Err(_) => Ok(()),
        }
    }

    pub(crate) fn lacks_a_key_backup(&self) -> Result<bool> {
        Ok(self.keys()?.iter().any(|key| key.is_active() && key.backed_up_at.is_none()))
    }

    /// What the user should do about the keys, if anything.
    pub fn key_reminder(&self) -> Result<Option<Attention>> {
        let keys = self.keys()?;
        let (severity, title, detail) = if keys.iter().any(|key| !key.trusted) {
            let detail = "Nothing vouches for it, so the records are unproven. If you know it to be yours, trust it.";
            (Severity::Warning, "A new key has replaced a lost one", detail)
        } else if self.lacks_a_key_backup()? && self.has_records()? {
            let detail = "If this computer is lost, a backup lets you go on sealing under the same fingerprint.";
            (Severity::Note, "The signing key has no backup", detail)
        } else {
            return Ok(None);
        };
        Ok(Some(Attention::new(severity, title, detail, Some(Action::OpenKeys))))
    }

    /// Goes on after every key has been lost: a new key adds itself, and revokes the others. Nothing endorses it, so
    /// from now on evidence is unproven to anyone who does not name it.
    pub fn replace_lost_key(&self, store: &NewKey, reason: &str) -> Result<Signer> {
        let (reason, new) = (required(reason)?, Signer::create(&self.folder, store)?);
        let mut writer = Writer::begin_unguarded(self, &new)?;
        let lost = Vec::from_iter(all(writer.db())?.into_iter().filter(KeyInfo::is_active));
        add(&mut writer, &new, None)?;
        lost.iter().try_for_each(|key| end(&mut writer, key.key, Some(&reason)))?;
        sign_with(writer.db(), &new)?;
        writer.commit()?;
        Ok(new)
    }
}
