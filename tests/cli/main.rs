//! The `tailproof` command as users run it, against real SQLite, OpenSSL and GNOME Keyring.

#![allow(clippy::unwrap_used, reason = "a test stops at the first surprise")]

mod anchoring;
mod bundles;
mod corpus;
mod desk;
mod exporting;
mod forger;
mod importing;
mod keys;
mod main_job;
mod malformed;
mod released;
mod store;
mod tampering;
