//! Other systems' ledgers: the corpus, and the witnesses that it has no case for.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tailproof_proof::ots::Proof;
use tailproof_services::{Anvil, cheap_header, corpus};

use crate::corpus::cases;
use crate::desk::{Desk, outcome, warns};
use crate::forger::sha384;

/// A PlaneConnection chain of N101TP, with one record for each piece of work.
pub(crate) fn chain(work: &[&str]) -> Value {
    let mut previous = Value::Null;
    let record = |(seq, work): (usize, &&str)| {
        let kind = if work.contains("hazard") { "safety_report" } else { "work_order" };
        let data = json!({ "date": format!("2026-01-{:02}", seq + 1), "description": work, "type": kind });
        let hash = sha384(previous.as_str().map_or(data.to_string(), |previous| format!("{previous}:{data}")));
        let previous = std::mem::replace(&mut previous, json!(hash));
        json!({ "chainSequence": seq, "previousHash": previous, "recordHash": hash, "algorithm": "sha2-384", "data": data })
    };
    json!({ "aircraftId": "N101TP", "records": Vec::from_iter(work.iter().enumerate().map(record)) })
}

/// Such a chain of two, with an anchor of its last record alone, whose hash is therefore the root.
fn anchored(layer: impl FnOnce(&str) -> Value) -> String {
    let mut ledger = chain(&["Oil", "Tire"]);
    let root = ledger["records"][1]["recordHash"].as_str().unwrap().to_owned();
    ledger["anchors"] = json!([{ "merkleRoot": root, "fromSequence": 1, "toSequence": 1, "layers": [layer(&root)] }]);
    ledger.to_string()
}

