//! What to offer for gas. Amounts are in wei.

use alloy::primitives::U256;
use alloy::primitives::utils::format_units;
use serde_json::json;
use tailproof_ledger::anchors::Setback;

use super::node::{Node, number};

pub(super) const GWEI: u64 = 1_000_000_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Market {
    pub(super) base: u64,
    pub(super) tip: u64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Offer {
    pub(super) tip: u64,
    /// The most that will be paid for a unit of gas, tip included.
    pub(super) cap: u64,
}

impl Market {
    pub(super) async fn read(node: &Node, chain_id: u64) -> Result<Self, Setback> {
        // Polygon drops transactions that tip under 25 or 30 gwei, whatever an empty block suggests.
        let floor = if matches!(chain_id, 137 | 80002) { 30 * GWEI } else { GWEI / 10 };
        let base = number(&node.block(&json!("latest")).await?["baseFeePerGas"])?;
        let suggested =
            node.request("eth_maxPriorityFeePerGas", json!([])).await?.ok().and_then(|tip| number(&tip).ok());
        Ok(Self { base, tip: suggested.unwrap_or(0).max(floor) })
    }

    pub(super) fn price(self) -> u64 {
        self.base.saturating_add(self.tip)
    }

    /// Leaves room for the base fee to double. Nothing if even today's price is over the ceiling.
    pub(super) fn offer(self, ceiling: u64) -> Option<Offer> {
        (self.price() <= ceiling)
            .then(|| Offer { tip: self.tip, cap: self.price().saturating_add(self.base).min(ceiling) })
    }

    /// A node takes a replacement only if both figures rise by a tenth. Nothing if the ceiling does not allow that.
    pub(super) fn outbid(self, before: Offer, ceiling: u64) -> Option<Offer> {
        let raised = |amount: u64| amount.saturating_add(amount / 8 + 1);
        let tip = self.tip.max(raised(before.tip));
        let cap = Self { tip, ..self }.offer(ceiling)?.cap.max(raised(before.cap));
        (cap <= ceiling).then_some(Offer { tip, cap })
    }
}

/// An amount with `decimals` places, to four significant figures after the point and never rounded up.
pub(super) fn decimal(amount: U256, decimals: u8) -> String {
    let text = format_units(amount, decimals).unwrap_or_default();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let zeros = if whole == "0" { fraction.len() - fraction.trim_start_matches('0').len() } else { 0 };
    let fraction = fraction[..fraction.len().min(zeros + 4)].trim_end_matches('0');
    if fraction.is_empty() { whole.to_owned() } else { format!("{whole}.{fraction}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_offer_passes_the_ceiling() {
        let market = Market { base: 100, tip: 30 };
        assert_eq!(
            [500, 200, 129].map(|ceiling| market.offer(ceiling).map(|offer| offer.cap)),
            [Some(230), Some(200), None]
        );
        let before = Offer { tip: 30, cap: 230 };
        assert_eq!(market.outbid(before, 500), Some(Offer { tip: 34, cap: 259 }));
        assert_eq!(Market { base: 400, tip: 50 }.outbid(before, 500), Some(Offer { tip: 50, cap: 500 }));
        assert_eq!(market.outbid(before, 250), None);
    }

    #[test]
    fn amounts_are_short_and_never_hide_a_small_one() {
        let shown =
            [0u128, 1, 2_345_678_000_000_000, 12_000_000_000_000_000_001].map(|wei| decimal(U256::from(wei), 18));
        assert_eq!(shown, ["0", "0.000000000000000001", "0.002345", "12"]);
    }
}
