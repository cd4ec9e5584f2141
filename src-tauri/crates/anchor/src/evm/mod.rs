//! The EVM layer: one wallet, one contract, and payments that survive a restart.
//!
//! A nonce and its signed bytes are stored before anything is sent, and a restart sends those same bytes again. Only
//! one payment is unmined at a time, so the nonces can never leave a gap.

mod contracts;
mod fees;
mod node;
mod payment;
mod sending;
mod setup;
mod wallet;

use std::collections::BTreeSet;
use std::time::Duration;

use tailproof_ledger::anchors::SetbackKind::{Faulted, Waiting};
use tailproof_ledger::anchors::{Anchor, Attempt, Evidence, Payment, Setback};
use tailproof_ledger::config::{Contract, ContractKind};
use tailproof_ledger::{Result, State};
use tailproof_proof::evm::{Mined, Receipt};

pub(crate) use self::node::Node;
use self::payment::{Payer, Standing};
pub use self::setup::{EvmQuote, EvmSetup, EvmStatus, Network};
use crate::job::Job;

/// About seven million gas, well inside a block.
const MOST_IN_A_BATCH: usize = 100;

/// Follows the payments that are under way, and then pays for the checkpoints that are waiting.
pub(crate) async fn advance(job: Job, anchors: Vec<Anchor>, await_mining: bool) -> Result<()> {
    let record_all = |attempt: Attempt, anchors: &[Anchor]| {
        anchors.iter().try_for_each(|anchor| job.record(anchor, attempt.clone()))
    };
    let current = job.services.evm.network.as_ref().map(|network| network.chain_id);
    let (anchors, left): (Vec<_>, Vec<_>) = anchors.into_iter().partition(|one| one.endpoint.chain_id() == current);
    for chain_id in BTreeSet::from_iter(left.iter().filter_map(|anchor| anchor.endpoint.chain_id())) {
        match Payer::on(chain_id, &job).await {
            Ok(payer) => _ = follow_all(&job, &payer).await?,
            Err(setback) => {
                let there =
                    Vec::from_iter(left.iter().filter(|one| one.endpoint.chain_id() == Some(chain_id)).cloned());
                record_all(setback.into(), &there)?;
            }
        }
    }
    let payer = match Payer::connect(&job).await {
        Ok(payer) => payer,
        Err(setback) => return record_all(setback.into(), &anchors),
    };
    let is_blocked = follow_all(&job, &payer).await?;

    // Whatever is waiting goes along, due or not.
    let (endpoints, mut waiting) = (job.services.endpoints(), job.store(|workspace| workspace.waiting_anchors())?);
    waiting.retain(|anchor| {
        anchor.state == State::Pending
            && anchor.payment.is_none()
            && anchor.endpoint.layer == tailproof_proof::report::Layer::Evm
    });
    waiting.retain(|anchor| endpoints.contains(&anchor.endpoint));
    let is_due = waiting.iter().any(|one| anchors.iter().any(|due| due.id == one.id));
    if let Some(contract) = job.services.evm.contract.as_ref().filter(|_| is_due) {
        if is_blocked {
            return record_all(Waiting.because("an earlier transaction has to be mined first").into(), &waiting);
        }
        // RecordAnchor takes one digest at a time. The newest covers the records of all the others.
        let room = if contract.kind == ContractKind::Universal { MOST_IN_A_BATCH } else { 1 };
        let batch = waiting.split_off(waiting.len().saturating_sub(room));
        match payer.begin(Some(contract), input(&job, contract, &batch)?, &batch).await? {
            Ok(()) => waiting.iter().try_for_each(|covered| job.store(|workspace| workspace.give_way(covered.id)))?,
            Err(setback) => return record_all(setback.into(), &[waiting, batch].concat()),
        }
        // Sending is the first step of following.
        let mut pauses = [0, 1, 2, 3]
            .map(Duration::from_secs)
            .into_iter()
            .filter(|pause| await_mining && *pause < job.services.net.timeout);
        while follow_all(&job, &payer).await?
            && is_sent(&job, &batch)?
            && let Some(pause) = pauses.next()
        {
            tokio::time::sleep(pause).await;
        }
    }
    Ok(())
}

