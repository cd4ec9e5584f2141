//! The flags of the commands that anchor.

use clap::{Args, Subcommand, ValueEnum};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tailproof_anchor::{ServiceFlags, SourceFlags};

/// Each of the choices below has a twin in another crate, with the same names in JSON.
pub(crate) fn twin<T: DeserializeOwned>(choice: impl Serialize) -> tailproof_ledger::Result<T> {
    let unknown = |error: serde_json::Error| tailproof_ledger::Problem::input(error.to_string(), "See --help.");
    serde_json::from_value(serde_json::json!(choice)).map_err(unknown)
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Strategy {
    Full,
    Rfc3161Only,
    OtsOnly,
    EvmOnly,
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Layer {
    Rfc3161,
    Ots,
    Evm,
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Cadence {
    AfterImport,
    Daily,
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ContractKind {
    /// UniversalAnchor: batches, tags, and only authorised senders
    Universal,
    /// RecordAnchor: one digest at a time, from anyone
    Record,
}

#[derive(Args)]
pub(crate) struct Layers {
    /// The layers to use, of those that are set up [default: as in the settings]
    #[arg(long, value_enum)]
    pub(crate) strategy: Option<Strategy>,
    /// Leave this layer out (repeatable)
    #[arg(long, value_enum, value_name = "LAYER")]
    pub(crate) skip: Vec<Layer>,
}

impl Layers {
    /// Naming a strategy starts afresh, with nothing skipped.
    pub(crate) fn apply_to(&self, settings: &mut tailproof_ledger::config::Settings) -> tailproof_ledger::Result<()> {
        if let Some(strategy) = self.strategy {
            (settings.strategy, settings.skip) = (twin(strategy)?, Vec::new());
        }
        settings.skip.extend(twin::<Vec<tailproof_proof::report::Layer>>(&self.skip)?);
        settings.skip.sort();
        settings.skip.dedup();
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Anchor {
    #[command(flatten)]
    pub(crate) layers: Layers,
    #[command(flatten)]
    pub(crate) services: ServiceFlags,
}

#[derive(Args)]
pub(crate) struct Filter {
    /// Only this layer
    #[arg(long, value_enum)]
    pub(crate) layer: Option<Layer>,
    /// Only checkpoints that cover this aircraft or person
    #[arg(long, value_name = "NAME")]
    pub(crate) chain: Option<String>,
}

#[derive(Args)]
pub(crate) struct Reanchor {
    #[command(flatten)]
    pub(crate) filter: Filter,
    /// This anchor, whatever its state, as `tailproof anchors` numbers it (repeatable)
    #[arg(long, conflicts_with_all = ["layer", "chain"])]
    pub(crate) id: Vec<u64>,
    #[command(flatten)]
    pub(crate) services: ServiceFlags,
}

#[derive(Args)]
pub(crate) struct Anchors {
    #[command(flatten)]
    pub(crate) filter: Filter,
    /// Only what has failed or is held up
    #[arg(long)]
    pub(crate) trouble: bool,
    /// How many checkpoints to show, up to 200
    #[arg(long, default_value = "20")]
    pub(crate) limit: u64,
    /// How many of the newest to pass over
    #[arg(long, default_value = "0")]
    pub(crate) offset: u64,
}

#[derive(Args)]
pub(crate) struct CrossCheck {
    /// Stop after one batch
    #[arg(long)]
    pub(crate) once: bool,
    #[command(flatten)]
    pub(crate) blockchains: super::Blockchains,
}

#[derive(Args)]
pub(crate) struct Settings {
    /// Also try each service, with a random digest
    #[arg(long)]
    pub(crate) test: bool,
    /// Start again from the defaults
    #[arg(long)]
    pub(crate) reset: bool,
    #[command(flatten)]
    pub(crate) layers: Layers,
    /// When the window cuts a checkpoint
    #[arg(long, value_enum)]
    pub(crate) cadence: Option<Cadence>,
    /// The timestamp authorities, in place of the public ones (repeatable)
    #[arg(long, value_name = "URL")]
    pub(crate) tsa: Vec<String>,
    /// The calendars (repeatable)
    #[arg(long, value_name = "URL")]
    pub(crate) calendar: Vec<String>,
    /// The Esplora sources (repeatable)
    #[arg(long, value_name = "URL")]
    pub(crate) esplora: Vec<String>,
    /// Your own Bitcoin Core, run with -rest
    #[arg(long, value_name = "URL")]
    pub(crate) bitcoin_core: Option<String>,
}

#[derive(Args)]
pub(crate) struct Evm {
    /// With none, it shows the wallet, the costs and the next step
    #[command(subcommand)]
    pub(crate) step: Option<EvmStep>,
    #[command(flatten)]
    pub(crate) sources: SourceFlags,
}

#[derive(Subcommand)]
pub(crate) enum EvmStep {
    /// Choose the chain, its node and the fee ceiling
    Network {
        /// polygon, amoy, sepolia, or a chain id
        name: String,
        /// The node [default: the preset's]
        #[arg(long, value_name = "URL")]
        rpc: Option<String>,
        /// The most to offer for a unit of gas
        #[arg(long, value_name = "GWEI")]
        fee_ceiling: Option<u32>,
    },
    /// Create the wallet, kept beside the signing key
    Wallet(Node),
    /// Deploy a contract, and use it; this spends from the wallet
    Deploy {
        #[arg(long, value_enum, default_value = "universal")]
        kind: ContractKind,
        #[command(flatten)]
        node: Node,
    },
    /// Use a contract that exists
    Contract {
        address: String,
        #[command(flatten)]
        node: Node,
    },
}

#[derive(Args)]
pub(crate) struct Node {
    /// The node to use this once [default: the network's]
    #[arg(long, value_name = "URL")]
    pub(crate) rpc: Option<String>,
}
