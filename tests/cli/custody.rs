//! Taking custody of a vendor's ledger, and of a seller's bundle.

use serde_json::{Value, json};
use tailproof_services::{Authority, Behaviour, corpus};

use crate::browser::Browser;
use crate::desk::{Desk, each, warns};
use crate::ledgers::chain;

fn take(desk: &Desk, code: i32, ledger: &Value, flags: &[&str]) -> Value {
    desk.write("ledger.json", ledger.to_string());
    desk.json(code, &[&["take-custody", "ledger.json"], flags].concat())
}

fn counts(taken: &Value) -> [&Value; 3] {
    ["records", "added", "duplicates"].map(|member| &taken[member])
}

fn field(record: &Value, name: &str) -> Value {
    record["fields"]
        .as_array()
        .unwrap()
        .iter()
        .find(|field| field["name"] == name)
        .map_or(Value::Null, |field| field["value"].clone())
}

#[test]
fn a_longer_export_adds_only_what_is_new_and_one_that_differs_raises_an_alert() {
    let (desk, first) = (Desk::new(), chain(&["Oil", "Tire"]));
    assert_eq!(counts(&take(&desk, 0, &first, &["--dry-run"])), [2, 2, 0]);
    assert_eq!(counts(&take(&desk, 0, &first, &[])), [2, 2, 0]);
    let record = desk.json(0, &["record", "show", "N101TP", "3"]);
    assert_eq!(
        [&field(&record, "Original hash"), &record["row"]["type"], &record["row"]["date"]],
        [&first["records"][1]["recordHash"], &json!("work_order"), &json!("2026-01-02")]
    );
    desk.json(0, &["record", "save", "N101TP", "1", "--out", "kept"]);
    assert_eq!(std::fs::read_to_string(desk.path("kept/ledger.json")).unwrap(), first.to_string());

    desk.write("longer.json", chain(&["Oil", "Tire", "Brake"]).to_string());
    assert_eq!(counts(&desk.json(0, &["import", "longer.json"])), [3, 1, 2]);
    warns(&take(&desk, 0, &first, &[]), "cut short");
    let before = desk.chains();

    let rewritten = chain(&["Oil", "Nothing found", "Brake", "Wash"]);
    let mut edited = chain(&["Oil", "Tire", "Brake", "Wash"]);
    edited["records"][0]["data"]["description"] = json!("Nothing found");
    assert_eq!(
        take(&desk, 1, &rewritten, &["--dry-run"])["differences"][0],
        "Its record #1 is not the one that was sealed as #3 of N101TP."
    );
    assert!(desk.workspace().alerts().unwrap().is_empty());
    take(&desk, 1, &rewritten, &[]);
    take(&desk, 1, &edited, &["--keep-both"]);
    assert_eq!((desk.chains(), desk.workspace().alerts().unwrap().len()), (before, 2));
    assert!(desk.json(0, &["status"])["attention"][0]["detail"].as_str().unwrap().contains("ledger.json differs"));
    assert_eq!(counts(&take(&desk, 0, &rewritten, &["--keep-both"])), [4, 3, 1]);
    assert_eq!(desk.json(3, &["verify"])["firstBreak"], json!(null));
}

#[test]
fn each_format_is_taken_once_and_its_rewrites_are_noticed() {
    let (Some(all), desk, authority) = (corpus("ledgers"), Desk::new(), Authority::start(Behaviour::Honest)) else {
        return;
    };
    let take = |code, file: &str, flags: &[&str]| {
        desk.json(code, &[&["take-custody", all.join(file).to_str().unwrap()], flags].concat())
    };
    take(1, "firsttry/bad-edited.jsonl", &[]);
    assert!(desk.chains().is_empty());
    for (shorter, longer, duplicates) in [
        ("vorion/blind-tail-cut.json", "vorion/valid-simple.json", 8),
        ("firsttry/blind-tail-cut.jsonl", "firsttry/valid-plain.jsonl", 8),
        ("airindex/valid-proof-middle.json", "airindex/valid-batch-mutable-changed.json", 1),
    ] {
        take(0, shorter, &["--subject", "N202TP"]);
        let taken = take(0, longer, &[]);
        assert_eq!([&taken["duplicates"], &taken["chains"]], [&json!(duplicates), &json!(["N202TP"])], "{longer}");
    }
    // With no keys given, this one holds by itself.
    take(1, "vorion/bad-rehashed-no-key.json", &[]);
    take(0, "vorion/valid-lone-surrogate.json", &[]);
    take(0, "vorion/valid-awkward.json", &[]);
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "b.zip", "--chain", "N202TP", "--chain", "company"]);
    let report = desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]);
    assert_eq!(each(&report["chains"], "withheld"), json!([0, 0, 0]));
    Browser::start().agrees(&json!({ "file": desk.path("b.zip"), "trust": [authority.root] }), &report);
}

