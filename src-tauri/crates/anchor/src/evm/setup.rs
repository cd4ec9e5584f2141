//! Guided set-up: a network, a wallet, a contract, and what they will cost.

use std::sync::Arc;
use std::time::Duration;

use alloy::primitives::{Address, U256};
use serde::Serialize;
use tailproof_ledger::anchors::Setback;
use tailproof_ledger::config::{Contract, ContractKind, EvmSettings, NetworkChoice};
use tailproof_ledger::{Problem, ProblemCode, Result, Workspace};
use tailproof_proof::evm::{TRUSTED_CHAINS, chain_name};
use ts_rs::TS;

use super::fees::{GWEI, Market, decimal};
use super::payment::{Payer, Standing};
use super::sending::estimate;
use super::{Node, contracts, wallet};
use crate::job::{Job, block_on};
use crate::{Host, Service, Services};

/// Chain id, node, and a fee ceiling in gwei.
const PRESETS: [(u64, &str, u32); 3] = [
    (137, "https://polygon.drpc.org", 500),
    (80002, "https://polygon-amoy.drpc.org", 500),
    (11_155_111, "https://sepolia.drpc.org", 100),
];
/// For a quote before there is a contract to ask.
const TYPICAL_ANCHOR_GAS: u64 = 100_000;
const MOST_POLLS: u32 = 120;

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Network {
    pub name: String,
    pub chain_id: u64,
    pub rpc: String,
    pub currency: &'static str,
    pub testnet: bool,
    pub fee_ceiling_gwei: u32,
}

impl From<NetworkChoice> for Network {
    fn from(NetworkChoice { chain_id, rpc, fee_ceiling_gwei }: NetworkChoice) -> Self {
        let currency = match chain_id {
            137 | 80002 => "POL",
            1 | 11_155_111 => "ETH",
            _ => "coins",
        };
        Self {
            name: chain_name(chain_id),
            chain_id,
            rpc,
            currency,
            testnet: !TRUSTED_CHAINS.contains(&chain_id),
            fee_ceiling_gwei,
        }
    }
}

impl Network {
    /// Polygon, Amoy and Sepolia.
    pub fn presets() -> Vec<Self> {
        PRESETS
            .map(|(chain_id, rpc, fee_ceiling_gwei)| {
                NetworkChoice { chain_id, rpc: rpc.to_owned(), fee_ceiling_gwei }.into()
            })
            .into()
    }
}

/// Amounts are in the network's currency.
#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct EvmQuote {
    pub balance: Option<String>,
    pub fee_gwei: String,
    pub anchor_cost: String,
    /// Of UniversalAnchor, the larger contract.
    pub deploy_cost: String,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct EvmStatus {
    pub presets: Vec<Network>,
    pub network: Option<Network>,
    pub wallet: Option<String>,
    pub contract: Option<Contract>,
    pub quote: Option<EvmQuote>,
    /// Why there is no quote.
    pub problem: Option<Problem>,
    pub ready: bool,
}

fn problem(setback: Setback) -> Problem {
    Problem::input(
        format!("The EVM step could not be done: {}.", setback.reason),
        "Check the node's address and the wallet's balance, and try again.",
    )
}

/// Each step is stored at once, and sealed in the activity chain. The methods block.
pub struct EvmSetup<'a> {
    pub workspace: &'a Workspace,
    /// Made from the workspace's settings as they were before this step.
    pub services: &'a Services,
    pub host: Arc<dyn Host>,
}

