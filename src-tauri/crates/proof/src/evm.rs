//! EVM anchors: `evm-<chain id>.json`, and what a node's word on it is worth.
//!
//! Time comes only from the finalized block that holds the transaction. A contract can say anything, so neither
//! its storage nor the time in its events is ever read.

use serde_json::{Value, json};

use crate::audit::{Finding, Policy};
use crate::digest::sha256;
use crate::report::{Break, CheckName, Layer};
use crate::{Malformed, Time, json};

/// Ethereum and Polygon. The history of a test network can be reset, or rewritten cheaply.
pub const TRUSTED_CHAINS: [u64; 2] = [1, 137];

pub fn chain_name(chain_id: u64) -> String {
    match chain_id {
        1 => "Ethereum".to_owned(),
        137 => "Polygon".to_owned(),
        80002 => "Polygon Amoy (test network)".to_owned(),
        11_155_111 => "Sepolia (test network)".to_owned(),
        other => format!("EVM chain {other} (not a known main network)"),
    }
}

/// What gets anchored for a checkpoint, as a `bytes32`.
pub fn digest_of(checkpoint: &[u8]) -> [u8; 32] {
    sha256(checkpoint)
}

/// A JSON-RPC quantity.
pub fn quantity(value: &Value) -> Option<u128> {
    u128::from_str_radix(value.as_str()?.strip_prefix("0x")?, 16).ok()
}

/// A mined transaction, as a node reports it.
#[derive(Debug, Clone)]
pub struct Mined {
    pub receipt: Value,
    /// The transaction's data, in hex.
    pub input: String,
    /// From the block's header.
    pub time: Time,
    /// Whether the finalized chain has the receipt's block at its height.
    pub is_final: bool,
}

impl Mined {
    pub(crate) fn holds(&self, digest: &[u8; 32]) -> bool {
        holds(&self.receipt, Some(&self.input), digest) == Some(true)
    }

    /// What it shows of the time of a digest that it holds.
    pub(crate) fn finding(&self, chain_id: u64, policy: &Policy) -> Finding {
        let (name, transaction) =
            (chain_name(chain_id), self.receipt["transactionHash"].as_str().unwrap_or_default().to_ascii_lowercase());
        let height = quantity(&self.receipt["blockNumber"]).and_then(|number| u64::try_from(number).ok());
        let place = format!("transaction {transaction} is in block {} of {name}", height.unwrap_or_default());
        let finding = Finding { time: Some(self.time), height, is_confirmed: true, ..Finding::new(Layer::Evm, &name) };
        if !self.is_final {
            finding.because(format!("{place}, which is not final yet"))
        } else if policy.trusts_chain(chain_id) {
            finding.trusted(format!("{place}, which is final"))
        } else {
            finding.because(format!("{place}, but that is not a chain that you trust"))
        }
    }

    /// The contents of `evm-<chain id>.json`.
    pub fn to_file(&self, chain_id: u64) -> String {
        let number = |name| quantity(&self.receipt[name]).and_then(|number| u64::try_from(number).ok());
        let block = json!({ "number": number("blockNumber"), "hash": self.receipt["blockHash"], "time": self.time });
        json::canonical(&json!({
            "chainId": chain_id, "contract": self.receipt["to"], "transaction": self.receipt["transactionHash"],
            "input": self.input, "block": block, "gasUsed": number("gasUsed"), "receipt": self.receipt,
        }))
    }
}

/// Whether the transaction's data or one of its logs holds the digest; or nothing, if there is neither to look in.
fn holds(receipt: &Value, input: Option<&str>, digest: &[u8; 32]) -> Option<bool> {
    let logs = receipt["logs"].as_array().into_iter().flatten();
    let words = logs.flat_map(|log| log["topics"].as_array().into_iter().flatten().chain([&log["data"]]));
    let places: Vec<_> = words.filter_map(Value::as_str).chain(input).collect();
    (!places.is_empty()).then(|| places.iter().any(|place| place.to_ascii_lowercase().contains(&hex::encode(digest))))
}

/// An `evm-<chain id>.json` that has been read. All of it is only a claim.
#[derive(Debug, Clone)]
pub struct Receipt {
    file: Value,
    transaction: String,
}

impl Receipt {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        let file = json::parse(bytes)?;
        let named = [&file["receipt"]["transactionHash"], &file["transaction"]].into_iter().find_map(Value::as_str);
        let transaction = named.unwrap_or_default().to_ascii_lowercase();
        crate::text::from_hex::<32>(transaction.trim_start_matches("0x"))
            .map_err(|cause| Malformed(format!("for its transaction, {cause}")))?;
        Ok(Self { file, transaction })
    }

    pub fn chain_id(&self) -> Option<u64> {
        self.file["chainId"].as_u64()
    }

    pub fn transaction(&self) -> &str {
        &self.transaction
    }

    /// The contract, transaction, block and gas used, for showing.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let facts = [
            ("Transaction", &self.file["transaction"]),
            ("Block", &self.file["block"]["number"]),
            ("Gas used", &self.file["gasUsed"]),
            ("Contract", &self.file["contract"]),
        ];
        facts
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(name, value)| (name, crate::record::field_text(value)))
            .collect()
    }

    /// `ask` gives what a node of the chain says of a transaction, or why it says nothing.
    pub fn judge(
        &self,
        chain_id: u64,
        checkpoint: &[u8],
        policy: &Policy,
        ask: &dyn Fn(&str) -> Result<Mined, String>,
    ) -> Finding {
        let (digest, transaction, name) = (digest_of(checkpoint), &self.transaction, chain_name(chain_id));
        let finding = Finding::new(Layer::Evm, &name);
        let elsewhere = || {
            Break::new(CheckName::Evm, format!("transaction {transaction} is for other bytes"))
                .values(hex::encode(digest), "no such digest")
        };
        let claimed = holds(&self.file["receipt"], self.file["input"].as_str(), &digest);
        if claimed == Some(false) {
            return finding.broken(elsewhere());
        }
        let finding = Finding { is_confirmed: claimed.is_some(), ..finding };
        let mined = match ask(transaction) {
            Ok(mined) => mined,
            Err(reason) => {
                return finding.because(format!(
                    "a receipt cannot show that transaction {transaction} is on {name}, and {reason}"
                ));
            }
        };
        if mined.holds(&digest) { mined.finding(chain_id, policy) } else { finding.broken(elsewhere()) }
    }
}