#[test]
fn every_ledger_of_the_corpus_gets_its_verdict_and_its_first_break() {
    let (Some(all), desk) = (corpus("ledgers"), Desk::empty()) else { return };
    let mut wrong = Vec::new();
    for folder in ["planeconnection", "airindex", "firsttry", "vorion"].map(|name| all.join(name)) {
        for case in cases(&folder) {
            let path = |member: &str| case[member].as_str().map(|name| folder.join(name).to_str().unwrap().to_owned());
            let (file, keys, root) = (path("file").unwrap(), path("keys"), path("tsa_root"));
            let given =
                keys.iter().flat_map(|keys| ["--keys", keys]).chain(root.iter().flat_map(|root| ["--trust", root]));
            let ran = desk.run(&Vec::from_iter(["check-ledger", "--json", &file].into_iter().chain(given)));
            let report: Value = serde_json::from_str(&ran.out).unwrap();

            let theirs = &case["package"]["signatures"];
            let is_only_unsigned = ["unsigned", "unknown-signer", "stripped"].iter().any(|words| file.contains(words));
            let is_vouched_for = root.is_some() || (keys.is_some() && theirs["totalEvents"] != 0);
            let code = match case["valid"] == true {
                true if is_vouched_for => 0,
                false if !is_only_unsigned => 1,
                _ => 3,
            };
            let own = &report["signatures"];
            let counts = [&own["valid"], &own["unsigned"]] == [&theirs["validCount"], &theirs["unsignedCount"]];
            let reading = case["reading"].as_object().into_iter().flatten();
            let is_read_so = case["valid"] == false
                || reading.into_iter().all(|(point, choice)| report["reading"][point] == *choice);
            let is_right = (ran.code, &report["firstBreak"]["position"], &report["format"])
                == (code, &case["first_break"], &case["format"]);
            if !(is_right && counts && is_read_so && report["reading"]["chain"] == case["chain_mode"]) {
                wrong.push(format!("{file}: {} {} {} {own}", ran.code, report["summary"], report["reading"]));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_a_format_cannot_show_is_said_of_the_file_that_has_it() {
    let (Some(all), desk) = (corpus("ledgers"), Desk::empty()) else { return };
    for (plain, doubtful, words) in [
        ("vorion/valid-simple.json", "vorion/blind-proto-member.json", "__proto__"),
        ("vorion/valid-simple.json", "vorion/blind-duplicate-key.json", "twice"),
        ("vorion/valid-simple.json", "vorion/blind-big-integer.json", "more digits"),
        ("vorion/valid-simple.json", "vorion/blind-sha3-removed.json", "no SHA3-256"),
        ("firsttry/valid-plain.jsonl", "firsttry/blind-null-added.jsonl", "null member"),
        ("firsttry/valid-plain.jsonl", "firsttry/blind-15th-digit.jsonl", "14 digits"),
        ("firsttry/valid-plain.jsonl", "firsttry/blind-nonce-reused.jsonl", "nonce of an earlier"),
        ("airindex/valid-proof-middle.json", "airindex/blind-proof-index.json", "stated place"),
        ("planeconnection/valid-nested.json", "planeconnection/alt-canon-replacer-list.json", "Nested data"),
    ] {
        let says = |file| {
            desk.json(3, &["check-ledger", all.join(file).to_str().unwrap()])["warnings"].to_string().contains(words)
        };
        assert_eq!([plain, doubtful].map(says), [false, true], "{doubtful}");
    }
    let stamped = all.join("planeconnection/valid-timestamped.json");
    warns(&desk.json(3, &["check-ledger", stamped.to_str().unwrap()]), "rewritten");
}

#[test]
fn a_ledger_is_read_however_it_was_saved_and_anything_else_gets_the_list_of_formats() {
    let (desk, ledger) = (Desk::empty(), chain(&["Öl", "Tire"]));
    let utf16 = Vec::from_iter(format!("\u{feff}{ledger:#}").encode_utf16().flat_map(u16::to_le_bytes));
    let lines = format!("{}\r\n\r\n{}\r\n", ledger["records"][0], ledger["records"][1]);
    for bytes in [format!("\u{feff}{ledger}").into(), utf16, lines.into(), ledger["records"].to_string().into()] {
        desk.write("saved.txt", bytes);
        assert_eq!(desk.json(3, &["check-ledger", "saved.txt"])["checked"], 2);
    }
    let cut = ledger.to_string()[..150].to_owned();
    for text in [
        "",
        "Tail,Work\nN101TP,Oil\n",
        "{}",
        r#"[{"id":1}]"#,
        "null",
        &cut,
        &"[".repeat(100_000),
        &("[".repeat(99) + &"]".repeat(99)),
    ] {
        desk.write("other.json", text);
        desk.refuses(
            &["check-ledger", "other.json"],
            &["other.json", "PlaneConnection", "AirIndex", "FirstTry", "Vorion"],
        );
    }
    desk.zip("other.zip", &[("a.txt".to_owned(), vec![1])].into());
    desk.refuses(&["check-ledger", "other.zip"], &["FirstTry", "verify-bundle"]);
    desk.write(
        "keys.json",
        json!([{ "owner": "weak", "publicKey": STANDARD.encode([&[1][..], &[0; 31]].concat()) }]).to_string(),
    );
    desk.refuses(&["check-ledger", "saved.txt", "--keys", "keys.json"], &["keys.json", "not a sound"]);
}

#[test]
fn a_bitcoin_proof_of_the_root_counts_with_its_header() {
    let desk = Desk::empty();
    // A calendar's reply that is at once an attestation by block 1.
    let proof =
        |of: &str| Proof::begin(of.as_bytes(), &[0; 16], b"\0\x05\x88\x96\x0d\x73\xd7\x19\x01\x01\x01").unwrap();
    let mut header = String::new();
    let layer = |proof: Proof| json!({ "layer": "ots", "success": true, "proof": STANDARD.encode(proof.to_bytes()) });
    desk.write(
        "good.json",
        anchored(|root| {
            header = format!("1:{}", hex::encode(cheap_header(&proof(root).attestations()[0].message, 1_700_000_000)));
            layer(proof(root))
        }),
    );
    assert_eq!(outcome(&desk.json(3, &["check-ledger", "good.json"]), "ots"), "not_made");
    let report = desk.json(0, &["check-ledger", "good.json", "--header", &header, "--records"]);
    assert_eq!([&report["provenAt"], &report["records"][0]["provenAt"]], ["2023-11-14T22:13:20.000Z"; 2]);
    let good = std::fs::read_to_string(desk.path("good.json")).unwrap();
    desk.write("dodged.json", good.replacen("sha2-384", "md9", 1).replace("Oil", "Nothing"));
    let dodged = desk.json(3, &["check-ledger", "dodged.json", "--header", &header, "--records"]);
    assert_eq!(dodged["records"][0]["provenAt"], json!(null), "an unknown hash must not borrow the time");
    desk.write("borrowed.json", anchored(|_| layer(proof("another root"))));
    assert_eq!(desk.json(1, &["check-ledger", "borrowed.json", "--header", &header])["firstBreak"]["check"], "ots");
    desk.write("garbled.json", anchored(|_| json!({ "layer": "rfc3161", "token": "not a token" })));
    assert_eq!(outcome(&desk.json(3, &["check-ledger", "garbled.json"]), "rfc3161"), "not_made");
}

#[test]
fn a_root_in_a_record_anchor_is_dated_by_its_earliest_event() {
    let (desk, anvil) = (Desk::empty(), Anvil::start(137, &[]));
    let from = anvil.call("eth_accounts", json!([]))[0].take();
    let send = |to: &Value, data: String| {
        let hash = anvil.call("eth_sendTransaction", json!([{ "from": from, "to": to, "data": data }]));
        anvil.mine(3);
        anvil.call("eth_getTransactionReceipt", json!([hash]))
    };
    let code = include_str!("../../src-tauri/crates/anchor/contracts/RecordAnchor.bin");
    let contract = send(&Value::Null, format!("0x{}", code.trim()))["contractAddress"].take();
    let root = chain(&["Oil", "Tire"])["records"][1]["recordHash"].take();
    let anchor = |digest: &str| send(&contract, format!("0xeecdf927{}", &digest[..64]));
    let check = |code, named: &Value, flags: &[&str]| {
        desk.write("l.json", anchored(|_| json!({ "layer": "evm", "chainId": 137, "contractAddress": contract, "txHash": named["transactionHash"] })));
        desk.json(code, &[&["check-ledger", "l.json"], flags].concat())
    };
    let rpc = ["--rpc", &anvil.url];
    check(3, &anchor(&hex::encode(Sha256::digest("something else"))), &rpc);

    let first = anchor(root.as_str().unwrap());
    anvil.call("evm_increaseTime", json!([86_400]));
    let again = anchor(root.as_str().unwrap());
    check(3, &again, &[]);
    let detail = check(0, &again, &rpc)["anchors"][0]["detail"].take();
    assert!(detail.as_str().unwrap().contains(first["transactionHash"].as_str().unwrap()), "{detail}");
    desk.write("l.json", anchored(|_| json!({ "layer": "ots", "success": false })));
    desk.json(0, &["check-ledger", "l.json", "--rpc", &anvil.url]);
}

#[test]
fn sound_records_do_not_lend_their_verdict_to_others_beside_them() {
    let (Some(all), desk) = (corpus("ledgers"), Desk::empty()) else { return };
    let read = |name: &str| serde_json::from_slice::<Value>(&std::fs::read(all.join(name)).unwrap()).unwrap();
    let with = |mut ledger: Value, name: &str, value: Value| {
        ledger[name] = value;
        desk.write("l.json", ledger.to_string());
    };
    with(
        read("airindex/valid-proof-middle.json"),
        "records",
        json!([{ "table": "WirePost", "row": { "id": "forged" } }]),
    );
    desk.refuses(&["check-ledger", "l.json"], &["two ledgers"]);
    with(chain(&["Oil"]), "events", read("vorion/valid-simple.json"));
    desk.refuses(&["check-ledger", "l.json"], &["two ledgers", "PlaneConnection and Vorion"]);
    with(chain(&["Oil"]), "signOffs", json!([{ "by": "nobody" }]));
    warns(&desk.json(3, &["check-ledger", "l.json"]), "Nothing under \"signOffs\"");
}

#[test]
fn the_readings_that_javascript_gives_are_no_alarm() {
    let (desk, hash) = (Desk::empty(), |text: String| hex::encode(Sha256::digest(text)));
    // Each is what is in the file, and what the vendor's program would hash.
    for (member, hashed) in [
        (r#"{"10":1,"9":2}"#, r#"{"9":2,"10":1}"#),
        ("[0.30000000000000004,0.00005]", "[0.3,0.00005]"),
        ("177000000000005", "177000000000010"),
    ] {
        let record = |member| format!(r#""nonce":"AA==","records":[{member}],"timestamp":"2026-01-01T00:00:00Z"}}"#);
        let link = hash(format!("{}{{{}AA==2026-01-01T00:00:00Z", hash(String::new()), record(hashed)));
        desk.write("l.jsonl", format!(r#"{{"hash":"{link}",{}"#, record(member)));
        assert_eq!(desk.json(3, &["check-ledger", "l.jsonl"])["checked"], 1, "{member}");
    }
    let leaf = hash(r#"T:{"9":2,"10":1,"id":"a"}"#.to_owned());
    let proof = json!({ "table": "T", "record": { "10": 1, "9": 2, "id": "a" }, "leaf": { "hash": leaf }, "merklePath": [], "anchor": { "merkleRoot": leaf, "recordCount": 1 } });
    desk.write("l.json", proof.to_string());
    assert_eq!(desk.json(3, &["check-ledger", "l.json"])["reading"]["canon"], "recursive-js-order");

    let mut ledger = chain(&["Oil"]);
    ledger["records"][0].as_object_mut().unwrap().remove("previousHash");
    let root = sha384(ledger["records"][0]["recordHash"].as_str().unwrap().repeat(2));
    ledger["anchors"] = json!([{ "merkleRoot": root, "algorithm": "sha2-256", "fromSequence": 0, "toSequence": 0 }]);
    desk.write("l.json", ledger.to_string().replace("\"aircraftId\"", "\"lost\":7e-999,\"aircraftId\""));
    warns(&desk.json(3, &["check-ledger", "l.json"]), "7e-999");
}
