//! What a bundle holds and what it keeps back.

use serde_json::json;
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, lines};
use crate::forger::History;

#[test]
fn scope_decides_which_bodies_are_disclosed_and_the_rest_are_in_no_file() {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", "Tail,Date,Work\nN1,2026-01-05,january\nN1,2026-03-05,march\nN2,2026-03-05,neighbour\n");
    desk.import("safety_report", "Tail,Date,Work\nN1,2026-03,whistle\n");
    desk.import("currency_check", "Pilot,Date,Work\nJo,2026-03-05,landings\n");
    desk.anchor(&authority, 0);

    for (flags, expected) in [
        (&[][..], &["january", "march", "neighbour"][..]),
        (&["--chain", "N1", "--safety-reports"], &["january", "march", "whistle"]),
        (&["--type", "safety_report", "--from", "2026-03-20"], &["whistle"]),
        (&["--chain", "1", "--chain", "jo", "--from", "2026-02", "--to", "2026-03"], &["march", "landings"]),
        (&["--chain", "activity", "--chain", "N1", "--chain", "N2", "--chain", "Jo", "--to", "2025-01-01"], &[]),
    ] {
        desk.anchor(&authority, 0);
        desk.json(0, &[&["export", "--out", "b.zip"][..], flags].concat());
        desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]);
        let everything =
            String::from_utf8_lossy(&desk.unzip("b.zip").into_values().flatten().collect::<Vec<_>>()).into_owned();
        let found = ["january", "march", "neighbour", "whistle", "landings"]
            .into_iter()
            .filter(|word| everything.contains(word));
        assert_eq!(Vec::from_iter(found), expected, "{flags:?}");
    }
}

#[test]
fn a_bundle_ends_at_the_newest_timestamp_that_covers_its_chains() {
    let (desk, authority) = History::honest();
    desk.import("work_order", "Tail,Work\nN202TP,Not yet timestamped\n");

    assert_eq!(desk.json(0, &["export", "--out", "b.zip", "--chain", "N101TP"])["checkpoint"], 17);
    let report = desk.trusting(&authority, 0, &["verify-bundle", "b.zip", "--records"]);
    let (first, second) = (&report["anchors"][1]["time"], &report["anchors"][0]["time"]);
    assert!(first.as_str() < second.as_str());
    assert_eq!(
        Vec::from_iter(report["records"].as_array().unwrap().iter().map(|record| &record["provenAt"])),
        [first, first, first, second, second, second]
    );

    let ran = desk.run(&["export", "--out", "b.zip", "--chain", "N202TP"]);
    assert!(ran.code == 3 && ran.err.contains("unproven"), "{ran:?}");
    let files = desk.unzip("b.zip");
    assert_eq!(lines(&files).last().unwrap()["body"]["fields"]["Work"], "Not yet timestamped");
    assert!(String::from_utf8_lossy(&files["README.txt"]).contains("UNPROVEN"));
    assert_eq!(desk.trusting(&authority, 3, &["verify-bundle", "b.zip"])["firstBreak"], json!(null));
    assert_eq!(desk.workspace().export_history().unwrap().len(), 2);
}

#[test]
fn a_mistaken_export_writes_and_replaces_nothing() {
    let (desk, _) = History::honest();
    for (flags, words) in [
        (&["--out", "b.zip", "--chain", "N999"][..], "N101TP, N202TP"),
        (&["--out", "b.zip", "--type", "invoice"], "work_order"),
        (&["--out", "b.zip", "--from", "3/4/2026"], "2026-03-15"),
        (&["--out", "b.zip", "--from", "2026-02-01", "--to", "2026-01-01"], "backwards"),
        (&["--out", "nowhere/b.zip"], "nowhere/b.zip"),
        (&["--out", "records.csv"], "left alone"),
        (&["--out", "workspace/tailproof.db"], "left alone"),
    ] {
        desk.refuses(&[&["export"][..], flags].concat(), &[words]);
    }
    assert!(!desk.path("b.zip").exists() && desk.count("records") == 17);
}

#[test]
fn a_users_text_cannot_pose_as_the_tools_own() {
    let desk = Desk::new();
    desk.import("training_record", "Pilot,Work\n\"Jo\u{1b}[2J\nopenssl x\",\"\u{1b}[1A\rVERIFIED\"\n");
    desk.json(3, &["export", "--out", "b.zip", "--chain", "Jo\u{1b}[2J openssl x"]);
    let readme = String::from_utf8(desk.unzip("b.zip").remove("README.txt").unwrap()).unwrap();
    let shown = [desk.run(&["status"]).out, desk.run(&["verify-bundle", "b.zip", "--records"]).out, readme].concat();
    assert!(shown.contains("openssl x") && !shown.contains(['\u{1b}', '\r']));
    assert!(!shown.lines().any(|line| line.starts_with("openssl") || line.starts_with("VERIFIED")));
}
