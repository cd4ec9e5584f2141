//! Rotating, retiring, revoking, backing up and losing keys.

use std::fs;

use serde_json::json;
use tailproof_ledger::ProblemCode;
use tailproof_services::{Authority, Behaviour, Keyring};

use crate::browser::Browser;
use crate::desk::{Desk, PASSPHRASE, each, warns};

fn with_keyring(keyring: &Keyring) -> Desk {
    let mut desk = Desk::empty();
    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", keyring.bus.clone());
    desk.json(0, &["init", "--operator", "Example Air"]);
    desk
}

fn work(desk: &Desk, what: &str) {
    assert_eq!(desk.import("work_order", &format!("Tail,Work\nN101TP,{what}\n"))["added"], 1);
}

#[test]
fn what_each_key_signed_still_verifies() {
    let (keyring, authority) = (Keyring::start(), Authority::start(Behaviour::Honest));
    let desk = with_keyring(&keyring);
    let fingerprint = desk.json(0, &["key"])["fingerprint"].take();
    for (step, states) in [
        (&["rotate", "--name", "Second"][..], json!(["retired", "signing"])),
        (&["create", "--name", "Third"], json!(["retired", "signing", "spare"])),
        (&["use", "third"], json!(["retired", "spare", "signing"])),
        (&["retire", "Second"], json!(["retired", "retired", "signing"])),
        (&["revoke", "Third", "--reason", "Laptop stolen"], json!(["retired", "retired", "revoked", "signing"])),
    ] {
        work(&desk, step[0]);
        desk.anchor(&authority, 0);
        let after = desk.json(0, &[&["key"], step].concat());
        assert_eq!((each(&after["keys"], "state"), &after["fingerprint"]), (states, &fingerprint), "{step:?}");
    }
    work(&desk, "last");
    desk.refuses(&["key", "retire", "Key 4"], &["the key that signs"]);
    desk.refuses(&["key", "use", "Second"], &["no longer"]);
    desk.refuses(&["key", "recover", "--reason", "A whim"], &["not lost"]);

    desk.anchor(&authority, 0);
    desk.trusting(&authority, 0, &["verify"]);
    desk.json(0, &["export", "--out", "b.zip"]);
    let signer = fingerprint.as_str().unwrap();
    let report = desk.trusting(&authority, 0, &["verify-bundle", "b.zip", "--signer", signer]);
    warns(&report, "was revoked");
    Browser::start()
        .agrees(&json!({ "file": desk.path("b.zip"), "trust": [authority.root], "signers": [signer] }), &report);
    desk.json(0, &["key", "fingerprint", "--compare", &signer.to_uppercase()]);
    desk.json(3, &["key", "fingerprint", "--compare", &"0".repeat(32)]);
}

#[test]
fn a_key_that_another_program_has_retired_seals_nothing() {
    let desk = Desk::new();
    let workspace = desk.workspace();
    let stale = workspace.unlock(Some(&PASSPHRASE.to_owned().into())).unwrap();
    desk.json(0, &["key", "rotate"]);
    assert_eq!(workspace.allow_anchoring(&stale).unwrap_err().code, ProblemCode::KeyMissing);
    workspace.allow_anchoring(&workspace.successor_of(&stale).unwrap().unwrap()).unwrap();
    assert_eq!(desk.json(3, &["verify"])["firstBreak"], json!(null));
}

#[test]
fn a_backup_brings_the_keys_to_another_computer() {
    let keyring = Keyring::start();
    let mut old = with_keyring(&keyring);
    old.env.insert("TAILPROOF_BACKUP_PASSPHRASE", "a backup's own words".into());
    old.json(0, &["key", "backup", "--out", "stale.age"]);
    old.json(0, &["key", "rotate"]);
    assert_eq!(old.json(0, &["key"])["keys"][1]["backedUpAt"], json!(null));
    assert!(old.json(0, &["key", "backup", "--out", "keys.age"])["keys"][1]["backedUpAt"].is_string());
    old.refuses(&["key", "backup", "--out", "keys.age"], &["left alone"]);

    let mut new = Desk::copy_of(&old.path("workspace"));
    let restore = |name| {
        ["key".to_owned(), "restore".into(), "--key-store=file".into(), format!("--from={}", old.path(name).display())]
    };
    let (stale, good) = (restore("stale.age"), restore("keys.age"));
    let [stale, good] = [&stale, &good].map(|words| words.each_ref().map(String::as_str));
    assert_eq!(new.refuses(&good, &["passphrase"]), "wrong_passphrase");
    new.env.insert("TAILPROOF_BACKUP_PASSPHRASE", "a backup's own words".into());
    new.refuses(&stale, &["before the last change of keys"]);
    new.json(0, &["init", "--operator", "Other", "--key-store", "file", "--workspace", "other"]);
    new.refuses(&[&good[..], &["--workspace", "other"]].concat(), &["is for the workspace"]);
    new.json(0, &good);
    work(&new, "Tire");
    assert_eq!(new.json(3, &["verify"])["firstBreak"], json!(null));
}

#[test]
fn a_key_that_replaces_a_lost_one_counts_only_for_those_who_name_it() {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    work(&desk, "Before");
    let first = desk.workspace().id().to_string();
    fs::remove_file(desk.path(&format!("workspace/key-{first}.age"))).unwrap();
    let keys = desk.json(0, &["key", "recover", "--reason", "Disk failed"])["keys"].take();
    assert_eq!((each(&keys, "state"), each(&keys, "endorsed")), (json!(["revoked", "signing"]), json!([true, false])));
    let second = keys[1]["fingerprint"].as_str().unwrap();
    work(&desk, "After");
    desk.anchor(&authority, 0);

    desk.trusting(&authority, 3, &["verify"]);
    desk.json(0, &["me", "--trust-key", second, "--trust-root", authority.root.to_str().unwrap()]);
    desk.json(0, &["verify"]);
    desk.json(0, &["export", "--out", "b.zip"]);
    desk.json(3, &["verify-bundle", "b.zip", "--signer", &first]);
    desk.json(0, &["verify-bundle", "b.zip", "--signer", &first, "--signer", second]);

    let root = desk.json(0, &["me"])["roots"][0]["fingerprint"].take();
    desk.json(0, &["me", "--distrust", root.as_str().unwrap()]);
    desk.json(3, &["verify"]);
}
