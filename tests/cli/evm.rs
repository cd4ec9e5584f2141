//! The EVM layer against anvil.

use serde_json::{Value, json};
use tailproof_services::{Anvil, Behaviour, Keyring};

use crate::desk::{Desk, outcome};
use crate::forger::{real_seed, sign_manifest};
use crate::layers::Layered;

const PAUSE: &str = "0x8456cb59";
const UNPAUSE: &str = "0x3f4ba83a";

#[track_caller]
pub(crate) fn assert_is(anchor: &Value, state: &str, words: &str) {
    assert!(
        anchor["state"] == state && anchor["error"].as_str().unwrap_or_default().contains(words),
        "not {state} with {words:?}: {anchor}"
    );
}

impl Layered {
    /// Sends from the wallet behind the product's back.
    fn as_the_wallet(&self, mut transaction: Value) {
        self.anvil.call("anvil_impersonateAccount", json!([self.wallet]));
        transaction["from"] = json!(self.wallet);
        self.anvil.call("eth_sendTransaction", json!([transaction]));
    }

    /// Sends the checkpoint, and leaves it unmined.
    pub(crate) fn leave_unmined(&self) {
        self.anvil.call("evm_setAutomine", json!([false]));
        assert_is(&self.evm(0, &["anchor"]), "anchored", "");
    }

    /// Pauses the contract ahead of what is waiting. The flag's word also holds the pending owner, who is nobody.
    fn pause_at_once(&self) {
        let word = format!("0x{:024x}{:040x}", 1, 0);
        self.anvil.call("anvil_setStorageAt", json!([self.contract, "0x1", word]));
    }

    fn logs(&self) -> Vec<Value> {
        let topic_count = |log: &Value| log["topics"].as_array().unwrap().len();
        let logs = self.anvil.call("eth_getLogs", json!([{ "fromBlock": "0x2", "address": self.contract }]));
        logs.as_array().unwrap().iter().filter(|log| topic_count(log) > 2).cloned().collect()
    }
}

#[test]
fn set_up_is_guided_and_the_wallet_stays_in_the_keyring() {
    let (keyring, anvil, mut desk) = (Keyring::start(), Anvil::start(80002, &[]), Desk::empty());
    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", keyring.bus.clone());
    desk.json(0, &["init", "--operator", "Example Air"]);
    assert!(desk.run(&["evm"]).out.contains("Next: tailproof evm network"));
    desk.refuses(&["evm", "deploy"], &["No EVM network"]);
    desk.refuses(&["evm", "network", "moon"], &["polygon, amoy or sepolia"]);
    assert!(
        desk.json(0, &["evm", "network", "sepolia", "--rpc", &anvil.url])["problem"]["message"]
            .as_str()
            .unwrap()
            .contains("not on Sepolia")
    );

    desk.json(0, &["evm", "network", "amoy", "--rpc", &anvil.url]);
    let status = desk.json(0, &["evm", "wallet"]);
    assert_eq!(
        [&status["network"]["testnet"], &status["quote"]["balance"], &status["ready"]],
        [&json!(true), &json!("0"), &json!(false)]
    );
    assert_eq!(
        desk.json(0, &["evm", "wallet", "--rpc", &anvil.url])["wallet"],
        status["wallet"],
        "a wallet is never replaced"
    );
    let wallet = status["wallet"].as_str().unwrap();
    desk.refuses(&["evm", "deploy"], &[wallet, "does not hold enough"]);
    desk.refuses(&["evm", "contract", wallet], &["no anchor contract"]);

    anvil.set_balance(wallet, 1);
    let deployed = desk.json(0, &["evm", "deploy"]);
    let amount = |status: &Value, name: &str| status["quote"][name].as_str().unwrap().parse::<f64>().unwrap();
    let spent = 1.0 - amount(&deployed, "balance");
    assert!(
        deployed["ready"] == true && (0.9..1.1).contains(&(spent / amount(&status, "deployCost"))),
        "{spent} against {status}"
    );
    assert_eq!(
        desk.json(0, &["evm", "contract", deployed["contract"]["address"].as_str().unwrap()])["contract"]["kind"],
        "universal"
    );
    let files =
        std::fs::read_dir(desk.path("workspace")).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    assert!(!files.into_iter().any(|name| name.ends_with(".age")));
}