impl EvmSetup<'_> {
    fn change(&self, change: impl FnOnce(&mut EvmSettings)) -> Result<()> {
        let mut settings = self.workspace.evm_settings()?;
        change(&mut settings);
        self.workspace.save_evm_settings(&*self.host.signer()?, &settings)
    }

    fn network(&self) -> Result<&NetworkChoice> {
        self.services
            .evm
            .network
            .as_ref()
            .ok_or_else(|| Problem::input("No EVM network is chosen.", "Choose one first."))
    }

    /// With `ask`, the node is asked for the balance and the costs.
    pub fn status(&self, ask: bool) -> Result<EvmStatus> {
        let evm = self.services.evm.clone();
        let quote =
            evm.network.as_ref().filter(|_| ask).map(|network| block_on(self.quote(network))).transpose()?.transpose();
        Ok(EvmStatus {
            presets: Network::presets(),
            ready: evm.is_ready(),
            network: evm.network.map(Into::into),
            wallet: evm.wallet,
            contract: evm.contract,
            quote: quote.clone().unwrap_or_default(),
            problem: quote.err().map(problem),
        })
    }

    async fn quote(&self, network: &NetworkChoice) -> Result<EvmQuote, Setback> {
        let (evm, node) = (&self.services.evm, Node::connect(network.chain_id, self.services).await?);
        let (market, mut warnings) = (Market::read(&node, network.chain_id).await?, Vec::new());
        let cost = |gas: u64| U256::from(gas) * U256::from(market.price());
        let wallet: Option<Address> = evm.wallet.as_deref().and_then(|address| address.parse().ok());
        let sender = wallet.unwrap_or(Address::repeat_byte(0x11));

        let deploy_gas = estimate(&node, sender, None, &contracts::bytecode(ContractKind::Universal)).await?;
        let mut anchor_gas = TYPICAL_ANCHOR_GAS;
        if let Some(contract) = &evm.contract {
            let call = contracts::anchor_call(contract.kind, self.workspace.id(), &[([0xab; 32], "mixed".to_owned())]);
            match estimate(&node, sender, Some(&contract.address), &call).await {
                Ok(gas) => anchor_gas = gas,
                Err(setback) => warnings.push(format!("Anchoring would fail now: {}.", setback.reason)),
            }
        }
        let balance = match wallet {
            Some(wallet) => Some(node.balance(wallet).await?),
            None => None,
        };
        // A transaction needs its gas covered at the fee cap, which is more than it ends up costing.
        if balance.is_some_and(|balance| {
            balance < cost(if evm.contract.is_some() { anchor_gas } else { deploy_gas }) * U256::from(3)
        }) {
            warnings.push("The wallet is empty or nearly so. Send a small amount to its address.".to_owned());
        }
        if market.offer(u64::from(network.fee_ceiling_gwei) * GWEI).is_none() {
            warnings.push("Gas costs more than the fee ceiling, so transactions will wait.".to_owned());
        }
        let [anchor_cost, deploy_cost] = [anchor_gas, deploy_gas].map(|gas| decimal(cost(gas), 18));
        let fee_gwei = decimal(U256::from(market.price()), 9);
        Ok(EvmQuote {
            balance: balance.map(|balance| decimal(balance, 18)),
            fee_gwei,
            anchor_cost,
            deploy_cost,
            warnings,
        })
    }

    /// A contract belongs to its chain, so another chain needs another. The wallet serves all.
    pub fn choose_network(&self, choice: NetworkChoice) -> Result<()> {
        Service::at(&choice.rpc, "EVM node", &[])?;
        if choice.fee_ceiling_gwei == 0 || !(1..1 << 53).contains(&choice.chain_id) {
            return Err(Problem::input(
                "The chain id and the fee ceiling must be 1 or more.",
                "Correct them, and try again.",
            ));
        }
        self.change(|settings| {
            let is_same_chain = settings.network.as_ref().is_some_and(|before| before.chain_id == choice.chain_id);
            settings.contract = settings.contract.take().filter(|_| is_same_chain);
            settings.network = Some(choice);
        })
    }

    /// A wallet may hold money, so one that exists is never replaced.
    pub fn create_wallet(&self) -> Result<()> {
        let _lock = self.workspace.lock_anchoring()?;
        if self.workspace.evm_settings()?.wallet.is_some() {
            return Ok(());
        }
        let address = wallet::create(&*self.host.signer()?)?;
        self.change(|settings| settings.wallet = Some(address.to_string()))
    }

    pub fn use_contract(&self, address: &str) -> Result<()> {
        let not_one = |cause: &str| {
            Problem::input(
                format!("{address:?} {cause}."),
                "Give the address of a RecordAnchor or of Tailproof's UniversalAnchor.",
            )
        };
        let parsed: Address = address.trim().parse().map_err(|_| not_one("is not an address"))?;
        let chain_id = self.network()?.chain_id;
        let kind =
            block_on(async { contracts::kind_at(&Node::connect(chain_id, self.services).await?, parsed).await })?
                .map_err(problem)?;
        let kind = kind.ok_or_else(|| not_one(&format!("is no anchor contract on {}", chain_name(chain_id))))?;
        self.change(|settings| settings.contract = Some(Contract { address: parsed.to_string(), kind }))
    }

    /// If an earlier deployment is still under way, this waits for that one, and does not pay for another.
    pub fn deploy(&self, kind: ContractKind) -> Result<()> {
        let chain_id = self.network()?.chain_id;
        self.services
            .evm
            .wallet
            .as_ref()
            .ok_or_else(|| Problem::input("There is no wallet.", "Create one, and fund it."))?;
        self.host.signer()?;
        let (_lock, job) = (self.workspace.lock_anchoring()?, Job::new(self.workspace, self.services, &self.host)?);
        let under_way = || {
            Ok::<_, Problem>(
                self.workspace.open_payments(chain_id)?.into_iter().find(|payment| payment.contract.is_none()),
            )
        };
        block_on(async {
            let payer = Payer::connect(&job).await.map_err(problem)?;
            if under_way()?.is_none() {
                payer.begin(None, contracts::bytecode(kind), &[]).await?.map_err(problem)?;
            }
            for poll in 0..MOST_POLLS {
                let Some(payment) = under_way()? else { break };
                match payer.follow(&payment).await?.map_err(problem)? {
                    Standing::Unmined(Some(setback)) | Standing::InDoubt(setback) => return Err(problem(setback)),
                    Standing::Unmined(None) => tokio::time::sleep(Duration::from_secs(poll.min(1).into())).await,
                    Standing::Mined(_) => {
                        let kind = if payment.input == contracts::bytecode(ContractKind::Record) {
                            ContractKind::Record
                        } else {
                            ContractKind::Universal
                        };
                        let address = payer.wallet.create(payment.nonce).to_string();
                        tokio::task::block_in_place(|| {
                            self.change(|settings| settings.contract = Some(Contract { address, kind }))
                        })?;
                        return self.workspace.close_payment(payment.id);
                    }
                    Standing::Reverted(_) | Standing::Displaced | Standing::Forgotten => {
                        self.workspace.close_payment(payment.id)?;
                        return Err(Problem::input("The deployment did not go through.", "Try again."));
                    }
                }
            }
            Err(Problem::new(
                ProblemCode::Busy,
                "The deployment is sent, and not mined yet.",
                "Deploy again later. That picks this one up, and does not pay twice.",
            ))
        })?
    }
}
