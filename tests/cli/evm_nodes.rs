//! EVM nodes that forget, word things their own way, or serve another chain.

use serde_json::json;
use tailproof_services::{Anvil, Behaviour};

use crate::evm::assert_is;
use crate::layers::Layered;

impl Layered {
    fn answer(&self, method: &'static str, reply: &'static str) {
        self.anvil.behave(Behaviour::On(method, Behaviour::Says(reply).into()));
    }

    fn forget_receipts(&self) {
        self.answer("eth_getTransactionReceipt", r#"{"result":null}"#);
    }

    fn move_to_amoy(&self) -> Anvil {
        let amoy = Anvil::start(80002, &[]);
        amoy.set_balance(&self.wallet, 1);
        self.json(0, &["evm", "network", "amoy", "--rpc", &amoy.url]);
        self.json(0, &["evm", "deploy"]);
        amoy
    }
}

#[test]
fn a_receipt_that_the_node_has_forgotten_is_kept_and_becomes_final_by_its_block() {
    let world = Layered::new();
    let first = world.evm(0, &["anchor"]);
    world.forget_receipts();
    assert_is(&world.evm(0, &["upgrade"]), "confirmed", "not final");
    world.anvil.mine(2);
    let last = world.evm(0, &["upgrade"]);
    assert_eq!(
        (&last["facts"], &last["trusted"], world.count("payments WHERE open")),
        (&first["facts"], &json!(true), 0)
    );
}

#[test]
fn a_stored_receipt_that_is_moved_to_an_older_block_gives_no_time() {
    let world = Layered::new();
    world.evm(0, &["anchor"]);
    world.anvil.mine(2);
    let [older, own] = ["0x1", "0x2"].map(|number| world.anvil.call("eth_getBlockByNumber", json!([number, false])));
    let sql = r#"UPDATE evidence SET bytes = CAST(replace(replace(CAST(bytes AS TEXT), ?, ?),
                 '"blockNumber":"0x2"', '"blockNumber":"0x1"') AS BLOB)"#;
    world.unguarded_db().execute(sql, [own["hash"].as_str(), older["hash"].as_str()]).unwrap();
    world.forget_receipts();
    let anchor = world.evm(0, &["upgrade"]);
    assert_eq!([&anchor["trusted"], &anchor["time"]], [&json!(false), &json!(null)]);
}

#[test]
fn a_receipt_that_was_never_seen_blocks_nothing_and_only_a_person_pays_again() {
    let world = Layered::new();
    world.leave_unmined();
    world.anvil.mine(3);
    world.anvil.call("evm_setAutomine", json!([true]));
    // No node knows this hash, as none knows a pruned one.
    world.db().execute("UPDATE transactions SET hash = '0x' || hex(randomblob(32))", []).unwrap();
    (0..5).for_each(|_| assert_is(&world.evm(3, &["upgrade"]), "anchored", "no receipt for it"));
    assert_eq!(world.paid(), 1);

    assert_is(&world.evm(0, &["reanchor"]), "confirmed", "");
    world.import("work_order", "Tail,Work\nN101TP,More\n");
    assert_is(&world.evm(0, &["anchor"]), "confirmed", "");
    assert_eq!(world.paid(), 3);
}

#[test]
fn a_low_offer_is_raised_however_the_node_answers_it() {
    for (method, reply, code) in [
        ("eth_sendRawTransaction", r#"{"error":{"message":"transaction gas price below minimum"}}"#, 3),
        ("eth_maxPriorityFeePerGas", r#"{"result":"0x1000000000"}"#, 0),
    ] {
        let world = Layered::new();
        world.leave_unmined();
        world.anvil.call("anvil_dropAllTransactions", json!([]));
        world.answer(method, reply);
        assert_eq!(world.evm(code, &["upgrade", "--pace", "0"])["facts"].as_array().unwrap().len(), 2, "{method}");
        world.anvil.behave(Behaviour::Honest);
        world.evm(0, &["upgrade"]);
        world.anvil.mine(1);
        assert_is(&world.evm(0, &["upgrade"]), "confirmed", "");
        assert_eq!(world.paid(), 1);
    }
}

#[test]
fn an_anchor_on_a_network_that_was_given_up_is_followed_and_still_gives_its_time() {
    let world = Layered::new();
    world.evm(0, &["anchor"]);
    world.anvil.mine(2);
    let amoy = world.move_to_amoy();
    let stranded = world.json(3, &["upgrade", "--rpc", &amoy.url])["anchors"][0].take();
    assert_is(&stranded, "confirmed", "not on Polygon");
    assert_eq!(world.json(0, &["upgrade", "--rpc", &amoy.url, "--rpc", &world.anvil.url])["waiting"], 0);

    world.json(0, &["anchor", "--rpc", &amoy.url]);
    world.json(0, &["verify", "--rpc", &world.anvil.url]);
    world.json(3, &["verify"]);
    assert!(world.json(0, &["status"])["attention"].to_string().contains("last check could not confirm"));
}

#[test]
fn a_receipt_that_is_planted_in_the_database_gets_no_further_than_anchored() {
    let world = Layered::new();
    world.json(3, &["anchor", "--rpc", "http://127.0.0.1:0/"]);
    let note = world.workspace().newest_checkpoint().unwrap().unwrap();
    let input = format!("0x{}", hex::encode(tailproof_proof::evm::digest_of(note.text().as_bytes())));
    let receipt = json!({ "chainId": 137, "transaction": format!("0x{}", "11".repeat(32)), "input": input });
    world.db().execute("INSERT INTO evidence VALUES (1, 1, ?, '')", [receipt.to_string().as_bytes()]).unwrap();
    world.db().execute("UPDATE anchors SET evidence = 1, state = 'verified', next_at = NULL", []).unwrap();
    world.json(3, &["verify", "--rpc", &world.anvil.url]);
    assert_eq!(world.states()[2], "anchored");
}
