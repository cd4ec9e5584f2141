//! The `tailproof` command as users run it, against real SQLite, OpenSSL, anvil and GNOME Keyring.

#![allow(clippy::unwrap_used, reason = "a test stops at the first surprise")]

mod anchoring;
mod api;
mod archive;
mod background;
mod backups;
mod bitcoin;
mod browser;
mod bundles;
mod by_hand;
mod corpus;
mod crashes;
mod custody;
mod desk;
mod documents;
mod evm;
mod evm_nodes;
mod exporting;
mod faults;
mod forger;
mod importing;
mod key_changes;
mod keys;
mod layers;
mod layouts;
mod ledgers;
mod main_job;
mod malformed;
mod mapping;
mod mirror;
mod packet;
mod real_records;
mod reanchoring;
mod released;
mod repeats;
mod reviewing;
mod since;
mod store;
mod tampering;
