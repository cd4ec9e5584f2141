//! JSON-RPC to an EVM node, through the same guarded client as every other request.
//!
//! Replies are read as plain JSON. Polygon's blocks can hold transactions that typed Ethereum readers refuse.

use alloy::primitives::{Address, B256, Bytes, U256, keccak256};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tailproof_ledger::anchors::Setback;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Unreachable, Waiting};
use tailproof_proof::Time;
use tailproof_proof::evm::{Mined, chain_name, quantity};
use url::Url;

use crate::Services;
use crate::http::Net;

/// A block's list of hashes, or the receipt of a full batch, is far smaller.
const MOST_REPLY_BYTES: usize = 4 << 20;

pub(crate) struct Node {
    address: Url,
    net: Net,
}

/// A JSON-RPC error.
pub(super) struct Declined {
    pub(super) message: String,
    /// What a contract reverted with.
    pub(super) data: Option<Bytes>,
}

pub(super) fn garbled(expected: &str) -> Setback {
    Faulted.because(format!("the node's reply is not {expected}"))
}

impl From<Declined> for Setback {
    fn from(declined: Declined) -> Self {
        Faulted.because(format!("the node says {:?}", declined.message))
    }
}

impl Node {
    /// The first node that is on this chain. Nothing is signed for a chain until a node is known to be on it.
    pub(crate) async fn connect(chain_id: u64, services: &Services) -> Result<Self, Setback> {
        let mut setback = Unreachable.because("there is no node to ask");
        for service in &services.nodes {
            let node = Self { address: service.address.clone(), net: services.net };
            setback = match node.number("eth_chainId", json!([])).await {
                Ok(found) if found == chain_id => return Ok(node),
                Ok(found) => Faulted.because(format!(
                    "the node at {} is on {}, and not on {}",
                    service.name,
                    chain_name(found),
                    chain_name(chain_id)
                )),
                Err(failed) => failed,
            };
        }
        Err(setback)
    }

    /// The chain that the first node to answer is on.
    pub(crate) async fn any_chain(services: &Services) -> Result<u64, Setback> {
        let mut answer = Err(Unreachable.because("there is no node to ask"));
        for service in &services.nodes {
            if answer.is_err() {
                answer =
                    Self { address: service.address.clone(), net: services.net }.number("eth_chainId", json!([])).await;
            }
        }
        answer
    }

    /// The hash of the first transaction that logged a RecordAnchor's event for one of these digests.
    pub(crate) async fn first_anchoring(
        &self,
        contract: Option<&str>,
        digests: &[[u8; 32]],
    ) -> Result<Option<String>, Setback> {
        let (event, digests) =
            (keccak256("Anchored(bytes32,address,uint256)"), Vec::from_iter(digests.iter().map(B256::from)));
        let mut filter = json!({ "fromBlock": "0x0", "toBlock": "latest", "topics": [event, digests] });
        contract.into_iter().for_each(|contract| filter["address"] = contract.into());
        // Public nodes decline to search the whole chain.
        let logs = self.request("eth_getLogs", json!([filter])).await?.unwrap_or_default();
        let first =
            logs.as_array().into_iter().flatten().min_by_key(|log| number(&log["blockNumber"]).unwrap_or(u64::MAX));
        Ok(first.and_then(|log| log["transactionHash"].as_str()).map(str::to_owned))
    }

    pub(super) async fn request(&self, method: &str, params: Value) -> Result<Result<Value, Declined>, Setback> {
        let body = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string();
        let bytes = self.net.post(&self.address, "application/json", body.into(), MOST_REPLY_BYTES).await?;
        let mut reply = tailproof_proof::json::parse(&bytes).map_err(|cause| garbled(&format!("JSON ({cause})")))?;
        if let Some(message) = reply["error"]["message"].as_str() {
            let data = reply["error"]["data"].as_str().and_then(|data| data.parse().ok());
            return Ok(Err(Declined { message: message.chars().take(200).collect(), data }));
        }
        reply.get_mut("result").map(|result| Ok(result.take())).ok_or_else(|| garbled("JSON-RPC"))
    }

