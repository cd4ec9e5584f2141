//! The commands that reach beyond one workstation.

use std::net::SocketAddr;
use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use serde::Serialize;

#[derive(Args)]
pub(crate) struct Forward {
    /// Use this mirror from now on; its password comes from a prompt or TAILPROOF_MIRROR_PASSWORD, and goes in the keyring
    #[arg(long, value_name = "URL")]
    pub(crate) to: Option<String>,
    /// First take from the mirror what this copy of the workspace lacks
    #[arg(long)]
    pub(crate) catch_up: bool,
    /// Forget the mirror; what it holds stays there
    #[arg(long, conflicts_with_all = ["to", "catch_up"])]
    pub(crate) stop: bool,
}

#[derive(Args)]
pub(crate) struct Source {
    /// The mirror, as postgresql://USER@HOST/DATABASE [default: this workspace's]
    #[arg(long, value_name = "URL")]
    pub(crate) from: Option<String>,
}

#[derive(Subcommand)]
pub(crate) enum Mirror {
    /// Make the tables and roles in an empty database, as its administrator
    Install { url: String },
    /// List the workspaces in the mirror
    List(Source),
    /// Make a read-only copy of one, or bring it up to date, and verify it
    Pull {
        /// Its fingerprint, or its operator's name
        name: String,
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        #[command(flatten)]
        mirror: Source,
    },
}

#[derive(Args)]
pub(crate) struct Serve {
    /// An IP address and a port, or a port alone on loopback
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8461", value_parser = listening)]
    pub(crate) listen: SocketAddr,
    /// Serve this mirror's workspaces in place of the local one
    #[arg(long, value_name = "URL")]
    pub(crate) from: Option<String>,
    /// The requests that one address may make in a second
    #[arg(long, value_name = "NUMBER", default_value = "100")]
    pub(crate) rate: NonZeroU32,
}

fn listening(text: &str) -> Result<SocketAddr, &'static str> {
    let port = text.trim_start_matches("localhost").trim_start_matches(':').parse();
    port.map(|port| ([127, 0, 0, 1], port).into()).or_else(|_| text.parse()).map_err(|_| "write it like 127.0.0.1:8461")
}

#[derive(Args)]
pub(crate) struct Archive {
    /// A folder, or s3://BUCKET/PREFIX with the keys in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY
    #[arg(long, value_name = "DIR|URL")]
    pub(crate) to: PathBuf,
    /// The address of an S3-compatible store [default: AWS_ENDPOINT_URL, or else Amazon's]
    #[arg(long, value_name = "URL")]
    pub(crate) endpoint: Option<String>,
    /// How much goes in one bundle
    #[arg(long, value_enum, default_value = "year")]
    pub(crate) period: Period,
    /// Only list the periods that are due
    #[arg(long)]
    pub(crate) dry_run: bool,
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Period {
    Year,
    Quarter,
    Month,
}
