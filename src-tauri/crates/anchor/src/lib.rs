//! Gets outside witnesses for checkpoints. This is the only crate that uses the network.
//!
//! The queue is in the workspace's database. [`Orchestrator`] works through it once, every endpoint on a task of its
//! own, and [`Worker`] keeps doing so in the background. Nothing is stored until `tailproof-proof` has checked it.

mod backoff;
mod bitcoin;
mod evm;
mod flags;
mod http;
mod job;
mod lookup;
mod orchestrator;
mod ots;
mod outcome;
mod rfc3161;
mod services;
mod trial;
mod worker;

pub use evm::{EvmQuote, EvmSetup, EvmStatus, Network};
pub use flags::{ServiceFlags, SourceFlags};
pub use job::Host;
pub use orchestrator::Orchestrator;
pub use outcome::{AnchorRun, EndpointResult, LayerResult};
pub use services::{Service, Services};
pub use trial::Trial;
pub use worker::{Owner, Worker};
