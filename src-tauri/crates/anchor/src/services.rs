//! Who may be contacted, and on what terms.

use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use tailproof_ledger::anchors::Endpoint;
use tailproof_ledger::config::{EvmSettings, Settings};
use tailproof_ledger::{Problem, Result};
use tailproof_proof::audit::Policy;
use tailproof_proof::evm::chain_name;
use tailproof_proof::report::Layer;
use tailproof_proof::rfc3161::Trust;
use ts_rs::TS;
use url::Url;

use crate::ServiceFlags;
use crate::http::Net;
use crate::lookup::Sources;

/// The authorities speak plain HTTP: a token carries its own proof.
const AUTHORITIES: &[(&str, &str)] = &[
    ("DigiCert", "http://timestamp.digicert.com/"),
    ("Sectigo", "http://timestamp.sectigo.com/"),
    ("Apple", "http://timestamp.apple.com/ts01"),
];
const CALENDARS: &[(&str, &str)] = &[
    ("Pool A", "https://a.pool.opentimestamps.org/"),
    ("Pool B", "https://b.pool.opentimestamps.org/"),
    ("Finney", "https://finney.calendar.eternitywall.com/"),
];
const ESPLORA: &[(&str, &str)] =
    &[("Blockstream", "https://blockstream.info/api"), ("mempool.space", "https://mempool.space/api")];

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Service {
    pub name: String,
    /// Without any password or query, so that it is safe to show and to store.
    pub url: String,
    pub role: &'static str,
    #[serde(skip)]
    pub(crate) address: Url,
}

impl Service {
    pub(crate) fn at(text: &str, role: &'static str, known: &[(&str, &str)]) -> Result<Self> {
        let address =
            Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https") && url.has_host());
        let address = address.ok_or_else(|| {
            Problem::input(
                format!("{role}: {text:?} is not a web address."),
                "Give one that starts with http:// or https://.",
            )
        })?;
        let url = format!("{}{}", address.origin().ascii_serialization(), address.path());
        let name = known.iter().find(|(_, public)| *public == url).map(|(name, _)| *name);
        let name = name.unwrap_or(&address[url::Position::BeforeHost..url::Position::AfterPort]).to_owned();
        Ok(Self { name, url, role, address })
    }

    /// The address of something under this one.
    pub(crate) fn path(&self, rest: &str) -> Url {
        let mut url = self.address.clone();
        url.set_path(&format!("{}/{rest}", self.address.path().trim_end_matches('/')));
        url
    }

    pub(crate) fn is_at(&self, url: &str) -> bool {
        self.url.trim_end_matches('/') == url.trim_end_matches('/')
    }

    /// The least time that it wants between requests.
    pub(crate) fn pause(&self) -> Duration {
        Duration::from_secs(if self.name == "Sectigo" { 15 } else { 0 })
    }
}

#[derive(Clone)]
#[non_exhaustive]
pub struct Services {
    pub(crate) authorities: Vec<Service>,
    pub(crate) calendars: Vec<Service>,
    pub(crate) esplora: Vec<Service>,
    pub(crate) bitcoin_core: Option<Service>,
    pub(crate) nodes: Vec<Service>,
    pub(crate) settings: Settings,
    pub(crate) evm: EvmSettings,
    pub(crate) net: Net,
    pub(crate) pace: Option<Duration>,
    trust: Trust,
    chains: Vec<u64>,
    /// The flags named the services, so no others may be contacted.
    pub is_fixed: bool,
}

impl Services {
    /// Those that the flags name, if they name any. Otherwise those in the settings, or the public ones.
    pub fn new(flags: &ServiceFlags, settings: Settings, evm: EvmSettings, trust: Trust) -> Result<Self> {
        let (is_fixed, sources) = (flags.names_a_service(), &flags.sources);
        let list = |role, flagged: &[String], saved: &[String], public: &[(&str, &str)]| {
            let public_ones = public.iter().map(|(_, url)| *url).filter(|_| !is_fixed && saved.is_empty());
            let mut services: Vec<Service> = Vec::new();
            for text in (if is_fixed { flagged } else { saved }).iter().map(String::as_str).chain(public_ones) {
                let service = Service::at(text, role, public)?;
                services.extend((!services.iter().any(|known| known.is_at(&service.url))).then_some(service));
            }
            Ok::<_, Problem>(services)
        };
        let saved_node = Vec::from_iter(evm.network.iter().map(|network| network.rpc.clone()));
        Ok(Self {
            authorities: list("Timestamp authority", &flags.tsa, &settings.authorities, AUTHORITIES)?,
            calendars: list("Bitcoin calendar", &flags.calendar, &settings.calendars, CALENDARS)?,
            esplora: list("Bitcoin headers", &sources.esplora, &settings.esplora, ESPLORA)?,
            bitcoin_core: list(
                "Bitcoin headers",
                sources.bitcoin_core.as_slice(),
                settings.bitcoin_core.as_slice(),
                &[],
            )?
            .pop(),
            nodes: list("EVM node", &sources.rpc, &saved_node, &[])?,
            net: Net::new(Duration::from_secs(sources.timeout.unwrap_or(20))),
            pace: flags.pace.map(Duration::from_secs),
            chains: sources.trust_chain.clone(),
            settings,
            evm,
            trust,
            is_fixed,
        })
    }

