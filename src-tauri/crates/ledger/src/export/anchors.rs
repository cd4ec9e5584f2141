//! One checkpoint's anchors, as the files of a bundle.

use std::collections::BTreeMap;

use rusqlite::Connection;
use tailproof_proof::Time;
use tailproof_proof::evm::Receipt;
use tailproof_proof::ots::{Headers, Proof};
use tailproof_proof::report::Layer;
use tailproof_proof::rfc3161::Certificate;

use crate::{Problem, Result, anchors};

#[derive(Default)]
pub(super) struct Carried {
    /// By name within the checkpoint's folder.
    pub(super) files: BTreeMap<String, Vec<u8>>,
    pub(super) tokens: Vec<Stamped>,
    /// Nothing if there is no OpenTimestamps proof, and empty if it is still pending.
    pub(super) blocks: Option<Headers>,
    /// By chain id.
    pub(super) receipts: BTreeMap<u64, Receipt>,
}

pub(super) struct Stamped {
    /// Its name, without the ending.
    pub(super) stem: String,
    pub(super) root: Certificate,
    pub(super) time: Time,
    pub(super) trusted: bool,
}

impl Carried {
    pub(super) fn of(db: &Connection, size: u64) -> Result<Self> {
        let (mut carried, mut merged) = (Self::default(), None::<Proof>);
        for anchor in anchors::select(db, "size = ?", [size])? {
            let Some(evidence) = anchor.evidence(db)? else { continue };
            let damaged = || {
                Problem::damaged(format!(
                    "the {} anchor of checkpoint {size} is not as it was stored",
                    anchor.layer().label()
                ))
            };
            match anchor.layer() {
                Layer::Rfc3161 => {
                    let base = plain_name(&anchor.endpoint.name);
                    let mut stems = std::iter::once(base.clone()).chain((2..).map(|copy| format!("{base}-{copy}")));
                    let stem =
                        stems.find(|stem| !carried.files.contains_key(&format!("{stem}.tsr"))).unwrap_or_default();
                    let stamped = |(root, time)| Stamped { stem: stem.clone(), root, time, trusted: anchor.dates() };
                    carried.tokens.extend(evidence.certificates().pop().zip(anchor.time).map(stamped));
                    carried.files.insert(format!("{stem}.pem"), evidence.support.into());
                    carried.files.insert(format!("{stem}.tsr"), evidence.bytes);
                }
                // Every calendar's proof goes in the one file.
                Layer::Ots => {
                    let proof = Proof::parse(&evidence.bytes).map_err(|_| damaged())?;
                    merged.get_or_insert_with(|| proof.clone()).merge(proof).then_some(()).ok_or_else(damaged)?;
                    carried.blocks.get_or_insert_default().extend(evidence.headers());
                }
                // A chain has one file, and the first transaction has the earliest time.
                Layer::Evm => {
                    let receipt = Receipt::parse(&evidence.bytes).map_err(|_| damaged())?;
                    let chain_id = receipt.chain_id().ok_or_else(damaged)?;
                    carried.files.entry(format!("evm-{chain_id}.json")).or_insert(evidence.bytes);
                    carried.receipts.entry(chain_id).or_insert(receipt);
                }
            }
        }
        carried.files.extend(merged.map(|proof| ("checkpoint.txt.ots".to_owned(), proof.to_bytes())));
        let headers = carried.blocks.iter().flatten();
        carried.files.extend(headers.map(|(height, header)| (format!("bitcoin-{height}.header"), header.to_bytes())));
        Ok(carried)
    }
}

/// Safe in any file system and any shell.
fn plain_name(name: &str) -> String {
    let words: Vec<_> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).take(8).collect();
    if words.is_empty() { "authority".to_owned() } else { words.join("-").to_lowercase() }
}
