//! What each released format stored must open whole. The files under `tests/formats` are never made again.

use serde_json::json;
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, copy_folder, each, project};

/// With the files of a format, and its root trusted.
fn desk_of(format: u32) -> Desk {
    let desk = Desk::empty();
    copy_folder(&project(&format!("tests/formats/{format}")), &desk.path(""));
    desk.json(0, &["me", "--trust-root", "root.pem"]);
    desk
}

fn goes_on(desk: &Desk) {
    let authority = Authority::start(Behaviour::Honest);
    desk.json(0, &["accept-clock"]);
    assert_eq!(desk.json(0, &["import", "work-orders.csv", "--type", "work_order"])["added"], 0);
    desk.import("inspection", "Tail,Work\nN101TP,Annual\n");
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "b.zip"]);
    desk.trusting(&authority, 0, &["verify-bundle", "b.zip", "--since", "bundle.zip"]);
}

#[test]
fn format_1_opens_whole_with_all_three_layers() {
    let desk = desk_of(1);
    assert_eq!(desk.json(0, &["verify-bundle", "bundle.zip", "--records"])["records"].as_array().unwrap().len(), 5);
    let mut later = desk_of(1);
    later.shift_clock(3650 * 86_400);
    later.json(0, &["verify"]);
    assert_eq!(
        (later.states(), &later.json(0, &["status"])["records"]),
        (["expired", "verified", "verified"].map(String::from).into(), &json!(6))
    );
    goes_on(&desk);
}

#[test]
fn format_2_opens_whole_with_its_documents_custody_keys_and_backups() {
    let whole = |desk: &Desk| {
        desk.json(0, &["verify"]);
        assert_eq!(desk.chains(), ["N101TP 7", "N456CD 2"]);
        assert_eq!(each(&desk.json(0, &["key"])["keys"], "state"), json!(["retired", "signing"]));
        assert_eq!(desk.json(0, &["take-custody", "ledger.json", "--dry-run"])["duplicates"], 2);
        desk.json(0, &["record", "save", "N101TP", "3", "--out", "kept"]);
        assert_eq!(std::fs::read(desk.path("kept/scan.pdf")).unwrap(), b"scan");
        goes_on(desk);
    };
    whole(&desk_of(2));

    let desk = desk_of(2);
    std::fs::remove_dir_all(desk.path("workspace")).unwrap();
    desk.json(0, &["restore", "--from", "backup.zip"]);
    let files = desk.path("workspace").read_dir().unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension() == Some("age".as_ref())).for_each(|path| std::fs::remove_file(path).unwrap());
    desk.json(0, &["key", "restore", "--from", "keys.age", "--key-store", "file"]);
    whole(&desk);
}
