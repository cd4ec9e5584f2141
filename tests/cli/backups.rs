//! Backups, a damaged database, a wrong clock, and the wrong kind of folder.

use std::fs;

use serde_json::{Value, json};

use crate::desk::{Desk, each, lines, warns};
use crate::forger::History;

const DAY: i64 = 86_400;

fn attention(desk: &Desk) -> String {
    each(&desk.json(0, &["status"])["attention"], "title").to_string()
}

#[test]
fn a_backup_brings_back_the_records_the_files_and_the_key() {
    let ((desk, authority), elsewhere) = (History::honest(), Desk::empty());
    desk.write("scan.pdf", "scan");
    desk.json(0, &["record", "attach", "N101TP", "1", "scan.pdf"]);
    let root = desk.anchor(&authority, 0)["root"].take();
    assert!(desk.run(&["status"]).out.contains("Last backup  None"));
    desk.json(0, &["backup", "--out", elsewhere.path("b.zip").to_str().unwrap()]);
    assert!(desk.json(0, &["status"])["lastBackup"].is_string());

    assert_eq!(elsewhere.trusting(&authority, 0, &["restore", "--from", "b.zip"])["verdict"], "verified");
    assert_eq!(elsewhere.anchor(&authority, 0)["root"], root);
    elsewhere.write("scan.pdf", "scan");
    elsewhere.trusting(&authority, 0, &["check-file", "scan.pdf"]);
    elsewhere.import("work_order", "Tail,Work\nN101TP,Afterwards\n");
    assert_eq!(elsewhere.refuses(&["restore", "--from", "b.zip"], &["already"]), "workspace_exists");
    elsewhere.refuses(&["restore", "--from", "b.zip", "--workspace", "."], &["not empty"]);
}

#[test]
fn a_backup_that_is_behind_is_noticed_and_never_replaces_one_that_has_more() {
    let (mut desk, authority) = History::honest();
    desk.json(0, &["backup", "--out", "old.zip"]);
    desk.import("work_order", "Tail,Work\nN101TP,Later\n");
    desk.anchor(&authority, 0);
    desk.json(0, &["backup", "--out", "new.zip"]);
    desk.refuses(&["backup", "--out", "records.csv"], &["left alone"]);

    desk.env.insert("TAILPROOF_WORKSPACE", "again".to_owned());
    warns(&desk.json(0, &["restore", "--from", "old.zip"]), "older copy");
    assert_eq!(desk.refuses(&["import", "records.csv", "--type", "work_order"], &[]), "older_history");
    desk.refuses(&["backup", "--out", "new.zip"], &["left alone"]);
}

