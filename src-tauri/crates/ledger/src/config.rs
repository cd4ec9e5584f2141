//! The user's choices about anchoring.
//!
//! They say whom to believe about the blockchains, so each change is sealed in the activity chain by its digest,
//! and `verify` holds the stored value to that. The value itself is not sealed, as a node's address may hold a
//! private API key.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tailproof_proof::Sha384;
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::report::Layer;
use ts_rs::TS;

use crate::store::{self, records, settings};
use crate::writer::Writer;
use crate::{Result, Signer, Workspace};

const CHANGED: &str = "setting_changed";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    #[default]
    Full,
    Rfc3161Only,
    OtsOnly,
    EvmOnly,
}

/// When the window cuts a checkpoint. It never cuts one unless there are new records.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Cadence {
    #[default]
    AfterImport,
    Daily,
}

/// An empty list of addresses means the public services.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Settings {
    pub strategy: Strategy,
    pub skip: Vec<Layer>,
    pub cadence: Cadence,
    pub authorities: Vec<String>,
    pub calendars: Vec<String>,
    pub esplora: Vec<String>,
    /// The user's own node, run with `-rest`. It takes the place of the Esplora sources.
    pub bitcoin_core: Option<String>,
}

impl Settings {
    pub fn uses(&self, layer: Layer) -> bool {
        let only = match self.strategy {
            Strategy::Full => layer,
            Strategy::Rfc3161Only => Layer::Rfc3161,
            Strategy::OtsOnly => Layer::Ots,
            Strategy::EvmOnly => Layer::Evm,
        };
        only == layer && !self.skip.contains(&layer)
    }
}

/// The EVM layer is set up once it has all three.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct EvmSettings {
    pub network: Option<NetworkChoice>,
    /// Its address. Its key is kept beside the signing key.
    pub wallet: Option<String>,
    pub contract: Option<Contract>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct NetworkChoice {
    pub chain_id: u64,
    pub rpc: String,
    /// The most that will ever be offered for a unit of gas.
    pub fee_ceiling_gwei: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Contract {
    pub address: String,
    pub kind: ContractKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ContractKind {
    /// UniversalAnchor: batches, tags, and only authorised senders.
    Universal,
    /// RecordAnchor: one digest at a time, from anyone.
    Record,
}

impl EvmSettings {
    pub fn is_ready(&self) -> bool {
        self.network.is_some() && self.wallet.is_some() && self.contract.is_some()
    }
}

impl Workspace {
    /// Whether the user has agreed that the window may contact the services.
    pub fn anchoring_allowed(&self) -> Result<bool> {
        Ok(settings::get(&self.db, settings::ANCHORING_ALLOWED)?.unwrap_or(false))
    }

    pub fn allow_anchoring(&self, signer: &Signer) -> Result<()> {
        self.change(signer, settings::ANCHORING_ALLOWED, true)
    }

    pub fn settings(&self) -> Result<Settings> {
        Ok(settings::get(&self.db, settings::ANCHORING)?.unwrap_or_default())
    }

    pub fn save_settings(&self, signer: &Signer, value: &Settings) -> Result<()> {
        self.change(signer, settings::ANCHORING, value)
    }

    pub fn evm_settings(&self) -> Result<EvmSettings> {
        Ok(settings::get(&self.db, settings::EVM)?.unwrap_or_default())
    }

    pub fn save_evm_settings(&self, signer: &Signer, value: &EvmSettings) -> Result<()> {
        self.change(signer, settings::EVM, value)
    }

    /// Makes the views show only these layers as set up, whatever the settings say.
    pub fn with_layers(self, layers: Vec<Layer>) -> Self {
        Self { layers: Some(layers), ..self }
    }

    pub(crate) fn layers_in_use(&self) -> Result<Vec<Layer>> {
        let (settings, has_wallet) = (self.settings()?, self.evm_settings()?.is_ready());
        let chosen =
            || Layer::ALL.into_iter().filter(|layer| settings.uses(*layer) && (*layer != Layer::Evm || has_wallet));
        Ok(self.layers.clone().unwrap_or_else(|| chosen().collect()))
    }

    fn change(&self, signer: &Signer, name: &str, value: impl Serialize) -> Result<()> {
        let mut writer = Writer::begin(self, signer)?;
        settings::set(writer.db(), name, value)?;
        writer.log(CHANGED, json!({ "setting": name, "sha384": stored_digest(writer.db(), name)? }))?;
        writer.commit()
    }
}

fn stored_digest(db: &Connection, name: &str) -> Result<Option<String>> {
    let text: Option<String> = store::value(db, "SELECT value FROM settings WHERE name = ?", [name])?;
    Ok(text.map(|text| Sha384::of(text.as_bytes()).to_string()))
}

/// The settings that are not as they were last sealed, each with the digest that was.
fn changed_settings(db: &Connection) -> Result<Vec<(&'static str, Option<String>)>> {
    let (changes, mut changed) = (records::of_type(db, ACTIVITY_CHAIN, CHANGED)?, Vec::new());
    for name in [settings::ANCHORING_ALLOWED, settings::ANCHORING, settings::EVM] {
        let sealed = changes.iter().find(|(_, body)| body.text("setting") == Some(name));
        let sealed = sealed.and_then(|(_, body)| body.text("sha384")).map(str::to_owned);
        changed.extend((sealed != stored_digest(db, name)?).then_some((name, sealed)));
    }
    Ok(changed)
}

/// The first such setting, unless it was dropped. A default is nobody's choice, so it can do no harm.
pub(crate) fn changed_setting(db: &Connection) -> Result<Option<&'static str>> {
    let dropped: Vec<Option<String>> = settings::get(db, settings::DROPPED)?.unwrap_or_default();
    for (name, sealed) in changed_settings(db)? {
        if !dropped.contains(&sealed) || stored_digest(db, name)?.is_some() {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

/// After records have come from a mirror, which has no settings: those that they outdate go back to their defaults.
pub(crate) fn drop_outdated(db: &Connection) -> Result<()> {
    let (names, sealed): (Vec<_>, Vec<_>) = changed_settings(db)?.into_iter().unzip();
    names.iter().try_for_each(|name| db.execute("DELETE FROM settings WHERE name = ?", [name]).map(drop))?;
    settings::set(db, settings::DROPPED, sealed)
}
