//! The database: its guards, its derived tables, and two programs using it at once.

use std::fs;

use serde_json::json;
use tailproof_ledger::view::TimelineOrder;
use tailproof_proof::report::Integrity;

use crate::desk::Desk;
use crate::forger::History;

#[test]
fn triggers_refuse_every_way_of_changing_evidence() {
    let (desk, _) = History::honest();
    for (table, column) in [("records", "body"), ("checkpoints", "note"), ("evidence", "support")] {
        for sql in [
            format!("UPDATE {table} SET {column} = ''"),
            format!("DELETE FROM {table}"),
            format!("INSERT OR REPLACE INTO {table} SELECT * FROM {table}"),
        ] {
            assert!(desk.db().execute(&sql, []).unwrap_err().to_string().contains("can only be added to"), "{sql}");
        }
    }
}

#[test]
fn editing_what_the_screens_list_by_is_an_alteration() {
    let (honest, authority) = History::honest();
    for (sql, chain, seq) in [
        ("UPDATE records SET date = '1999-01-01' WHERE chain = 2 AND seq = 2", json!(2), json!(2)),
        ("UPDATE records SET type = 'flight_log' WHERE chain = 2 AND seq = 2", json!(2), json!(2)),
        ("UPDATE records SET supersedes = 1 WHERE chain = 2 AND seq = 2", json!(2), json!(2)),
        ("UPDATE records SET chain = 1, seq = 99 WHERE chain = 3 AND seq = 2", json!(3), json!(2)),
        ("UPDATE records SET seq = -1 WHERE chain = 3 AND seq = 2", json!(3), json!(2)),
        ("UPDATE records SET idx = -5 WHERE chain = 2 AND seq = 0", json!(2), json!(0)),
        ("UPDATE records SET hash = x'00' WHERE chain = 2 AND seq = 2", json!(2), json!(2)),
        ("UPDATE records SET body = CAST(x'ff' AS TEXT) WHERE chain = 2 AND seq = 2", json!(2), json!(2)),
        ("UPDATE chains SET length = 4 WHERE chain = 2", json!(2), json!(4)),
        ("UPDATE chains SET name = 'N999ZZ' WHERE chain = 2", json!(2), json!(null)),
        ("UPDATE chains SET kind = 'activity' WHERE chain = 2", json!(2), json!(null)),
        ("DELETE FROM chains WHERE chain = 2", json!(null), json!(null)),
        ("UPDATE heads SET length = 1 WHERE chain = 2", json!(null), json!(null)),
        ("UPDATE tree SET hashes = substr(hashes, 1, 48) WHERE idx = 7", json!(null), json!(null)),
        ("UPDATE anchors SET time = '2020-01-01T00:00:00.000Z'", json!(null), json!(null)),
        ("INSERT INTO settings VALUES ('anchoring', '{}')", json!(null), json!(null)),
        ("DELETE FROM evidence WHERE id = 1", json!(null), json!(null)),
        ("DELETE FROM checkpoints WHERE size = 11", json!(null), json!(null)),
        ("UPDATE checkpoints SET note = 'x' WHERE size = 17", json!(null), json!(null)),
    ] {
        let desk = Desk::copy_of(&honest.path("workspace"));
        assert!(desk.unguarded_db().execute(sql, []).unwrap() > 0, "{sql}");
        let report = desk.trusting(&authority, 1, &["verify"]);
        assert_eq!(
            [&report["firstBreak"]["chain"], &report["firstBreak"]["seq"]],
            [&chain, &seq],
            "{sql}: {}",
            report["summary"]
        );
        assert_eq!(desk.json(0, &["status"])["verdict"], "altered", "{sql}");
    }
}

#[test]
fn a_changed_record_shows_at_once_and_is_never_exported() {
    let (desk, authority) = History::honest();
    let edit =
        |from, to| desk.unguarded_db().execute("UPDATE records SET body = replace(body, ?, ?)", [from, to]).unwrap();
    edit("Work order 2", "Work order X");

    let rows = desk.workspace().timeline(2, TimelineOrder::Sealed, 0, 100).unwrap().rows;
    let marks: Vec<_> = rows.iter().rev().map(|row| row.integrity).take(4).collect();
    assert_eq!(marks, [Integrity::Intact, Integrity::Intact, Integrity::Break, Integrity::AfterBreak]);
    assert_eq!(desk.workspace().record(2, 2).unwrap().first_break.unwrap().seq, Some(2));
    assert!(
        desk.json(1, &["export", "--out", "bundle.zip"])["error"]["message"]
            .as_str()
            .unwrap()
            .contains("N101TP, record #2")
    );
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3, "only the data folder, the workspace and the CSV");

    desk.trusting(&authority, 1, &["verify", "--chain", "n101tp"]);
    desk.trusting(&authority, 0, &["verify", "--chain", "N202TP"]);
    assert_eq!(desk.json(0, &["status"])["verdict"], "altered", "a sound chain does not clear the alarm");
    edit("Work order X", "Work order 2");
    desk.trusting(&authority, 0, &["verify"]);
    assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["verified"], 11);
}

