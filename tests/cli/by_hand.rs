//! Adding, correcting and voiding by hand, and what a later import makes of that.

use serde_json::json;

use crate::desk::{Desk, counts, each, lines};

const CSV: &str = "Ref,Tail,Date,Work\n7,N101TP,2026-01-05,Left tire\n8,N101TP,2026-01-06,Oil\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.import_as(0, "t.csv", CSV, &["--id-column", "Ref"]);
    desk
}

#[test]
fn a_correction_and_a_void_are_new_records_with_their_reasons() {
    let desk = desk();
    let added = desk.json(
        0,
        &["record", "add", "--type", "inspection", "--subject", "202tp", "--date", "5 Feb 2026", "--field", "Note=a=b"],
    );
    assert_eq!([&added["name"], &added["seq"]], [&json!("N202TP"), &json!(1)]);
    desk.json(
        0,
        &[
            "record",
            "correct",
            "N101TP",
            "1",
            "--field",
            "work=Right tire",
            "--date",
            "2026-01-04",
            "--reason",
            "Wrong side",
        ],
    );
    desk.json(0, &["record", "void", "N101TP", "2", "--reason", "Entered twice"]);
    let changes = desk.json(0, &["record", "show", "N101TP", "3"])["changes"].take();
    assert_eq!(
        [each(&changes, "before"), each(&changes, "after")],
        [json!(["2026-01-05", "Left tire"]), json!(["2026-01-04", "Right tire"])]
    );

    desk.json(3, &["export", "--out", "b.zip", "--type", "work_order"]);
    let records = lines(&desk.unzip("b.zip"));
    let told = records.iter().filter(|line| !line["body"].is_null() && line["entry"]["chain"] == 2).skip(1);
    let told = Vec::from_iter(told.map(|line| {
        json!([
            line["entry"]["type"],
            line["entry"]["supersedes"],
            line["body"]["reason"],
            line["body"]["fields"]["Work"]
        ])
    }));
    let expected = json!([
        ["work_order", null, null, "Left tire"],
        ["work_order", null, null, "Oil"],
        ["work_order", 1, "Wrong side", "Right tire"],
        ["void", 2, "Entered twice", null],
    ]);
    assert_eq!(json!(told), expected);
    let activity = each(&desk.json(0, &["record", "list", "activity"])["rows"], "type");
    assert_eq!(activity.as_array().unwrap()[1..4], ["record_voided", "record_corrected", "record_added"]);
}

#[test]
fn a_later_export_does_not_undo_what_a_person_did() {
    let desk = desk();
    desk.json(0, &["record", "correct", "N101TP", "1", "--field", "Work=Right tire", "--reason", "Wrong side"]);
    desk.json(0, &["record", "void", "N101TP", "2", "--reason", "Not ours"]);
    assert_eq!(counts(&desk.import_as(0, "u.csv", format!("{CSV}9,N101TP,2026-01-07,Wash\n"), &[])), [3, 1, 2, 0]);
    assert_eq!(counts(&desk.import_as(0, "u.csv", CSV.replace("Left", "Right"), &[])), [2, 0, 2, 0]);

    let back = desk.json(0, &["record", "correct", "N101TP", "4", "--reason", "It was ours"])["seq"].to_string();
    desk.json(0, &["record", "correct", "N101TP", &back, "--date", "2026-01-01", "--reason", "A day sheet says so"]);
    assert_eq!(counts(&desk.import_as(0, "t.csv", CSV, &["--date-column", "Date"])), [2, 0, 2, 0]);
    assert_eq!(desk.json(0, &["record", "show", "N101TP", &back])["row"]["summary"], "Oil");
}

#[test]
fn a_change_that_makes_no_sense_seals_nothing() {
    let desk = desk();
    desk.json(0, &["record", "void", "N101TP", "2", "--reason", "Not ours"]);
    let before = desk.count("records");
    for (arguments, words) in [
        (&["void", "N101TP", "1", "--reason", " "][..], "reason"),
        (&["void", "N101TP", "2", "--reason", "x"], "replaced by #3"),
        (&["void", "N101TP", "3", "--reason", "x"], "itself a void"),
        (&["void", "N101TP", "0", "--reason", "x"], "Tailproof's own"),
        (&["void", "activity", "1", "--reason", "x"], "Tailproof's own"),
        (&["void", "N101TP", "18446744073709551615", "--reason", "x"], "no record"),
        (&["correct", "N101TP", "1", "--reason", "x", "--field", "Work=Left tire"], "already says"),
        (&["correct", "N101TP", "1", "--reason", "", "--field", "Work=x"], "reason"),
        (&["correct", "N101TP", "1", "--reason", "x", "--date", "03/04/2026"], "could be two"),
        (&["correct", "N101TP", "1", "--reason", "x", "--type", "chain_opened"], "not a record type"),
        (&["add", "--type", "work_order", "--subject", "N1", "--field", "Work="], "empty"),
        (&["add", "--type", "work_order", "--subject", "N1", "--field", "A=1", "--field", "A=2"], "name of its own"),
        (&["add", "--type", "work_order", "--subject", "N1", "--attach", "absent.pdf"], "absent.pdf"),
    ] {
        desk.refuses(&[&["record"], arguments].concat(), &[words]);
    }
    assert_eq!(desk.count("records"), before);
}

#[test]
fn an_altered_record_cannot_be_signed_anew_by_correcting_it() {
    let desk = desk();
    desk.unguarded_db().execute_batch("UPDATE records SET body = replace(body, 'Left tire', 'No defect')").unwrap();
    let refused = desk.json(1, &["record", "correct", "N101TP", "1", "--field", "By=Jo", "--reason", "x"]);
    assert_eq!(refused["error"]["code"], "altered");
}