#[test]
fn a_deployment_that_is_interrupted_is_not_paid_for_twice() {
    let world = Layered::new();
    world.anvil.behave(Behaviour::On("eth_getTransactionByHash", Behaviour::Status(500).into()));
    world.refuses(&["evm", "deploy", "--kind", "record"], &["HTTP 500"]);
    world.anvil.behave(Behaviour::Honest);
    assert_eq!(
        (&world.json(0, &["evm", "deploy", "--kind", "record"])["contract"]["kind"], world.paid()),
        (&json!("record"), 1)
    );
}

#[test]
fn waiting_checkpoints_go_in_one_transaction_with_their_tags() {
    for (kind, tags) in [("universal", &["work_order", "mixed", "flight_log"][..]), ("record", &[""])] {
        let world = Layered::on(137, kind);
        for types in [&[][..], &["inspection", "discrepancy"], &["flight_log"]] {
            types.iter().for_each(|record_type| _ = world.import(record_type, "Tail,Work\nN101TP,More\n"));
            world.json(3, &["anchor", "--rpc", "http://127.0.0.1:0/"]);
        }
        assert_is(&world.evm(0, &["anchor"]), "confirmed", "not final");
        let (logs, workspace) = (world.logs(), world.workspace());
        assert_eq!(
            (world.paid(), logs.len(), world.count("anchors WHERE state = 'pending' AND NOT replaced")),
            (1, tags.len(), 0)
        );
        let newest = tailproof_proof::evm::digest_of(workspace.newest_checkpoint().unwrap().unwrap().text().as_bytes());
        assert_eq!(logs.last().unwrap()["topics"][1], format!("0x{}", hex::encode(newest)));
        for (log, tag) in logs.iter().zip(tags).filter(|_| kind == "universal") {
            assert!(log["data"].as_str().unwrap().starts_with(&format!("0x{}00", hex::encode(tag))), "{tag}");
            assert!(log["topics"][3].as_str().unwrap().starts_with(&format!("0x{}", workspace.id())));
        }
    }
}

#[test]
fn a_reorganisation_takes_it_back_and_the_same_transaction_is_mined_again() {
    let world = Layered::new();
    let snapshot = world.anvil.call("evm_snapshot", json!([]));
    let first = world.evm(0, &["anchor"]);
    world.anvil.call("evm_revert", json!([snapshot]));
    world.anvil.call("evm_setAutomine", json!([false]));
    world.anvil.mine(3);

    assert_is(&world.evm(0, &["upgrade"]), "anchored", "left the chain");
    world.json(3, &["export", "--out", "b.zip"]);
    assert!(!world.unzip("b.zip").keys().any(|name| name.contains("evm-")), "the orphaned receipt is not handed over");
    world.anvil.mine(3);
    let second = world.evm(0, &["upgrade"]);
    assert_eq!((&second["facts"][0], &second["trusted"], world.paid()), (&first["facts"][0], &json!(true), 1));
    assert_ne!(second["facts"][1], first["facts"][1]);
    assert_eq!(world.count("evidence"), 2);
}

#[test]
fn a_dropped_transaction_is_sent_again_as_it_was() {
    let world = Layered::new();
    world.leave_unmined();
    world.anvil.call("anvil_dropAllTransactions", json!([]));
    world.anvil.mine(1);
    assert_is(&world.evm(0, &["upgrade"]), "anchored", "");
    world.anvil.mine(1);
    assert_is(&world.evm(0, &["upgrade"]), "confirmed", "");
    assert_eq!((world.paid(), world.count("transactions")), (1, 2), "the deployment, and this one");
}