#[test]
fn nothing_altered_is_backed_up_or_restored() {
    let (desk, _) = History::honest();
    desk.json(0, &["backup", "--out", "b.zip"]);
    let (good, whole) = (desk.unzip("b.zip"), fs::read(desk.path("b.zip")).unwrap());
    desk.unguarded_db().execute("UPDATE records SET body = replace(body, 'order 2', 'order X')", []).unwrap();
    desk.json(1, &["backup", "--out", "b.zip"]);
    assert!(fs::read(desk.path("b.zip")).unwrap() == whole);

    let forged = |name: &str, bytes: Vec<u8>, is_listed: bool| {
        let (mut files, mut listing) = (good.clone(), serde_json::from_slice::<Value>(&good["backup.json"]).unwrap());
        if is_listed {
            listing["files"][name] = json!(crate::forger::sha384(&bytes));
        }
        files.extend([("backup.json".to_owned(), listing.to_string().into()), (name.to_owned(), bytes)]);
        desk.zip("forged.zip", &files);
        ["restore", "--from", "forged.zip", "--workspace", "again"]
    };
    let altered = fs::read(desk.path("workspace/tailproof.db")).unwrap();
    desk.refuses(&forged("tailproof.db", altered.clone(), false), &["damaged"]);
    desk.json(1, &forged("tailproof.db", altered, true));
    desk.refuses(&forged(".bashrc", vec![], true), &[".bashrc"]);
    assert_eq!(
        desk.refuses(&forged("backup.json", br#"{"format":"tailproof-backup","v":2}"#.into(), false), &[]),
        "newer_format"
    );
    assert_eq!(fs::read_dir(desk.path("again")).unwrap().count(), 0);
}

#[test]
fn a_schedule_keeps_the_newest_eight_and_a_lapse_is_pointed_out() {
    let mut desk = Desk::new();
    desk.write("shelf/notes.txt", "mine");
    desk.refuses(&["backup", "--schedule", "workspace"], &["outside the workspace"]);
    desk.json(0, &["backup", "--schedule", "shelf", "--every", "2"]);
    let is_made = |desk: &Desk| !desk.json(0, &["backup", "--if-due"])["file"].is_null();
    for day in 0..19 {
        desk.shift_clock(day * (DAY + 60));
        desk.import("work_order", &format!("Tail,Work\nN101TP,Day {day}\n"));
        assert_eq!(is_made(&desk), day % 2 == 0, "day {day}");
    }
    assert_eq!(fs::read_dir(desk.path("shelf")).unwrap().count(), 8 + 1);
    desk.shift_clock(30 * DAY);
    assert!(!is_made(&desk), "there is nothing new");
    desk.import("work_order", "Tail,Work\nN101TP,Last\n");
    let is_overdue = [38, 40].map(|day| {
        desk.shift_clock(day * DAY);
        attention(&desk).contains("backup is overdue")
    });
    assert_eq!(is_overdue, [false, true]);
}

#[test]
fn a_damaged_database_is_read_only_and_its_good_records_are_salvaged() {
    let desk = Desk::new();
    desk.import(
        "work_order",
        &format!("Tail,Work\n{}", String::from_iter((0..300).map(|n| format!("N101TP,Order {n}.\n")))),
    );
    let (total, good) = (desk.count("records"), fs::read(desk.path("workspace/tailproof.db")).unwrap());
    let mut bytes = good.clone();
    let page = bytes.windows(10).position(|text| text == b"Order 150.").unwrap() / 4096 * 4096;
    bytes[page..page + 4096].fill(7);
    desk.write("workspace/tailproof.db", &bytes);

    assert_eq!(desk.json(1, &["verify"])["firstBreak"]["check"], "store");
    assert!(desk.json(1, &["import", "records.csv", "--type", "inspection"]).to_string().contains("reading only"));
    assert_eq!(desk.json(0, &["status"])["verdict"], "altered");
    assert_eq!(desk.json(1, &["record", "show", "N101TP", "3"])["fields"][1]["value"], "Order 2.");
    let found = desk.json(3, &["salvage", "--out", "s.zip"]);
    let [first, last] = [0, 1].map(|end| found["lost"][0][end].as_u64().unwrap());
    let (files, lost) = (desk.unzip("s.zip"), last - first + 1);
    assert!(lost <= 8 && lines(&files).len() as u64 == total - lost, "{found}");
    assert!(files.keys().any(|name| name.ends_with("/records.csv")));
    assert!(fs::read(desk.path("workspace/tailproof.db")).unwrap() == bytes, "the damaged copy is left as it is");

    desk.write("workspace/tailproof.db", &good[..page]);
    assert!(desk.json(3, &["salvage", "--out", "cut.zip"])["records"].as_u64().unwrap() > 100);
    desk.write("workspace/tailproof.db", good);
    desk.json(3, &["verify"]);
    desk.import("inspection", "Tail,Work\nN101TP,Annual\n");
}

#[test]
fn a_clock_that_jumps_is_confirmed_first_and_one_that_goes_back_is_reported() {
    let (mut desk, words) =
        (Desk::new(), ["record", "add", "--type", "work_order", "--subject", "N101TP", "--field", "Work=Oil"]);
    desk.shift_clock(170 * DAY);
    desk.json(0, &words);
    desk.shift_clock(400 * DAY);
    assert_eq!(desk.refuses(&words, &["230 days", "accept-clock"]), "clock_jumped");
    desk.json(0, &["accept-clock"]);
    desk.json(0, &words);

    desk.shift_clock(0);
    assert!(desk.run(&words).err.contains("Set the clock"));
    assert!(attention(&desk).contains("gone back"));
    assert_eq!((&desk.json(3, &["verify"])["firstBreak"], desk.chains()), (&Value::Null, vec!["N101TP 3".to_owned()]));
}

#[test]
fn a_workspace_in_a_synced_folder_gets_a_warning() {
    let desk = Desk::new();
    assert_eq!(desk.run(&["status"]).err, "");
    fs::rename(desk.path("workspace"), desk.path("Dropbox")).unwrap();
    let ran = desk.run(&["status", "--workspace", "Dropbox"]);
    assert!((ran.err + &ran.out).contains("synced to the cloud"));
}

#[test]
fn a_lost_file_is_named_and_costs_no_backup_that_has_it() {
    for lost in ["files", "key"] {
        let desk = Desk::new();
        desk.write("scan.pdf", "scan");
        desk.json(0, &["import", "scan.pdf", "--type", "work_order", "--subject", "N101TP"]);
        desk.json(0, &["backup", "--out", "b.zip"]);
        assert_eq!(desk.json(0, &["salvage", "--out", "whole.zip"])["whole"], true);
        let path = desk
            .path("workspace")
            .read_dir()
            .unwrap()
            .map(|file| file.unwrap())
            .find(|file| file.file_name().to_str().unwrap().starts_with(lost));
        fs::rename(path.unwrap().path(), desk.path("gone")).unwrap();
        desk.refuses(&["backup", "--out", "b.zip"], &["left alone"]);
        fs::File::create(desk.path(".tailproof-killed.partial")).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        warns(&desk.json(3, &["backup", "--out", "c.zip"]), "missing");
        assert!(!desk.path(".tailproof-killed.partial").exists());
        if lost == "files" {
            assert_eq!(desk.json(3, &["salvage", "--out", "s.zip"])["filesLost"], json!(["scan.pdf"]));
        }
    }
}

#[test]
fn records_are_salvaged_from_their_pages_when_nothing_leads_to_them() {
    let desk = Desk::new();
    let rows = (0..120).map(|n| format!("N101TP,{}\n", format!("Order {n}.").repeat(n * n / 8 + 1)));
    desk.import("work_order", &format!("Tail,Work\n{}", String::from_iter(rows)));
    let (total, mut bytes) = (desk.count("records"), fs::read(desk.path("workspace/tailproof.db")).unwrap());
    bytes[..4096].fill(0);
    desk.write("workspace/tailproof.db", bytes);
    let found = desk.json(3, &["salvage", "--out", "s.zip"]);
    assert_eq!([&found["records"], &found["unlinked"]], [total, 0]);
}