#[test]
fn a_sellers_bundle_keeps_its_corrections_documents_and_proven_times() {
    let (seller, buyer, authority) = (Desk::new(), Desk::new(), Authority::start(Behaviour::Honest));
    let bundle = buyer.path("seller.zip").to_str().unwrap().to_owned();
    let hand_over = || {
        let proven_at = seller.anchor(&authority, 0)["anchoredAt"].take();
        seller.json(0, &["export", "--out", &bundle]);
        (proven_at, buyer.trusting(&authority, 0, &["take-custody", &bundle]))
    };
    seller.json(0, &["aircraft", "add", "N101TP", "--model", "208B"]);
    seller.import("work_order", "Tail,Work\nN101TP,Oil\nN101TP,Tire\n");
    seller.import("safety_report", "Tail,Work\nN101TP,Bird\n");
    seller.write("scan.pdf", "scan");
    seller.json(0, &["record", "attach", "N101TP", "2", "scan.pdf"]);
    let (proven_at, taken) = hand_over();
    assert_eq!(
        (counts(&taken), &taken["withheld"], &taken["verdict"]),
        ([&json!(4), &json!(3), &json!(0)], &json!(1), &json!("verified"))
    );
    let record = buyer.json(0, &["record", "show", "N101TP", "4"]);
    assert_eq!([&record["row"]["supersedes"], &field(&record, "Original proven time")], [&json!(3), &proven_at]);
    assert!(record["summary"].as_str().unwrap().contains("its original showed that it existed by"));
    assert_eq!(buyer.json(0, &["status"])["chains"][0]["detail"], "208B");

    seller.json(0, &["record", "void", "N101TP", "1", "--reason", "Wrong aircraft"]);
    assert_eq!(counts(&hand_over().1), [5, 1, 3]);
    assert_eq!(buyer.json(0, &["record", "show", "N101TP", "2"])["row"]["supersededBy"], 6);
    seller.refuses(&["take-custody", &bundle], &["own bundle"]);
    buyer.json(0, &["record", "correct", "N101TP", "4", "--reason", "Typo", "--field", "Work=Wheel"]);
    assert_eq!(field(&buyer.json(0, &["record", "show", "N101TP", "7"]), "Original proven time"), json!(null));

    // The next reader checks the seller's bundle for themselves, out of the buyer's.
    buyer.anchor(&authority, 0);
    buyer.trusting(&authority, 0, &["verify"]);
    buyer.json(0, &["export", "--out", "b.zip"]);
    let files = buyer.unzip("b.zip");
    assert!(files.iter().any(|(name, bytes)| name.ends_with("/scan.pdf") && bytes == b"scan"));
    buyer.write("inner.zip", files.iter().find(|(name, _)| name.ends_with("/seller.zip")).unwrap().1);
    buyer.trusting(&authority, 0, &["verify-bundle", "inner.zip", "--signer", &seller.workspace().id().to_string()]);
}

