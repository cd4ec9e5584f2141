//! The flags that name services. The command and the window take the same ones.

use clap::Args;

/// Whom to ask about the blockchains.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Services (given any address, only those are contacted)")]
#[non_exhaustive]
pub struct SourceFlags {
    /// An Esplora API for Bitcoin headers; two must agree (repeatable)
    #[arg(long, value_name = "URL")]
    pub esplora: Vec<String>,
    /// Your own Bitcoin Core, run with -rest, in place of Esplora
    #[arg(long, value_name = "URL")]
    pub bitcoin_core: Option<String>,
    /// An EVM node (repeatable)
    #[arg(long, value_name = "URL")]
    pub rpc: Vec<String>,
    /// Also take time from this EVM chain, besides Ethereum and Polygon (repeatable)
    #[arg(long, value_name = "ID")]
    pub trust_chain: Vec<u64>,
    /// How long to wait for each request [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=3600))]
    pub timeout: Option<u64>,
}

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Services (given any address, only those are contacted)")]
#[non_exhaustive]
pub struct ServiceFlags {
    /// A timestamp authority (repeatable)
    #[arg(long, value_name = "URL")]
    pub tsa: Vec<String>,
    /// An OpenTimestamps calendar (repeatable)
    #[arg(long, value_name = "URL")]
    pub calendar: Vec<String>,
    #[command(flatten)]
    pub sources: SourceFlags,
    /// Retry, poll and raise stuck fees at this interval, with no backing off; for private and test services
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(0..=86400))]
    pub pace: Option<u64>,
}

impl ServiceFlags {
    pub fn names_a_service(&self) -> bool {
        let SourceFlags { esplora, bitcoin_core, rpc, .. } = &self.sources;
        bitcoin_core.is_some() || [&self.tsa, &self.calendar, esplora, rpc].iter().any(|list| !list.is_empty())
    }
}

impl From<SourceFlags> for ServiceFlags {
    fn from(sources: SourceFlags) -> Self {
        Self { sources, ..Self::default() }
    }
}
