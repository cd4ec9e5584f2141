//! The wallet that pays for anchors. Its key is kept beside the signing key, and is never shown.

use alloy::consensus::{SignableTransaction, TxEip1559, TxEnvelope};
use alloy::eips::Encodable2718;
use alloy::primitives::{Address, TxKind, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use tailproof_ledger::anchors::{Payment, SignedTransaction};
use tailproof_ledger::{Problem, ProblemCode, Result, Signer};
use zeroize::Zeroizing;

use super::fees::Offer;

fn unusable(cause: impl std::fmt::Display) -> Problem {
    Problem::new(
        ProblemCode::KeyMissing,
        format!("The wallet's key cannot be used: {cause}."),
        "Put it back from a backup.",
    )
}

pub(super) fn create(signer: &Signer) -> Result<Address> {
    let secret = Zeroizing::new(tailproof_ledger::random()?);
    let address = PrivateKeySigner::from_slice(secret.as_slice()).map_err(unusable)?.address();
    signer.save_wallet(&address.into_array(), &secret).map(|()| address)
}

pub(super) fn sign(signer: &Signer, wallet: Address, payment: &Payment, offer: Offer) -> Result<SignedTransaction> {
    let key = PrivateKeySigner::from_slice(signer.load_wallet(&wallet.into_array())?.as_slice()).map_err(unusable)?;
    let to = payment.contract.as_deref().map(str::parse).transpose().map_err(unusable)?;
    let transaction = TxEip1559 {
        chain_id: payment.chain_id,
        nonce: payment.nonce,
        gas_limit: payment.gas,
        max_fee_per_gas: offer.cap.into(),
        max_priority_fee_per_gas: offer.tip.into(),
        to: to.map_or(TxKind::Create, TxKind::Call),
        value: U256::ZERO,
        access_list: Default::default(),
        input: payment.input.clone().into(),
    };
    let signature = key.sign_hash_sync(&transaction.signature_hash()).map_err(unusable)?;
    let signed = TxEnvelope::from(transaction.into_signed(signature));
    let Offer { tip, cap } = offer;
    Ok(SignedTransaction {
        hash: signed.tx_hash().to_string(),
        raw: signed.encoded_2718(),
        tip,
        cap,
        at: tailproof_ledger::now(),
    })
}
