//! All three outside layers together.

use std::ops::Deref;

use serde_json::{Value, json};
use tailproof_services::{Anvil, Authority, Behaviour, Calendar};

use crate::desk::{Desk, follow_readme, outcome};

/// A desk with one record, and services for every layer. The EVM layer is set up, on a chain that calls itself Polygon.
pub(crate) struct Layered {
    pub(crate) desk: Desk,
    pub(crate) authority: Authority,
    pub(crate) calendar: Calendar,
    pub(crate) anvil: Anvil,
    pub(crate) wallet: String,
    pub(crate) contract: String,
}

impl Deref for Layered {
    type Target = Desk;

    fn deref(&self) -> &Desk {
        &self.desk
    }
}

impl Layered {
    pub(crate) fn new() -> Self {
        Self::on(137, "universal")
    }

    pub(crate) fn on(chain_id: u64, kind: &str) -> Self {
        let (desk, anvil) = (Desk::new(), Anvil::start(chain_id, &[]));
        desk.import("work_order", "Tail,Work\nN101TP,Replaced the tire\n");
        desk.json(0, &["evm", "network", &chain_id.to_string(), "--rpc", &anvil.url]);
        let wallet = desk.json(0, &["evm", "wallet"])["wallet"].as_str().unwrap().to_owned();
        anvil.set_balance(&wallet, 1);
        let contract =
            desk.json(0, &["evm", "deploy", "--kind", kind])["contract"]["address"].as_str().unwrap().to_owned();
        Self {
            desk,
            authority: Authority::start(Behaviour::Honest),
            calendar: Calendar::start(),
            anvil,
            wallet,
            contract,
        }
    }

    /// The flags that name the blockchains' sources.
    pub(crate) fn sources(&self) -> Vec<&str> {
        let [first, second] = &self.calendar.sources;
        vec!["--esplora", &first.url, "--esplora", &second.url, "--rpc", &self.anvil.url]
    }

    /// A command with every service named. Only `upgrade` names the calendar behind the pool.
    pub(crate) fn with_services<'a>(&'a self, command: &[&'a str]) -> Vec<&'a str> {
        let calendar = if command[0] == "upgrade" { &self.calendar.own } else { &self.calendar.pool };
        let services = [
            "--tsa",
            &self.authority.url,
            "--trust",
            self.authority.root.to_str().unwrap(),
            "--calendar",
            &calendar.url,
        ];
        [command, &services, &self.sources()].concat()
    }

    #[track_caller]
    pub(crate) fn all(&self, code: i32, command: &[&str]) -> Value {
        self.json(code, &self.with_services(command))
    }

    /// Runs a command on the EVM layer alone, and gives the newest anchor there.
    #[track_caller]
    pub(crate) fn evm(&self, code: i32, command: &[&str]) -> Value {
        self.json(code, &[command, &["--rpc", &self.anvil.url]].concat());
        self.newest("evm")
    }

    /// How many transactions the wallet has had mined since the deployment.
    pub(crate) fn paid(&self) -> u128 {
        tailproof_proof::evm::quantity(&self.anvil.call("eth_getTransactionCount", json!([self.wallet, "latest"])))
            .unwrap()
            - 1
    }
}

impl Desk {
    pub(crate) fn newest(&self, layer: &str) -> Value {
        self.json(0, &["anchors", "--layer", layer])["checkpoints"][0]["anchors"][0].take()
    }

