//! The pure parts against public vectors, real tokens, and literal versions of their specifications.

#![allow(clippy::unwrap_used, reason = "a test stops at the first surprise")]

mod checkpoints;
mod crafted_tokens;
mod json;
mod ots;
mod real_tokens;
mod scope;
mod tree;

fn corpus_json(path: &str) -> Option<serde_json::Value> {
    Some(serde_json::from_slice(&std::fs::read(tailproof_services::corpus(path)?).unwrap()).unwrap())
}

fn unhex(text: &serde_json::Value) -> Vec<u8> {
    hex::decode(text.as_str().unwrap()).unwrap()
}
