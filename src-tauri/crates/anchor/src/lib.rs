//! Gets outside witnesses for checkpoints. This is the only crate that uses the network, and it sends only digests.

mod http;
mod rfc3161;
mod run;
mod services;

pub use run::{AnchorRun, EndpointResult, LayerResult, Retry, anchor};
pub use services::{Authority, Services};