#[test]
fn nothing_is_signed_on_top_of_a_cut_log() {
    let (honest, _) = History::honest();
    for sql in [
        "DELETE FROM records WHERE chain = 2 AND seq = 6",
        "DELETE FROM records WHERE idx > 14; DELETE FROM tree WHERE idx > 14",
    ] {
        let desk = Desk::copy_of(&honest.path("workspace"));
        desk.unguarded_db().execute_batch(sql).unwrap();
        let before = desk.count("records");
        desk.write("more.csv", "Tail,Work\nN101TP,More\n");
        assert_eq!(desk.json(1, &["import", "more.csv", "--type", "work_order"])["error"]["code"], "altered");
        assert_eq!(desk.count("records"), before);
    }
}

#[test]
fn an_older_copy_is_noticed_and_going_on_from_it_is_sealed() {
    let (desk, authority) = History::honest();
    let older = fs::read(desk.path("workspace/tailproof.db")).unwrap();
    desk.import("work_order", "Tail,Work\nN101TP,Soon lost\n");
    desk.anchor(&authority, 0);
    desk.write("workspace/tailproof.db", older);

    assert!(desk.trusting(&authority, 3, &["verify"])["summary"].as_str().unwrap().contains("older copy"));
    desk.refuses(&["import", "records.csv", "--type", "work_order"], &["older copy", "accept-older-copy"]);
    assert_eq!([0, 1].map(|_| desk.json(0, &["accept-older-copy"])["sealed"].clone()), [true, false]);
    assert_eq!(desk.json(0, &["import", "records.csv", "--type", "work_order"])["added"], 1);
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "bundle.zip"]);
    let report = desk.trusting(&authority, 0, &["verify-bundle", "bundle.zip"]);
    assert!(report["warnings"][0].as_str().unwrap().contains("older copy"));
}

#[test]
fn opening_never_creates_and_creating_never_replaces() {
    let desk = Desk::empty();
    assert_eq!(desk.refuses(&["status"], &["no workspace", "tailproof init"]), "no_workspace");
    assert!(!desk.path("workspace").exists());

    let desk = Desk::new();
    let id = desk.workspace().id();
    assert_eq!(desk.refuses(&["init", "--operator", "Other", "--key-store", "file"], &["already"]), "workspace_exists");
    assert_eq!(desk.workspace().id(), id);
}

#[test]
fn a_newer_or_foreign_database_is_refused_untouched() {
    let desk = Desk::new();
    desk.write("records.csv", "Tail,Work\nN1,x\n");
    for (pragma, words) in [("user_version = 999", "newer version"), ("application_id = 0", "not a Tailproof database")]
    {
        desk.db().execute_batch(&format!("PRAGMA {pragma}")).unwrap();
        let before = fs::read(desk.path("workspace/tailproof.db")).unwrap();
        desk.refuses(&["import", "records.csv", "--type", "work_order"], &[words]);
        assert!(fs::read(desk.path("workspace/tailproof.db")).unwrap() == before);
    }
    desk.write("workspace/tailproof.db", "not a database, though long enough to have a header".repeat(9));
    desk.refuses(&["verify"], &["not a database", "backup"]);
}

#[test]
fn programs_that_write_at_once_never_fork_a_chain() {
    let (desk, authority) = History::honest();
    std::thread::scope(|scope| {
        for file in ["a.csv", "b.csv"] {
            desk.write(
                file,
                format!("Tail,Work\n{}", (0..600).map(|n| format!("N101TP,{file} {n}\n")).collect::<String>()),
            );
            let (desk, authority) = (&desk, &authority);
            let work = move || (desk.json(0, &["import", file, "--type", "work_order"]), desk.anchor(authority, 0));
            scope.spawn(work);
            scope.spawn(work);
        }
    });
    desk.trusting(&authority, 0, &["verify"]);
    assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["verified"], 11 + 1200);
}
