//! One payment, from signing to its end: mined, reverted, or displaced by another use of its nonce.

use alloy::primitives::{Address, Bytes, U256};
use serde_json::json;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused, Unreachable, Waiting};
use tailproof_ledger::anchors::{Anchor, Payment, Setback, SignedTransaction};
use tailproof_ledger::config::Contract;
use tailproof_ledger::{Problem, Result};
use tailproof_proof::evm::Mined;
use tokio::task::block_in_place;

use super::fees::{GWEI, Market, Offer, decimal};
use super::node::{self, Node};
use super::{contracts, wallet};
use crate::job::Job;

/// Blocks come every few seconds, so by then its fee is the likely cause.
const STUCK_SECONDS: i64 = 3 * 60;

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
enum Stop {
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

fn split<T>(result: Result<T, Stop>) -> Result<Result<T, Setback>> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(Stop::Setback(setback)) => Ok(Err(setback)),
        Err(Stop::Problem(problem)) => Err(problem),
    }
}

fn not_set_up() -> Setback {
    Unreachable.because("the EVM layer is not set up")
}

/// What a node made of a transaction.
enum Sent {
    Taken,
    /// It has it already, or finds its fee too low.
    Unmoved,
    /// The next look at the receipts will tell who used the nonce.
    TooLate,
    /// Nodes word a low fee in many ways, so this may be one too.
    Declined(Setback),
}

impl Sent {
    fn into_result(self) -> Result<(), Setback> {
        if let Self::Declined(setback) = self { Err(setback) } else { Ok(()) }
    }
}

pub(super) struct Payer<'a> {
    job: &'a Job,
    pub(super) node: Node,
    pub(super) chain_id: u64,
    pub(super) wallet: Address,
    ceiling: u64,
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

    /// Signs and stores a payment for a call, or for a deployment if there is no contract. It sends nothing.
    pub(super) async fn begin(
        &self,
        contract: Option<&Contract>,
        input: Vec<u8>,
        anchors: &[Anchor],
    ) -> Result<Result<(), Setback>> {
        let begin = async {
            let contract = contract.map(|contract| contract.address.clone());
            let gas = estimate(&self.node, self.wallet, contract.as_deref(), &input).await?;
            let market = Market::read(&self.node, self.chain_id).await?;
            let offer = market.offer(self.ceiling).ok_or_else(|| self.too_dear(market))?;
            // The state may change before it is mined, and unused gas costs nothing.
            let gas = gas.saturating_add(gas / 4);
            self.afford(gas, offer).await?;

            // A node behind a balancer can lag, so a nonce that is known to be used is never taken again.
            let open = self.job.store(|workspace| workspace.open_payments(self.chain_id))?;
            let nonce =
                self.node.nonce(self.wallet, "pending").await?.max(open.last().map_or(0, |last| last.nonce + 1));
            let mut payment =
                Payment { id: 0, chain_id: self.chain_id, nonce, contract, input, gas, transactions: Vec::new() };
            payment.transactions.push(self.sign(&payment, offer)?);
            self.job.store(|workspace| workspace.begin_payment(&payment, anchors))?;
            Ok(())
        };
        split(begin.await)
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

    async fn push(&self, payment: &Payment) -> Result<(), Stop> {
        let Some(last) = payment.transactions.last() else { return Ok(()) };
        let sent = self.send(last).await?;
        let patience = self.job.services.pace.map_or(STUCK_SECONDS, |pace| pace.as_secs() as i64 * 10);
        if matches!(sent, Sent::TooLate) || tailproof_ledger::now().seconds_since(last.at) < patience {
            return Ok(sent.into_result()?);
        }
        let market = Market::read(&self.node, self.chain_id).await?;
        // An offer that beats the market is raised a few times at most, and not when a node has only just taken it.
        let is_fair = last.tip >= market.tip && last.cap >= market.price();
        if is_fair && (matches!(sent, Sent::Taken) || payment.transactions.len() > 3) {
            return Ok(sent.into_result()?);
        }
        let offer =
            market.outbid(Offer { tip: last.tip, cap: last.cap }, self.ceiling).ok_or_else(|| self.too_dear(market))?;
        self.afford(payment.gas, offer).await?;
        let dearer = self.sign(payment, offer)?;
        self.job.store(|workspace| workspace.add_transaction(payment.id, &dearer))?;
        Ok(self.send(&dearer).await?.into_result()?)
    }

    async fn send(&self, signed: &SignedTransaction) -> Result<Sent, Setback> {
        match self.node.request("eth_sendRawTransaction", json!([Bytes::from(signed.raw.clone())])).await? {
            Ok(hash) if hash.as_str().is_some_and(|hash| hash.eq_ignore_ascii_case(&signed.hash)) => Ok(Sent::Taken),
            Ok(_) => Err(node::garbled("the hash of the transaction that was sent")),
            Err(declined) => {
                let says = |words: &[&str]| words.iter().any(|word| declined.message.to_lowercase().contains(word));
                match () {
                    () if says(&["nonce too low"]) => Ok(Sent::TooLate),
                    () if says(&["already known", "already imported", "known transaction"]) => Ok(Sent::Unmoved),
                    () if says(&["underpriced", "base fee"]) => Ok(Sent::Unmoved),
                    () if says(&["insufficient funds"]) => Err(self.too_poor()),
                    () => Ok(Sent::Declined(declined.into())),
                }
            }
        }
    }

    /// A locked key is no fault of the network's, so it uses up no retry.
    fn sign(&self, payment: &Payment, offer: Offer) -> Result<SignedTransaction, Setback> {
        let signed = block_in_place(|| wallet::sign(&*self.job.host.signer()?, self.wallet, payment, offer));
        signed.map_err(|problem| {
            Unreachable.because(format!("the wallet could not sign. {}", problem.message.trim_end_matches('.')))
        })
    }

    async fn afford(&self, gas: u64, offer: Offer) -> Result<(), Setback> {
        (self.node.balance(self.wallet).await? >= U256::from(gas) * U256::from(offer.cap))
            .then_some(())
            .ok_or_else(|| self.too_poor())
    }

    fn too_poor(&self) -> Setback {
        Faulted.because(format!("the wallet {} does not hold enough to pay for it", self.wallet))
    }

    fn too_dear(&self, market: Market) -> Setback {
        let [price, ceiling] = [market.price(), self.ceiling].map(|wei| decimal(U256::from(wei), 9));
        Waiting
            .because(format!("gas costs {price} gwei, and the fee ceiling of {ceiling} gwei does not allow an offer"))
    }
}

/// The gas that a call or deployment would use now, or why it would fail.
pub(super) async fn estimate(
    node: &Node,
    wallet: Address,
    contract: Option<&str>,
    input: &[u8],
) -> Result<u64, Setback> {
    // A call to an empty address succeeds, and anchors nothing.
    if let Some(address) = contract.and_then(|address| address.parse().ok())
        && !node.has_code(address).await?
    {
        return Err(Refused.because(format!("there is no contract at {address} on this chain")));
    }
    let mut call = json!({ "from": wallet, "data": Bytes::copy_from_slice(input) });
    contract.into_iter().for_each(|address| call["to"] = address.into());
    node::number(
        &node
            .request("eth_estimateGas", json!([call]))
            .await?
            .map_err(|declined| contracts::refusal(declined, wallet))?,
    )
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