    async fn call(&self, method: &str, params: Value) -> Result<Value, Setback> {
        Ok(self.request(method, params).await??)
    }

    async fn typed<T: DeserializeOwned>(&self, method: &str, params: Value) -> Result<T, Setback> {
        serde_json::from_value(self.call(method, params).await?).map_err(|_| garbled(&format!("an answer to {method}")))
    }

    pub(super) async fn number(&self, method: &str, params: Value) -> Result<u64, Setback> {
        number(&self.call(method, params).await?)
    }

    pub(super) async fn balance(&self, address: Address) -> Result<U256, Setback> {
        self.typed("eth_getBalance", json!([address, "latest"])).await
    }

    pub(super) async fn has_code(&self, address: Address) -> Result<bool, Setback> {
        Ok(!self.typed::<Bytes>("eth_getCode", json!([address, "latest"])).await?.is_empty())
    }

    /// What a contract answers to a call, or nothing if it reverts.
    pub(super) async fn view(&self, contract: Address, input: Vec<u8>) -> Result<Option<Bytes>, Setback> {
        match self.request("eth_call", json!([{ "to": contract, "data": Bytes::from(input) }, "latest"])).await? {
            Ok(answer) => serde_json::from_value(answer).map(Some).map_err(|_| garbled("a contract's answer")),
            Err(declined) if declined.message.contains("revert") => Ok(None),
            Err(declined) => Err(declined.into()),
        }
    }

    /// How many of an account's transactions are in the chain as of `block`, which may be a tag.
    pub(super) async fn nonce(&self, address: Address, block: &str) -> Result<u64, Setback> {
        self.number("eth_getTransactionCount", json!([address, block])).await
    }

    /// With the hashes of its transactions only.
    pub(super) async fn block(&self, block: &Value) -> Result<Value, Setback> {
        self.call("eth_getBlockByNumber", json!([block, false])).await
    }

    /// A transaction, if it is in the chain as the node now has it.
    pub(crate) async fn mined(&self, hash: &str) -> Result<Option<Mined>, Setback> {
        let receipt = self.call("eth_getTransactionReceipt", json!([hash])).await?;
        if receipt["blockHash"].is_null() {
            return Ok(None);
        }
        let transaction = self.call("eth_getTransactionByHash", json!([hash])).await?;
        let is_it = |named: &Value| named.as_str().is_some_and(|named| named.eq_ignore_ascii_case(hash));
        let input =
            transaction["input"].as_str().filter(|_| is_it(&receipt["transactionHash"]) && is_it(&transaction["hash"]));
        let input = input.ok_or_else(|| garbled("for the transaction that was asked about"))?.to_owned();
        self.in_its_block(receipt, input).await
    }

    /// Nothing unless the chain's block at the receipt's height is the one that it names, and lists its transaction.
    pub(super) async fn in_its_block(&self, receipt: Value, input: String) -> Result<Option<Mined>, Setback> {
        // Finality is read first. If the block at this height is then still the receipt's, it was final already.
        // Some nodes answer this with an error, which only means "not known to be final".
        let finalized = self.request("eth_getBlockByNumber", json!(["finalized", false])).await?.unwrap_or_default();
        let block = self.block(&receipt["blockNumber"]).await?;
        if block.is_null() {
            return Err(Waiting.because("the node has not reached its block"));
        }
        let is_listed = block["transactions"].as_array().is_some_and(|all| all.contains(&receipt["transactionHash"]));
        if block["hash"] != receipt["blockHash"] || !is_listed {
            return Ok(None);
        }
        let time = i64::try_from(number(&block["timestamp"])?)
            .ok()
            .and_then(Time::from_seconds)
            .ok_or_else(|| garbled("a block's time"))?;
        let is_final = number(&finalized["number"]).ok() >= Some(number(&receipt["blockNumber"])?);
        Ok(Some(Mined { receipt, input, time, is_final }))
    }
}

pub(super) fn number(value: &Value) -> Result<u64, Setback> {
    quantity(value).and_then(|number| number.try_into().ok()).ok_or_else(|| garbled("a number"))
}
