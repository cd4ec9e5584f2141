//! Where the key is kept, and where it never is.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use tailproof_services::{Authority, Behaviour, Keyring};

use crate::desk::{Desk, copy_folder};
use crate::forger::real_seed;

const CSV: &str = "Tail,Work\nN101TP,Tire\n";
const IMPORT: &[&str] = &["import", "records.csv", "--type", "work_order"];

#[test]
fn with_no_keyring_it_says_so_and_offers_the_file() {
    let desk = Desk::empty();
    assert_eq!(
        desk.refuses(&["init", "--operator", "Example Air"], &["No OS keyring", "--key-store file"]),
        "no_keyring"
    );
    assert!(!desk.path("workspace").exists(), "a passphrase in the environment is no reason to fall back");
}

#[test]
fn the_key_file_needs_its_passphrase_and_reading_needs_nothing() {
    let (mut desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", CSV);
    desk.anchor(&authority, 0);

    desk.env.insert("TAILPROOF_PASSPHRASE", "short".into());
    assert_eq!(desk.refuses(IMPORT, &["passphrase"]), "wrong_passphrase");
    desk.refuses(&["init", "--operator", "A", "--key-store", "file", "--workspace", "other"], &["too short"]);
    desk.env.remove("TAILPROOF_PASSPHRASE");
    assert_eq!(desk.refuses(&["export", "--out", "b.zip"], &["TAILPROOF_PASSPHRASE"]), "passphrase_needed");

    fs::remove_file(desk.path(&format!("workspace/key-{}.age", desk.workspace().id()))).unwrap();
    assert_eq!(desk.refuses(IMPORT, &["key file", "backup"]), "key_missing");
    desk.trusting(&authority, 0, &["verify"]);
    assert_eq!(desk.json(0, &["status"])["records"], 1);
    assert_eq!(desk.json(0, &[IMPORT, &["--dry-run"]].concat())["duplicates"], 1);
}

#[test]
fn the_key_is_in_no_file_bundle_or_output() {
    let desk = Desk::new();
    desk.write("records.csv", CSV);
    let export = ["export", "--out", "b.zip", "--chain", "activity"];
    let ran = [
        IMPORT,
        &["key", "backup", "--out", "workspace/k.age"],
        &export,
        &["key", "--json"],
        &["status", "--json"],
        &["verify", "--json"],
    ]
    .map(|command| desk.run(command));
    let mut places = vec![format!("{ran:?}").into_bytes()];
    places.extend(desk.unzip("b.zip").into_values());
    places.extend(fs::read_dir(desk.path("workspace")).unwrap().filter_map(|file| fs::read(file.unwrap().path()).ok()));
    assert!(desk.path("workspace/k.age").exists());

    let seed = real_seed(&desk);
    for secret in
        [seed.to_vec(), hex::encode(seed).into(), STANDARD_NO_PAD.encode(seed).into(), crate::desk::PASSPHRASE.into()]
    {
        assert!(!places.iter().any(|place| place.windows(secret.len()).any(|window| window == secret)));
    }
}

#[test]
fn the_keyring_holds_the_key_and_notices_an_older_folder() {
    let (keyring, mut desk) = (Keyring::start(), Desk::empty());
    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", keyring.bus.clone());
    desk.json(0, &["init", "--operator", "Example Air"]);
    assert_eq!(
        Vec::from_iter(fs::read_dir(desk.path("workspace")).unwrap().map(|file| file.unwrap().file_name())),
        ["tailproof.db"]
    );

    copy_folder(&desk.path("workspace"), &desk.path("older"));
    desk.import("work_order", CSV);
    desk.json(3, &["export", "--out", "b.zip"]);
    assert_eq!(desk.refuses(&[IMPORT, &["--workspace", "older"]].concat(), &["older copy"]), "older_history");

    keyring.lock();
    assert_eq!(desk.refuses(IMPORT, &["locked", "Unlock"]), "keyring_locked");
    assert_eq!(
        desk.refuses(&["init", "--operator", "A", "--workspace", "other"], &["locked", "--key-store file"]),
        "keyring_locked"
    );
    assert_eq!(desk.json(3, &["verify"])["verdict"], "unproven");

    let strangers = Keyring::start();
    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", strangers.bus.clone());
    assert_eq!(desk.refuses(IMPORT, &["not in your OS keyring"]), "key_missing");
}
