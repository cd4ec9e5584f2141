//! Follows one payment to its end: mined, reverted, or displaced by another use of its nonce.

use alloy::primitives::Address;
use tailproof_ledger::anchors::SetbackKind::{Unreachable, Waiting};
use tailproof_ledger::anchors::{Payment, Setback, SignedTransaction};
use tailproof_ledger::{Problem, Result};
use tailproof_proof::evm::Mined;

use super::contracts;
use super::fees::GWEI;
use super::node::{self, Node};
use crate::job::Job;

pub(super) enum Standing {
    /// With why it is not simply on its way, if it is not.
    Unmined(Option<Setback>),
    /// Its nonce is used in a block that is not final, and not by a success of ours.
    InDoubt(Setback),
    Mined(Mined),
    /// The contract has its digests, and the node has no receipt.
    Forgotten,
    /// In a final block.
    Reverted(String),
    Displaced,
}

/// A setback is the network's doing and is recorded. A problem is the workspace's own, and stops the work.
pub(super) enum Stop {
    Setback(Setback),
    Problem(Problem),
}

impl From<Setback> for Stop {
    fn from(setback: Setback) -> Self {
        Self::Setback(setback)
    }
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

pub(super) fn split<T>(result: Result<T, Stop>) -> Result<Result<T, Setback>> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(Stop::Setback(setback)) => Ok(Err(setback)),
        Err(Stop::Problem(problem)) => Err(problem),
    }
}

fn not_set_up() -> Setback {
    Unreachable.because("the EVM layer is not set up")
}

pub(super) struct Payer<'a> {
    pub(super) job: &'a Job,
    pub(super) node: Node,
    pub(super) chain_id: u64,
    pub(super) wallet: Address,
    pub(super) ceiling: u64,
}

impl<'a> Payer<'a> {
    /// For the network that is set up.
    pub(super) async fn connect(job: &'a Job) -> Result<Self, Setback> {
        Self::on(job.services.evm.network.as_ref().ok_or_else(not_set_up)?.chain_id, job).await
    }

    /// On a network that has been given up, it follows what was sent and raises no fee.
    pub(super) async fn on(chain_id: u64, job: &'a Job) -> Result<Self, Setback> {
        let evm = &job.services.evm;
        let wallet = evm.wallet.as_deref().and_then(|address| address.parse().ok()).ok_or_else(not_set_up)?;
        let network = evm.network.as_ref().filter(|network| network.chain_id == chain_id);
        let ceiling = network.map_or(0, |network| u64::from(network.fee_ceiling_gwei) * GWEI);
        Ok(Self { job, node: Node::connect(chain_id, &job.services).await?, chain_id, wallet, ceiling })
    }

    /// Finds how a payment stands. While it is unmined, this sends it again, with a higher fee if it is stuck.
    pub(super) async fn follow(&self, payment: &Payment) -> Result<Result<Standing, Setback>> {
        let follow = async {
            // The nonce is read before the receipts, so that a block that comes in between cannot look like a loss.
            let is_used = self.node.nonce(self.wallet, "latest").await? > payment.nonce;
            let is_used_for_good =
                is_used && self.node.nonce(self.wallet, "finalized").await.is_ok_and(|next| next > payment.nonce);
            for signed in payment.transactions.iter().rev() {
                if let Some(mined) = self.node.mined(&signed.hash).await? {
                    return Ok(outcome(payment, signed, mined)?);
                }
            }
            if let Some(mined) = self.still_where_it_was_seen(payment).await? {
                return Ok(Standing::Mined(mined));
            }
            match (is_used, is_used_for_good) {
                (true, true) => Ok(self.after_losing_the_nonce(payment).await?),
                (true, false) => {
                    Ok(Standing::InDoubt(Waiting.because("its nonce was used, and the node has no receipt for it yet")))
                }
                (false, _) => Ok(Standing::Unmined(split(self.push(payment).await)?.err())),
            }
        };
        split(follow.await)
    }

    /// Nodes forget receipts long before blocks, so a missing receipt is no sign of a reorganisation.
    async fn still_where_it_was_seen(&self, payment: &Payment) -> Result<Option<Mined>, Stop> {
        let held = self.job.store(|workspace| {
            let anchors = workspace.anchors_paid_by(payment.id)?;
            anchors.iter().find_map(|anchor| workspace.evidence(anchor).transpose()).transpose()
        })?;
        let Some(mut file) = held.and_then(|held| tailproof_proof::json::parse(&held.bytes).ok()) else {
            return Ok(None);
        };
        let (receipt, input) = (file["receipt"].take(), format!("0x{}", hex::encode(&payment.input)));
        let is_ours = payment.transactions.iter().any(|signed| receipt["transactionHash"] == signed.hash);
        Ok(if is_ours { self.node.in_its_block(receipt, input).await? } else { None })
    }

    /// A node that has pruned its receipts looks the same as a lost nonce. The contract tells them apart:
    /// what was mined has left its digests there.
    async fn after_losing_the_nonce(&self, payment: &Payment) -> Result<Standing, Setback> {
        let Some(contract) = payment.contract.as_deref().and_then(|address| address.parse().ok()) else {
            return Ok(Standing::Displaced);
        };
        match contracts::holds_last_digest(&self.node, contract, &payment.input).await? {
            true => Ok(Standing::Forgotten),
            false => Ok(Standing::Displaced),
        }
    }
}

fn outcome(payment: &Payment, signed: &SignedTransaction, mined: Mined) -> Result<Standing, Setback> {
    let input = hex::encode(&payment.input);
    // Both contracts put the digest first in each event. Polygon adds a log of its own, for the fee.
    let own_logs = mined.receipt["logs"].as_array().into_iter().flatten().filter(|log| {
        log["address"]
            .as_str()
            .zip(payment.contract.as_deref())
            .is_some_and(|(from, contract)| from.eq_ignore_ascii_case(contract))
    });
    let mut digests = own_logs.filter_map(|log| log["topics"][1].as_str()?.strip_prefix("0x"));
    if !mined.input.trim_start_matches("0x").eq_ignore_ascii_case(&input)
        || digests.any(|digest| !input.contains(digest))
    {
        return Err(node::garbled("for the digests that were sent"));
    }
    Ok(match (node::number(&mined.receipt["status"])?, mined.is_final) {
        (1, _) => Standing::Mined(mined),
        (_, true) => Standing::Reverted(signed.hash.clone()),
        // After a reorganisation the same transaction may yet succeed.
        (_, false) => Standing::InDoubt(Waiting.because("it was mined and reverted, in a block that is not final yet")),
    })
}