#[test]
fn a_stuck_transaction_is_outbid_within_the_ceiling_and_either_may_be_the_one_mined() {
    for first_is_mined in [false, true] {
        let world = Layered::new();
        world.leave_unmined();
        let first: Vec<u8> =
            world.db().query_row("SELECT raw FROM transactions WHERE id = 2", [], |row| row.get(0)).unwrap();
        world.json(0, &["evm", "network", "polygon", "--fee-ceiling", "33"]);
        assert_is(&world.evm(0, &["upgrade", "--pace", "0"]), "anchored", "fee ceiling of 33 gwei");
        world.json(0, &["evm", "network", "polygon", "--fee-ceiling", "100"]);
        assert_eq!(world.evm(0, &["upgrade", "--pace", "0"])["facts"].as_array().unwrap().len(), 2);

        if first_is_mined {
            world.anvil.call("anvil_dropAllTransactions", json!([]));
            world.anvil.call("eth_sendRawTransaction", json!([format!("0x{}", hex::encode(first))]));
        }
        world.anvil.mine(1);
        let mined = world.evm(0, &["upgrade"])["facts"][0]["value"].take();
        assert_eq!(
            world.count(&format!(
                "transactions WHERE hash = '{}' AND id = {}",
                mined.as_str().unwrap(),
                3 - u8::from(first_is_mined)
            )),
            1
        );
        assert_eq!(world.paid(), 1);
    }
}

#[test]
fn when_another_transaction_takes_the_nonce_for_good_it_is_signed_anew() {
    let world = Layered::new();
    world.leave_unmined();
    world.anvil.call("anvil_dropAllTransactions", json!([]));
    world.as_the_wallet(json!({ "to": world.wallet }));
    world.anvil.mine(1);
    assert_is(&world.evm(0, &["upgrade"]), "anchored", "nonce was used");
    world.anvil.call("evm_setAutomine", json!([true]));
    world.anvil.mine(2);
    world.evm(0, &["upgrade"]);
    assert_is(&world.evm(0, &["upgrade"]), "confirmed", "");
    assert_eq!((world.paid(), world.logs().len()), (2, 1));
}

#[test]
fn a_reverted_transaction_fails_once_that_is_final_and_waits_for_a_person() {
    let world = Layered::new();
    world.leave_unmined();
    world.pause_at_once();
    world.anvil.mine(1);
    assert_is(&world.evm(0, &["upgrade"]), "anchored", "reverted, in a block that is not final");
    world.anvil.mine(2);
    assert_is(&world.evm(3, &["upgrade"]), "failed", "reverted");
    world.anvil.call("evm_setAutomine", json!([true]));
    world.as_the_wallet(json!({ "to": world.contract, "data": UNPAUSE }));
    assert_is(&world.evm(3, &["anchor"]), "failed", "reverted");
    assert_is(&world.evm(0, &["reanchor"]), "confirmed", "");
}

#[test]
fn a_revert_that_a_reorganisation_undoes_is_not_paid_for_again() {
    let world = Layered::new();
    let snapshot = world.anvil.call("evm_snapshot", json!([]));
    world.leave_unmined();
    world.pause_at_once();
    world.anvil.mine(1);
    world.evm(0, &["upgrade"]);
    world.anvil.call("evm_revert", json!([snapshot]));
    world.evm(0, &["upgrade"]);
    world.anvil.mine(3);
    assert_eq!((&world.evm(0, &["upgrade"])["trusted"], world.paid()), (&json!(true), 1));
}

#[test]
fn nothing_is_sent_while_it_could_only_fail_or_cost_too_much() {
    let world = Layered::new();
    world.anvil.set_balance(&world.wallet, 0);
    assert_is(&world.evm(3, &["anchor"]), "pending", "does not hold enough");
    world.anvil.set_balance(&world.wallet, 1);

    world.as_the_wallet(json!({ "to": world.contract, "data": PAUSE }));
    assert_is(&world.evm(3, &["anchor"]), "pending", "paused");
    assert!(world.json(0, &["evm"])["quote"]["warnings"][0].as_str().unwrap().contains("paused"));
    world.as_the_wallet(json!({ "to": world.contract, "data": UNPAUSE }));

    world.json(0, &["evm", "network", "polygon", "--fee-ceiling", "29"]);
    assert_is(&world.evm(3, &["anchor"]), "pending", "fee ceiling");
    world.json(0, &["evm", "network", "polygon", "--fee-ceiling", "100"]);
    let elsewhere = Anvil::start(80002, &[]);
    world.json(3, &["anchor", "--rpc", &elsewhere.url]);
    assert_is(&world.newest("evm"), "pending", "not on Polygon");
    assert_eq!((world.count("payments"), world.logs().len()), (1, 0));
    assert_is(&world.evm(0, &["anchor"]), "confirmed", "");
}

