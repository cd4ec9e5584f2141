//! Scans and photos, the kept copies of imported files, and whether a file is the one that was sealed.

use std::fs;
use std::path::PathBuf;

use serde_json::json;
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, counts, each, outcome, warns};
use crate::forger::sha384;

const CSV: &str = "Work orders\nRef,Tail,Work\n7,N101TP,Left tire\n8,N101TP,Oil\n";

fn kept(desk: &Desk, contents: &str) -> PathBuf {
    desk.path(&format!("workspace/files/{}/{}", &sha384(contents)[..2], sha384(contents)))
}

/// Record #3 of N101TP corrects #1 by attaching a scan.
fn with_a_scan(name: &str) -> (Desk, Authority) {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import_as(0, "orders.csv", CSV, &["--id-column", "Ref"]);
    desk.write(name, "%PDF scan");
    desk.json(0, &["record", "attach", "N101TP", "1", name]);
    desk.anchor(&authority, 0);
    (desk, authority)
}

#[test]
fn a_folder_of_documents_becomes_records_by_their_names() {
    let desk = Desk::new();
    for (name, contents) in [
        ("scans/N101TP/2026-01-05 annual.pdf", "a"),
        ("scans/N101TP/AD 2020-01-12 sign-off.PDF", "b"),
        ("scans/N101TP/copy of annual.pdf", "a"),
        ("scans/N101TP/n202tp_tire_03-04-2026.jpg", "c"),
        ("scans/IMG_20260107_0930.png", "d"),
        ("scans/empty.pdf", ""),
        ("scans/notes.txt", "e"),
        ("scans/.DS_Store", "f"),
    ] {
        desk.write(name, contents);
    }
    let import = |more: &[&str]| desk.json(3, &[&["import", "scans", "--type", "inspection"], more].concat());
    let preview = import(&["--dry-run"]);
    assert_eq!(each(&preview["records"], "subject"), json!([null, "N101TP", "N101TP", "N101TP", "N202TP"]));
    assert_eq!(each(&preview["records"], "date"), json!(["2026-01-07", "2026-01-05", null, null, null]));
    warns(&preview, "scans/notes.txt");
    assert!(!desk.path("workspace/files").exists());

    assert_eq!([counts(&import(&[])), counts(&import(&[]))], [[6, 4, 1, 0], [6, 0, 5, 0]]);
    assert_eq!(fs::read_to_string(kept(&desk, "c")).unwrap(), "c");
    let one = desk.json(0, &["import", "scans/IMG_20260107_0930.png", "--type", "form_337", "--subject", "N303TP"]);
    assert_eq!((counts(&one), outcome(&desk.json(3, &["verify"]), "attachments")), ([1, 1, 0, 0], &json!("passed")));
}

#[test]
fn attachments_travel_with_the_records_that_are_disclosed_and_no_others() {
    let (desk, authority) = with_a_scan("..\\Ünï<b>=1 con.pdf");
    desk.write("secret.jpg", "a confidential photo");
    desk.json(0, &["record", "add", "--type", "safety_report", "--subject", "N101TP", "--attach", "secret.jpg"]);
    // A changed row keeps the attachment of the record that it corrects.
    assert_eq!(counts(&desk.import_as(0, "orders.csv", CSV.replace("Left", "Right"), &[])), [2, 1, 1, 1]);
    assert_eq!(desk.json(0, &["record", "show", "N101TP", "5"])["attachments"][0]["sha384"], sha384("%PDF scan"));
    desk.anchor(&authority, 0);

    desk.trusting(&authority, 0, &["export", "--out", "b.zip", "--chain", "N101TP", "--chain", "activity"]);
    assert_eq!(outcome(&desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]), "attachments"), "passed");
    let names = Vec::from_iter(desk.unzip("b.zip").into_keys().filter(|name| name.starts_with("attachments/")));
    assert_eq!(names, [format!("attachments/{}/Uni_b__1_con.pdf", sha384("%PDF scan"))]);
}