fn is_sent(job: &Job, batch: &[Anchor]) -> Result<bool> {
    let waiting = job.store(|workspace| workspace.waiting_anchors())?;
    Ok(waiting
        .iter()
        .any(|now| now.state == State::Anchored && now.failures == 0 && batch.iter().any(|one| one.id == now.id)))
}

fn input(job: &Job, contract: &Contract, batch: &[Anchor]) -> Result<Vec<u8>> {
    let mut items = Vec::new();
    for anchor in batch {
        items.push((
            tailproof_proof::evm::digest_of(&job.checkpoint(anchor)?),
            job.store(|workspace| workspace.type_tag(anchor.size))?,
        ));
    }
    Ok(contracts::anchor_call(contract.kind, job.store(|workspace| Ok(workspace.id()))?, &items))
}

/// Says whether any payment is still unmined.
async fn follow_all(job: &Job, payer: &Payer<'_>) -> Result<bool> {
    let mut is_blocked = false;
    for payment in job.store(|workspace| workspace.open_payments(payer.chain_id))? {
        let standing = payer.follow(&payment).await?;
        is_blocked |= matches!(standing, Ok(Standing::Unmined(_)) | Err(_));
        let anchors = job.store(|workspace| workspace.anchors_paid_by(payment.id))?;
        for anchor in &anchors {
            // A person asked again in place of a proof that no node will give, so that is worth a new payment.
            let is_asked_again = !anchor.replaced && anchors.iter().any(|old| old.replaced && old.size == anchor.size);
            let attempt = match standing {
                Ok(Standing::Forgotten) if is_asked_again => Attempt::Dropped,
                _ => attempt(job, anchor, &payment, &standing)?,
            };
            job.record(anchor, attempt)?;
        }
        // A deployment stays open until the set-up has taken its address.
        let is_over = |standing: &Standing| match standing {
            Standing::Mined(mined) => mined.is_final && payment.contract.is_some(),
            Standing::Reverted(_) | Standing::Displaced => true,
            Standing::Unmined(_) | Standing::InDoubt(_) | Standing::Forgotten => false,
        };
        if standing.as_ref().is_ok_and(is_over) {
            job.store(|workspace| workspace.close_payment(payment.id))?;
        }
    }
    Ok(is_blocked)
}

/// What a payment's standing means for one of its anchors.
fn attempt(job: &Job, anchor: &Anchor, payment: &Payment, standing: &Result<Standing, Setback>) -> Result<Attempt> {
    Ok(match standing {
        Err(setback) => setback.clone().into(),
        Ok(Standing::Mined(mined)) => witnessed(job, anchor, payment.chain_id, mined)?,
        Ok(Standing::Reverted(hash)) => {
            Attempt::Reverted(format!("transaction {hash} was mined and reverted; the contract may have been paused"))
        }
        Ok(Standing::Displaced) => Attempt::Dropped,
        Ok(_) if anchor.state.is_confirmed() => Attempt::Reorganised,
        Ok(Standing::Forgotten) => Faulted
            .because("the contract has the digest, but this node has no receipt for it; choose a node that keeps more history")
            .into(),
        Ok(Standing::Unmined(None)) => Attempt::Accepted(None),
        Ok(Standing::Unmined(Some(setback)) | Standing::InDoubt(setback)) => setback.clone().into(),
    })
}

fn witnessed(job: &Job, anchor: &Anchor, chain_id: u64, mined: &Mined) -> Result<Attempt> {
    let file = mined.to_file(chain_id).into_bytes();
    Ok(match Receipt::parse(&file) {
        Ok(receipt) => {
            let finding =
                receipt.judge(chain_id, &job.checkpoint(anchor)?, &job.services.policy(), &|_| Ok(mined.clone()));
            Attempt::Witnessed { evidence: Evidence::alone(file), finding: finding.into(), is_final: mined.is_final }
        }
        Err(cause) => node::garbled(&format!("a receipt ({cause})")).into(),
    })
}
