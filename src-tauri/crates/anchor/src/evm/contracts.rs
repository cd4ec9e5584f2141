//! The two contracts in `contracts/`: their bytecode, and the calls that are made to them.

use alloy::primitives::{Address, B256, Bytes};
use alloy::sol;
use alloy::sol_types::{SolCall, SolError};
use tailproof_ledger::anchors::Setback;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused};
use tailproof_ledger::config::ContractKind;
use tailproof_proof::WorkspaceId;

use super::node::{Declined, Node};

sol! {
    function anchor(bytes32 merkleRoot);
    function anchorBatch(bytes32[] merkleRoots, bytes16 workspace, bytes32[] recordTypes);
    function getAnchor(bytes32 merkleRoot);
    function authorised(address sender) returns (bool);
    error EnforcedPause();
    error NotAuthorised(address sender);
}

pub(super) fn bytecode(kind: ContractKind) -> Vec<u8> {
    let text = match kind {
        ContractKind::Universal => include_str!("../../contracts/UniversalAnchor.bin"),
        ContractKind::Record => include_str!("../../contracts/RecordAnchor.bin"),
    };
    hex::decode(text.trim()).unwrap_or_default()
}

/// `items` are digests, each with its type tag. RecordAnchor takes the last one alone.
pub(super) fn anchor_call(kind: ContractKind, workspace: WorkspaceId, items: &[([u8; 32], String)]) -> Vec<u8> {
    let digests: Vec<B256> = items.iter().map(|(digest, _)| digest.into()).collect();
    let tags = items.iter().map(|(_, tag)| B256::right_padding_from(&tag.as_bytes()[..tag.len().min(32)])).collect();
    match kind {
        ContractKind::Universal => {
            anchorBatchCall { merkleRoots: digests, workspace: workspace.0.into(), recordTypes: tags }.abi_encode()
        }
        ContractKind::Record => anchorCall { merkleRoot: digests.last().copied().unwrap_or_default() }.abi_encode(),
    }
}

/// Tells the two apart by what they answer to. Nothing if it is neither.
pub(super) async fn kind_at(node: &Node, contract: Address) -> Result<Option<ContractKind>, Setback> {
    let words = |answer: Option<Bytes>| answer.map_or(0, |answer| answer.len() / 32);
    let anchor = words(node.view(contract, getAnchorCall { merkleRoot: B256::ZERO }.abi_encode()).await?);
    let authorised = words(node.view(contract, authorisedCall { sender: Address::ZERO }.abi_encode()).await?);
    Ok(match (anchor, authorised) {
        (5, 1) => Some(ContractKind::Universal),
        (3, _) => Some(ContractKind::Record),
        _ => None,
    })
}

/// Why a call would revert, in words.
pub(super) fn refusal(declined: Declined, wallet: Address) -> Setback {
    match declined.data.as_ref().and_then(|data| data.first_chunk()) {
        Some(&EnforcedPause::SELECTOR) => Faulted.because("the contract is paused, and its owner has to resume it"),
        Some(&NotAuthorised::SELECTOR) => {
            Refused.because(format!("the contract's owner has not authorised the wallet {wallet}"))
        }
        _ => declined.into(),
    }
}

/// Whether the contract has the newest digest of a call that was made to it. This says nothing of when.
pub(super) async fn holds_last_digest(node: &Node, contract: Address, input: &[u8]) -> Result<bool, Setback> {
    let batched = anchorBatchCall::abi_decode(input).ok().and_then(|mut call| call.merkleRoots.pop());
    let digest = batched.or_else(|| anchorCall::abi_decode(input).ok().map(|call| call.merkleRoot)).unwrap_or_default();
    let answer = node.view(contract, getAnchorCall { merkleRoot: digest }.abi_encode()).await?;
    Ok(answer.is_some_and(|answer| answer.starts_with(digest.as_slice())))
}
