//! What each released format stored must open whole. The files under `tests/formats` are never made again.

use std::fs;
use std::path::Path;

use tailproof_services::{Authority, Behaviour};

use crate::desk::Desk;

#[test]
fn every_released_workspace_and_bundle_opens_whole_and_can_be_added_to() {
    let formats = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../tests/formats")).unwrap();
    let formats: Vec<_> = formats.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(!formats.is_empty());
    for format in formats {
        let (desk, authority) = (Desk::copy_of(&format.join("workspace")), Authority::start(Behaviour::Honest));
        let [root, bundle, csv] =
            ["root.pem", "bundle.zip", "work-orders.csv"].map(|name| format.join(name).to_str().unwrap().to_owned());
        assert_eq!(
            desk.json(0, &["verify-bundle", &bundle, "--trust", &root, "--records"])["records"]
                .as_array()
                .unwrap()
                .len(),
            5
        );
        desk.json(0, &["accept-clock"]);
        desk.json(0, &["verify", "--trust", &root]);
        assert_eq!(desk.json(0, &["status"])["records"], 6);
        assert_eq!(desk.states(), ["verified"; 3]);
        assert_eq!(desk.json(0, &["import", &csv, "--type", "work_order"])["added"], 0);

        desk.import("inspection", "Tail,Work\nN101TP,Annual\n");
        desk.anchor(&authority, 0);
        desk.json(0, &["export", "--out", "b.zip"]);
        desk.trusting(&authority, 0, &["verify-bundle", "b.zip", "--trust", &root]);
    }
}