#[test]
fn a_changed_or_lost_copy_is_noticed_and_can_be_put_back() {
    let (desk, authority) = with_a_scan("scan.pdf");
    let verify = |code| desk.trusting(&authority, code, &["verify"]);
    let put_back = || assert_eq!(desk.json(0, &["record", "attach", "N101TP", "3", "scan.pdf"])["sealed"], false);
    verify(0);

    fs::remove_file(kept(&desk, "%PDF scan")).unwrap();
    desk.trusting(&authority, 0, &["cross-check"]);
    assert_eq!(desk.json(0, &["status"])["verdict"], "unproven");
    assert_eq!(outcome(&verify(3), "attachments"), "not_made");
    warns(&desk.trusting(&authority, 3, &["export", "--out", "b.zip"]), "lost the attachment");
    put_back();
    verify(0);

    fs::write(kept(&desk, "%PDF scan"), "%PDF scam").unwrap();
    desk.trusting(&authority, 1, &["cross-check"]);
    let first = verify(1)["firstBreak"].take();
    assert_eq!([&first["check"], &first["chain"], &first["seq"]], [&json!("attachments"), &json!(2), &json!(3)]);
    desk.json(1, &["export", "--out", "c.zip"]);
    desk.json(1, &["record", "save", "N101TP", "3", "--out", "copies"]);
    assert!(!desk.path("c.zip").exists() && !desk.path("copies/scan.pdf").exists());
    put_back();

    fs::write(kept(&desk, CSV), CSV.replace("Oil", "Gas")).unwrap();
    assert_eq!(verify(1)["firstBreak"]["chain"], 1);
    desk.json(1, &["record", "source", "N101TP", "2"]);
    fs::remove_file(kept(&desk, CSV)).unwrap();
    warns(&verify(0), "orders.csv");
    desk.import_as(0, "orders.csv", CSV, &[]);
    assert_eq!(fs::read_to_string(kept(&desk, CSV)).unwrap(), CSV);
}

#[test]
fn a_record_leads_to_its_row_and_its_files() {
    let (desk, _) = with_a_scan("scan.pdf");
    fs::remove_file(desk.path("orders.csv")).unwrap();
    let excerpt = desk.json(0, &["record", "source", "N101TP", "3"]);
    assert_eq!(
        [&excerpt["row"], &excerpt["rows"]],
        [&json!(3), &json!([[3, ["7", "N101TP", "Left tire"]], [4, ["8", "N101TP", "Oil"]]])]
    );
    desk.json(0, &["record", "save", "N101TP", "3", "--out", "copies"]);
    assert_eq!(
        ["scan.pdf", "orders.csv"].map(|name| fs::read_to_string(desk.path("copies").join(name)).unwrap()),
        ["%PDF scan", CSV]
    );

    for sheet in ["Log", "Old"] {
        desk.import_as(0, "log.ods", crate::layouts::workbook("ods"), &["--table", sheet]);
    }
    let table = |tail| desk.json(0, &["record", "source", tail, "1"])["table"].take();
    assert_eq!([table("N202TP"), table("N303TP")], ["Log", "Old"]);
}

#[test]
fn a_file_is_called_verified_only_if_its_record_holds_and_has_a_time() {
    let (desk, authority) = with_a_scan("scan.pdf");
    let check = |code, name| desk.trusting(&authority, code, &["check-file", name]);
    desk.write("renamed.pdf", "%PDF scan");
    assert_eq!([&check(0, "renamed.pdf")["sealed"][0]["seq"], &check(0, "orders.csv")["sealed"][0]["chain"]], [3, 1]);
    desk.json(3, &["check-file", "scan.pdf"]);

    desk.write("scan.pdf", "%PDF scam");
    let other = check(3, "scan.pdf");
    assert_eq!([&other["sealed"], &other["namesakes"][0]["seq"]], [&json!([]), &json!(3)]);
    desk.write("late.pdf", "%PDF late");
    desk.json(0, &["record", "attach", "N101TP", "2", "late.pdf"]);
    assert_eq!(check(3, "late.pdf")["provenAt"], json!(null));

    // Someone makes the record name their own file, and puts that in the store.
    let swap = format!("UPDATE records SET body = replace(body, '{}', '{}')", sha384("%PDF scan"), sha384("%PDF scam"));
    desk.unguarded_db().execute_batch(&swap).unwrap();
    desk.write(kept(&desk, "%PDF scam").to_str().unwrap(), "%PDF scam");
    check(1, "scan.pdf");
}