    /// Settings that spell out the public services.
    pub fn public_settings() -> Settings {
        let (mut settings, urls) =
            (Settings::default(), |list: &[(&str, &str)]| list.iter().map(|(_, url)| (*url).to_owned()).collect());
        (settings.authorities, settings.calendars, settings.esplora) =
            (urls(AUTHORITIES), urls(CALENDARS), urls(ESPLORA));
        settings
    }

    /// Adds the public nodes, for looking up a stranger's transaction, unless the flags have named the services.
    pub fn with_preset_nodes(mut self) -> Self {
        let presets = crate::Network::presets().into_iter().filter(|_| !self.is_fixed);
        self.nodes
            .extend(presets.filter_map(|network| Service::at(&network.rpc, "EVM node", &[]).ok()).collect::<Vec<_>>());
        self
    }

    pub fn is_offline(&self) -> bool {
        self.net.offline
    }

    /// Where checkpoints go.
    pub(crate) fn endpoints(&self) -> Vec<Endpoint> {
        let on = |layer| {
            move |service: &Service| Endpoint { layer, address: service.url.clone(), name: service.name.clone() }
        };
        let contract = self
            .evm
            .network
            .as_ref()
            .zip(self.evm.contract.as_ref())
            .filter(|_| self.evm.is_ready() && !self.nodes.is_empty());
        let contract = contract.map(|(network, contract)| Endpoint::contract(network.chain_id, &contract.address));
        let all = self
            .authorities
            .iter()
            .map(on(Layer::Rfc3161))
            .chain(self.calendars.iter().map(on(Layer::Ots)))
            .chain(contract);
        all.filter(|endpoint| self.settings.uses(endpoint.layer)).collect()
    }

    /// The layers that are switched on and have somewhere to go.
    pub fn layers(&self) -> Vec<Layer> {
        let endpoints = self.endpoints();
        Layer::ALL.into_iter().filter(|layer| endpoints.iter().any(|endpoint| endpoint.layer == *layer)).collect()
    }

    /// Everything that the background may contact, for the user to agree to.
    pub fn listed(&self) -> Vec<Service> {
        let headers = if self.bitcoin_core.is_some() { self.bitcoin_core.as_slice() } else { &self.esplora };
        // A node's path is often an API key.
        let named = |node: &Service| {
            let name = self.evm.network.as_ref().map_or(node.name.clone(), |network| chain_name(network.chain_id));
            Service { name, url: node.address.origin().ascii_serialization(), ..node.clone() }
        };
        let nodes: Vec<_> = self.nodes.iter().map(named).collect();
        let groups = [
            (Layer::Rfc3161, &self.authorities[..]),
            (Layer::Ots, &self.calendars),
            (Layer::Ots, headers),
            (Layer::Evm, &nodes),
        ];
        groups
            .into_iter()
            .filter(|(layer, _)| self.settings.uses(*layer))
            .flat_map(|(_, group)| group)
            .cloned()
            .collect()
    }

    /// What to verify by, asking nobody.
    pub fn policy(&self) -> Policy {
        let mut policy = Policy::new(self.trust.clone(), tailproof_ledger::now());
        policy.chains.clone_from(&self.chains);
        policy
    }

    /// What to verify by, asking these services about the blockchains. Use it off any async task.
    pub fn online_policy(&self) -> Policy {
        let mut policy = self.policy();
        policy.lookup = Some(Arc::new(Sources::new(self.clone())));
        policy
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(tsa: &[&str], settings: Settings) -> Vec<String> {
        let flags = ServiceFlags { tsa: tsa.iter().map(ToString::to_string).collect(), ..Default::default() };
        let services = Services::new(&flags, settings, EvmSettings::default(), Trust::default()).unwrap();
        services.listed().into_iter().map(|one| if tsa.is_empty() { one.name } else { one.url }).collect()
    }

    #[test]
    fn flags_replace_every_service_and_settings_replace_one_list() {
        let mut settings = Settings::default();
        assert_eq!(
            listed(&[], settings.clone()),
            ["DigiCert", "Sectigo", "Apple", "Pool A", "Pool B", "Finney", "Blockstream", "mempool.space"]
        );
        (settings.calendars, settings.bitcoin_core) =
            (vec!["http://127.0.0.1:1".into()], Some("http://127.0.0.1:2".into()));
        settings.skip = vec![Layer::Rfc3161];
        assert_eq!(listed(&[], settings), ["127.0.0.1:1", "127.0.0.1:2"]);
        let named =
            listed(&["http://me:secret@127.0.0.1:9/tsa?key=secret", "http://127.0.0.1:9/tsa/"], Settings::default());
        assert_eq!(named, ["http://127.0.0.1:9/tsa"]);
    }

    #[test]
    fn only_web_addresses_are_taken() {
        assert!(["tsa.example", "ftp://127.0.0.1/", ""].iter().all(|text| Service::at(text, "", &[]).is_err()));
    }
}