#[test]
fn an_original_does_not_give_away_what_a_bundle_withholds() {
    let desk = Desk::new();
    take(&desk, 0, &chain(&["Oil", "A secret hazard"]), &[]);
    for (flags, has_original, has_secret) in [
        (&[][..], false, false),
        (&["--safety-reports"], true, true),
        (&["--safety-reports", "--to", "2026-01-01"], false, false),
        (&["--type", "work_order"], false, false),
        (&["--originals"], true, true),
    ] {
        desk.json(3, &[&["export", "--out", "b.zip"], flags].concat());
        let files = desk.unzip("b.zip");
        let tells = files.values().any(|bytes| String::from_utf8_lossy(bytes).contains("secret hazard"));
        assert_eq!(
            (files.keys().any(|name| name.ends_with("/ledger.json")), tells),
            (has_original, has_secret),
            "{flags:?}"
        );
        assert_eq!(desk.json(3, &["verify-bundle", "b.zip"])["firstBreak"], json!(null));
    }
}

#[test]
fn what_no_hash_covers_cannot_change_what_is_sealed() {
    let (desk, mut ledger) = (Desk::new(), chain(&["Oil", "Crack"]));
    let mut forged = ledger.clone();
    forged["records"][1]["algorithm"] = json!("md5");
    forged["records"][1]["data"]["description"] = json!("Nothing found");
    desk.write("forged.json", forged.to_string());
    assert_eq!(desk.json(3, &["check-ledger", "forged.json"])["checked"], 1);
    desk.refuses(&["take-custody", "forged.json"], &["#1", "cannot be checked"]);

    ledger["records"][1]["recordType"] = json!("safety_report");
    take(&desk, 0, &ledger, &[]);
    warns(&desk.json(3, &["check-ledger", "ledger.json"]), "labelled");
    assert_eq!(desk.json(0, &["record", "show", "N101TP", "3"])["row"]["type"], "work_order");
}

#[test]
fn an_airframes_ledger_is_known_under_any_registration() {
    let (desk, named) = (Desk::new(), |work: &[&str], name: &str| {
        let mut ledger = chain(work);
        ledger["aircraftId"] = json!(name);
        ledger
    });
    take(&desk, 0, &chain(&["Oil", "Tire"]), &[]);
    take(&desk, 1, &named(&["Wash", "Tire"], "n101tp"), &[]);
    desk.json(0, &["aircraft", "rename", "N101TP", "N456CD"]);
    assert_eq!(counts(&take(&desk, 0, &named(&["Oil", "Tire", "Brake"], "N-456CD"), &[])), [3, 1, 2]);
    take(&desk, 1, &named(&["Wash"], "N456CD"), &[]);
}

#[test]
fn a_ledger_on_two_chains_is_said_to_be_so_and_leaks_neither() {
    let desk = Desk::new();
    take(&desk, 0, &chain(&["A secret"]), &[]);
    warns(&take(&desk, 0, &chain(&["A secret", "Tire"]), &["--subject", "N777ZZ"]), "on N101TP already");
    desk.json(3, &["export", "--out", "b.zip", "--chain", "N777ZZ"]);
    assert!(!desk.unzip("b.zip").values().any(|bytes| String::from_utf8_lossy(bytes).contains("A secret")));
    desk.write("ledger.json", chain(&["A secret", "Tire", "Brake"]).to_string());
    desk.refuses(&["take-custody", "ledger.json"], &["N101TP and N777ZZ", "subject"]);
}

#[test]
fn records_that_come_by_two_routes_are_sealed_once_and_on_their_own_airframe() {
    let [seller, broker, buyer] = [(); 3].map(|()| Desk::new());
    let hand = |from: &Desk, to: &Desk| {
        from.json(3, &["export", "--out", to.path("theirs.zip").to_str().unwrap(), "--chain", "N101TP"]);
        to.json(0, &["take-custody", "theirs.zip"])
    };
    seller.json(0, &["aircraft", "add", "N101TP", "--serial", "SELLER-1"]);
    seller.import("work_order", "Tail,Work\nN101TP,Oil\nN101TP,Tire\n");
    buyer.json(0, &["aircraft", "add", "N101TP", "--serial", "MINE-9"]);
    buyer.json(0, &["aircraft", "rename", "N101TP", "N200BB"]);
    hand(&seller, &broker);
    assert_eq!(hand(&broker, &buyer)["chains"], json!(["N101TP"]));
    assert_eq!(counts(&hand(&seller, &buyer)), [2, 0, 2]);
    assert_eq!(counts(&hand(&buyer, &seller)), [2, 0, 2]);
}