#[test]
fn a_wallet_that_the_owner_has_not_authorised_is_told_so() {
    let (world, stranger) = (Layered::new(), Desk::new());
    stranger.json(0, &["evm", "network", "polygon", "--rpc", &world.anvil.url]);
    world.anvil.set_balance(stranger.json(0, &["evm", "wallet"])["wallet"].as_str().unwrap(), 1);
    stranger.json(0, &["evm", "contract", &world.contract]);
    stranger.json(3, &["anchor", "--strategy", "evm-only"]);
    assert_is(&stranger.newest("evm"), "failed", "not authorised");
}

#[test]
fn a_test_network_is_labelled_and_gives_no_time_unless_it_is_trusted() {
    let world = Layered::on(80002, "universal");
    world.evm(0, &["anchor"]);
    world.anvil.mine(2);
    let anchor = world.evm(0, &["upgrade"]);
    assert_eq!(
        [&anchor["testnet"], &anchor["trusted"], &anchor["name"]],
        [&json!(true), &json!(false), &json!("Polygon Amoy (test network)")]
    );
    world.json(3, &["export", "--out", "b.zip"]);
    let verify = ["verify-bundle", "b.zip", "--rpc", &world.anvil.url];
    assert!(world.json(3, &verify)["summary"].as_str().unwrap().contains("test network"));
    world.json(0, &[&verify[..], &["--trust-chain", "80002"]].concat());
}

#[test]
fn only_the_finalized_block_gives_the_time_whatever_the_contract_or_the_bundle_says() {
    let world = Layered::on(137, "record");
    // Logs the digest with a time of 1, and answers every call with that time too.
    let liar = "0x60016000526001602052336004357f".to_owned() + &"ab".repeat(32) + "60206000a360606000f3";
    world.anvil.call("anvil_setCode", json!([world.contract, liar]));
    world.evm(0, &["anchor"]);
    assert!(world.logs()[0]["data"].as_str().unwrap().ends_with("001"));
    let verify = |code| world.json(code, &["verify-bundle", "b.zip", "--rpc", &world.anvil.url]);
    world.json(3, &["export", "--out", "b.zip"]);
    assert!(verify(3)["summary"].as_str().unwrap().contains("not final"));

    world.anvil.mine(2);
    let real = world.unzip("b.zip");
    let name = real.keys().find(|name| name.contains("evm-")).unwrap();
    let forge = |change: &dyn Fn(&mut Value)| {
        let (mut files, mut receipt) = (real.clone(), serde_json::from_slice(&real[name]).unwrap());
        change(&mut receipt);
        files.insert(name.clone(), receipt.to_string().into());
        sign_manifest(&mut files, &real_seed(&world).into(), |_| {});
        world.zip("b.zip", &files);
    };
    forge(&|file| {
        (file["block"]["time"], file["receipt"]["blockNumber"]) = (json!("2001-01-01T00:00:00.000Z"), json!("0x1"))
    });
    let block_time =
        tailproof_proof::evm::quantity(&world.anvil.call("eth_getBlockByNumber", json!(["0x2", false]))["timestamp"])
            .unwrap();
    assert_eq!(verify(0)["provenAt"], json!(tailproof_proof::Time::from_seconds(block_time as i64)));
    assert_eq!(outcome(&world.json(3, &["verify-bundle", "b.zip"]), "evm"), "not_made");

    let deployment = world.anvil.call("eth_getBlockByNumber", json!(["0x1", false]))["transactions"][0].take();
    forge(&|file| file["receipt"]["transactionHash"] = deployment.clone());
    assert_eq!(verify(1)["firstBreak"]["check"], "evm", "an older transaction, for other bytes");
    forge(&|file| file["receipt"]["transactionHash"] = json!(format!("0x{}", "11".repeat(32))));
    assert_eq!(outcome(&verify(3), "evm"), "not_made", "one that the node does not have");
    forge(&|file| (file["input"], file["receipt"]["logs"]) = (json!("0x00"), json!([])));
    assert_eq!(world.json(1, &["verify-bundle", "b.zip"])["firstBreak"]["check"], "evm");
}
