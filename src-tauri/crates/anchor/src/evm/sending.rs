//! Prices, signs and sends a payment's transactions.

use alloy::primitives::{Address, Bytes, U256};
use serde_json::json;
use tailproof_ledger::Result;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused, Unreachable, Waiting};
use tailproof_ledger::anchors::{Anchor, Payment, Setback, SignedTransaction};
use tailproof_ledger::config::Contract;
use tokio::task::block_in_place;

use super::fees::{Market, Offer, decimal};
use super::node::{self, Node};
use super::payment::{Payer, Stop, split};
use super::{contracts, wallet};

/// Blocks come every few seconds, so by then its fee is the likely cause.
const STUCK_SECONDS: i64 = 3 * 60;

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

impl Payer<'_> {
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

    /// Sends the newest transaction again, and a dearer one if that is stuck.
    pub(super) async fn push(&self, payment: &Payment) -> Result<(), Stop> {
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
