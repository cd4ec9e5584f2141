//! `evm`.

use std::sync::Arc;

use tailproof_anchor::{EvmSetup, EvmStatus, Network, ServiceFlags};
use tailproof_ledger::config::NetworkChoice;
use tailproof_ledger::{Problem, Result};

use crate::arguments::{Evm, EvmStep, twin};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn run(mut flags: Evm, context: &Arc<Context>) -> Result<Exit> {
    if let Some(EvmStep::Wallet(node) | EvmStep::Deploy { node, .. } | EvmStep::Contract { node, .. }) = &flags.step {
        flags.sources.rpc.extend(node.rpc.clone());
    }
    let (workspace, sources) = (&context.workspace()?, ServiceFlags::from(flags.sources));
    let setup = EvmSetup { workspace, services: &context.services(workspace, &sources, None)?, host: context.clone() };
    let is_a_step = flags.step.is_some();
    match flags.step {
        Some(EvmStep::Network { name, rpc, fee_ceiling }) => {
            setup.choose_network(choice(&name, rpc, fee_ceiling, setup.status(false)?.network)?)?;
        }
        Some(EvmStep::Wallet(_)) => setup.create_wallet()?,
        Some(EvmStep::Deploy { kind, .. }) => setup.deploy(twin(kind)?)?,
        Some(EvmStep::Contract { address, .. }) => setup.use_contract(&address)?,
        None => {}
    }
    let status = EvmSetup { services: &context.services(workspace, &sources, None)?, ..setup }.status(true)?;
    context.output.warn(&Vec::from_iter(
        status
            .problem
            .iter()
            .map(ToString::to_string)
            .chain(status.quote.iter().flat_map(|quote| quote.warnings.clone())),
    ));
    context.output.result(&status, || lines(&status));
    Ok(Exit::done_if(is_a_step || status.problem.is_none()))
}

/// What is not given stays as it is on the same chain, or else comes from the preset.
fn choice(name: &str, rpc: Option<String>, ceiling: Option<u32>, current: Option<Network>) -> Result<NetworkChoice> {
    let named = [("polygon", 137), ("amoy", 80002), ("sepolia", 11_155_111)]
        .into_iter()
        .find(|(known, _)| name.eq_ignore_ascii_case(known));
    let unknown = || {
        Problem::input(
            format!("{name:?} is not a network with a known node."),
            "Give polygon, amoy or sepolia, or a chain id with --rpc.",
        )
    };
    let chain_id = named.map(|(_, chain_id)| chain_id).or(name.parse().ok()).ok_or_else(unknown)?;
    let base = current.into_iter().chain(Network::presets()).find(|network| network.chain_id == chain_id);
    let fee_ceiling_gwei = ceiling.or(base.as_ref().map(|base| base.fee_ceiling_gwei)).unwrap_or(100);
    Ok(NetworkChoice { chain_id, rpc: rpc.or(base.map(|base| base.rpc)).ok_or_else(unknown)?, fee_ceiling_gwei })
}

fn lines(status: &EvmStatus) -> Vec<String> {
    let Some(network) = &status.network else {
        return vec![
            "The EVM layer is not set up. Next: tailproof evm network polygon (or amoy, or sepolia)".to_owned(),
        ];
    };
    let currency = network.currency;
    let mut lines =
        vec![format!("Network   {}, with a fee ceiling of {} gwei", network.name, network.fee_ceiling_gwei)];
    lines.extend(status.wallet.iter().map(|wallet| format!("Wallet    {wallet}")));
    lines.extend(
        status.quote.iter().filter_map(|quote| Some(format!("Balance   {} {currency}", quote.balance.as_ref()?))),
    );
    lines.extend(
        status.contract.iter().map(|contract| format!("Contract  {} ({:?}Anchor)", contract.address, contract.kind)),
    );
    if let Some(quote) = &status.quote {
        lines.push(format!(
            "Cost      about {} {currency} to anchor and {} to deploy, at {} gwei",
            quote.anchor_cost, quote.deploy_cost, quote.fee_gwei
        ));
    }
    lines.extend(network.testnet.then(|| "Anchors on this network give no trusted time.".to_owned()));
    let next = match (&status.wallet, &status.contract) {
        (None, _) => "Next: tailproof evm wallet",
        (_, None) => {
            "Next: send the wallet a small amount, then `tailproof evm deploy`, or `tailproof evm contract ADDRESS`."
        }
        _ => "Ready. Each anchor is public, and UniversalAnchor's also shows the workspace's id and the record type.",
    };
    lines.push(next.to_owned());
    lines
}