    /// The state of the newest record of the first chain, on each layer.
    pub(crate) fn states(&self) -> Vec<String> {
        let layers = &self.json(0, &["status"])["chains"][0]["layers"];
        ["rfc3161", "ots", "evm"].map(|layer| layers[layer].as_str().unwrap().to_owned()).into()
    }
}

#[test]
fn every_layer_goes_through_its_lifecycle_and_into_the_bundle() {
    let world = Layered::new();
    assert_eq!(world.states(), ["pending"; 3]);
    let size = world.all(0, &["anchor"])["size"].clone();
    assert_eq!(world.states(), ["confirmed", "anchored", "confirmed"]);
    world.trusting(&world.authority, 0, &["verify"]);
    assert_eq!(
        world.states(),
        ["verified", "anchored", "confirmed"],
        "a transaction is Verified only when it is final"
    );

    world.calendar.mine_after(0);
    world.anvil.mine(2);
    assert_eq!(world.all(0, &["upgrade"])["waiting"], 0);
    assert_eq!(world.states(), ["verified", "confirmed", "confirmed"]);
    world.trusting(&world.authority, 0, &["verify"]);
    assert_eq!(world.states(), ["verified"; 3]);

    world.json(0, &["export", "--out", "b.zip"]);
    let files = world.unzip("b.zip");
    for name in ["checkpoint.txt.ots", "bitcoin-900000.header", "evm-137.json"] {
        assert!(files.contains_key(&format!("checkpoints/{size}/{name}")), "{name}");
    }
    let receipt: Value = serde_json::from_slice(&files[&format!("checkpoints/{size}/evm-137.json")]).unwrap();
    assert!(
        receipt["gasUsed"].as_u64() > Some(21_000)
            && receipt["block"]["number"] == 2
            && receipt["transaction"] == receipt["receipt"]["transactionHash"]
    );
    world.unpack("b", &files);
    assert!(follow_readme(&world.path("b"), &world.authority.root));

    let (root, sources) = (["--trust", world.authority.root.to_str().unwrap()], world.sources());
    for (flags, code, expected) in [
        ([&root[..], &sources].concat(), 0, ["passed", "passed", "passed"]),
        (root.into(), 0, ["passed", "not_made", "not_made"]),
        (sources[..4].into(), 0, ["not_made", "passed", "not_made"]),
        (sources[4..].into(), 0, ["not_made", "not_made", "passed"]),
        (sources[..2].into(), 3, ["not_made"; 3]),
        (Vec::new(), 3, ["not_made"; 3]),
    ] {
        let report = world.json(code, &[&["verify-bundle", "b.zip"][..], &flags].concat());
        assert_eq!(["rfc3161", "ots", "evm"].map(|layer| outcome(&report, layer)), expected, "{flags:?}");
    }
}

#[test]
fn a_strategy_or_a_skip_leaves_the_other_layers_alone() {
    let world = Layered::new();
    let contacts =
        || [world.authority.requests().len(), world.calendar.pool.requests().len(), world.anvil.requests().len()];
    for (round, (flags, expected)) in [
        (&["--strategy", "rfc3161-only"][..], [true, false, false]),
        (&["--strategy", "ots-only"], [false, true, false]),
        (&["--strategy", "evm-only"], [false, false, true]),
        (&["--strategy", "full", "--skip", "ots"], [true, false, true]),
    ]
    .into_iter()
    .enumerate()
    {
        world.import("work_order", &format!("Tail,Work\nN101TP,{round}\n"));
        let (before, run) = (contacts(), world.all(0, &[&["anchor"], flags].concat()));
        assert_eq!([0, 1, 2].map(|layer| contacts()[layer] > before[layer]), expected, "{flags:?}");
        assert_eq!(["rfc3161", "ots", "evm"].map(|layer| run["layers"][layer]["setUp"] == true), expected);
    }
}

#[test]
fn saved_settings_choose_the_services_and_are_sealed() {
    let world = Layered::new();
    world.json(0, &["settings", "--tsa", &world.authority.url, "--skip", "ots", "--cadence", "daily"]);
    assert_eq!(world.json(0, &["status"])["notSetUp"], json!(["ots"]));
    world.trusting(&world.authority, 0, &["anchor"]);
    assert_eq!(world.states(), ["confirmed", "pending", "confirmed"]);
    world.refuses(&["settings", "--calendar", "nonsense"], &["nonsense"]);

    world.db().execute("UPDATE settings SET value = replace(value, 'daily', 'after_import')", []).unwrap();
    assert!(
        world.trusting(&world.authority, 1, &["verify"])["summary"]
            .as_str()
            .unwrap()
            .contains("not as it was last sealed")
    );
}
