//! Which columns are found and remembered, which chains rows go on, and the notes for review.

use serde_json::{Value, json};

use crate::desk::{Desk, counts, each, warns};
use crate::importing::dry_run;

fn mapping(csv: &str, flags: &[&str]) -> Value {
    Desk::empty().import_as(0, "t.csv", csv, &[flags, &["--dry-run"]].concat())["mapping"].take()
}

#[test]
fn columns_are_found_by_their_values_where_their_names_say_too_little() {
    for csv in [
        "Unit,When,What\nN101TP,5 Jan 2026,Oil\n",
        "Aircraft,Registration Number,Expires,Date\n737,101TP,2027-01-01,2026-01-05\n",
        "Aircraft,Ident,Year,Month,Day\nCessna 172,N101TP,2026,1,5\n",
        "A/C,Date (DD/MM/YYYY)\nN101TP,05/01/2026\n",
        "Tail,Date,Entered\nN101TP,05/01/2026,28/01/2026\n",
        "Kennzeichen;Datum\nN101TP;05.01.2026\n",
        "Tail,Date\nN101TP,46027\n",
    ] {
        assert_eq!(dry_run("t.csv", csv, &[])[0].as_array().unwrap()[..2], ["N101TP", "2026-01-05"], "{csv}");
    }
    assert_eq!(dry_run("t.csv", "Aircraft,Due,N\n737,2026-01-05,12\n", &[])[0][0], json!(null));
    let summary = Desk::empty().import_as(0, "t.csv", "Logbook of N101TP\nDate,Work\n2026-01-05,Oil\n", &["--dry-run"]);
    assert_eq!(
        [&summary["records"][0]["subject"], &summary["advice"]["suggestedSubject"]],
        [&json!(null), &json!("N101TP")]
    );
}

#[test]
fn an_id_is_guessed_only_when_nothing_speaks_against_it() {
    let id = |name: &str, [a, b]: [&str; 2], record_type| {
        mapping(&format!("{name},Tail,Work\n{a},N101TP,x\n{b},N101TP,y\n"), &["--type", record_type])["idColumn"].take()
    };
    assert_eq!(id("WO No", ["WO-1", "WO-2"], "work_order"), "WO No");
    assert_eq!(id("Record ID", ["5021", "5022"], "part_install"), "Record ID");
    for (name, values, record_type) in [
        ("WO No", ["WO-1", "WO-2"], "part_install"),
        ("WO No", ["WO-1", "WO-1"], "work_order"),
        ("WO No", ["WO-1", ""], "work_order"),
        ("ID", ["1", "2"], "work_order"),
        ("Flight Number", ["1736", "2151"], "flight_log"),
        ("Part No", ["A-1", "A-2"], "work_order"),
        ("Aircraft ID", ["N101TP", "N202TP"], "work_order"),
    ] {
        assert_eq!(id(name, values, record_type), json!(null), "{name} {values:?}");
    }
}

#[test]
fn a_guessed_id_corrects_only_a_record_that_the_row_resembles() {
    let desk = Desk::new();
    let import = |rows: &str, flags| desk.import_as(0, "t.csv", format!("WO,Tail,Date,Work,By\n{rows}"), flags);
    import("W1,N101TP,2026-01-05,Left tire,Jo\nW2,N101TP,2026-01-06,Oil,Jo\n", &[]);
    let changed = import("W1,N101TP,2026-01-05,Right tire,Jo\nW2,N101TP,2026-03-09,Magneto,Jo\n", &[]);
    assert_eq!(counts(&changed), [2, 2, 0, 1]);
    warns(&changed, "too unlike");
    let record = desk.json(0, &["record", "show", "N101TP", "3"]);
    assert_eq!(record["changes"], json!([{ "name": "Work", "before": "Left tire", "after": "Right tire" }]));
}

#[test]
fn a_mapping_is_remembered_for_its_layout() {
    let desk = Desk::new();
    let flags = ["--subject-column", "c2", "--date-column", "c4", "--id-column", "c1", "--date-order", "dmy"];
    desk.import_as(0, "a.csv", "c1,c2,c3,c4,c5\n1,101TP,2026-01-01,03/04/2026,x\n", &flags);
    desk.write("b.csv", "C5;C4;C3;C2;C1\ny;03/04/2026;2026-01-01;101TP;1\nz;05/04/2026;2026-01-01;101TP;2\n");
    let again = desk.json(0, &["import", "b.csv", "--dry-run"]);
    assert_eq!((counts(&again), each(&again["records"], "date")), ([2, 2, 0, 1], json!(["2026-04-03", "2026-04-05"])));
    warns(&again, "The type is work_order");

    assert_eq!(counts(&desk.json(0, &["import", "b.csv", "--id-column", ""])), [2, 2, 0, 0]);
    assert_eq!(desk.json(0, &["import", "b.csv", "--dry-run"])["mapping"]["idColumn"], json!(null));
    assert_eq!(desk.json(0, &["import", "b.csv", "--dry-run", "--type", "flight_log"])["advice"]["remembered"], false);
}

#[test]
fn a_code_page_can_be_named_and_is_remembered() {
    let (desk, csv) = (Desk::new(), b"Tail,By\nN101TP,Dvo\xf8\xe1k\n");
    let by = |flags: &[&str]| {
        desk.import_as(0, "t.csv", csv, &[flags, &["--dry-run"]].concat())["records"][0]["fields"]["By"].take()
    };
    assert_eq!([by(&[]), by(&["--encoding", "windows-1250"])], ["Dvoøák", "Dvořák"]);
    desk.import_as(0, "t.csv", csv, &["--encoding", "windows-1250"]);
    assert_eq!(by(&[]), "Dvořák");
}

#[test]
fn a_column_can_give_each_row_its_type() {
    let desk = Desk::new();
    let row = |kind| format!("{kind},N101TP,Jo Müller,2026-01-05\n");
    desk.write(
        "t.csv",
        format!("Type,Tail,Pilot,Date\n{}", ["AD", "Work Order", "training", "Squawks", "Lunch"].map(row).concat()),
    );
    let summary = desk.json(3, &["import", "t.csv", "--dry-run"]);
    assert_eq!(
        each(&summary["records"], "type"),
        json!(["ad_compliance", "work_order", "training_record", "discrepancy"])
    );
    assert_eq!(summary["records"][2]["subject"], "Jo Müller");
    let given = desk.json(0, &["import", "t.csv", "--type", "inspection", "--dry-run"]);
    assert_eq!(each(&given["records"], "type"), json!(vec!["inspection"; 5]));

    desk.json(3, &["import", "t.csv"]);
    assert_eq!(
        counts(&desk.json(0, &["import", "t.csv", "--type", "inspection", "--type-column", "type"])),
        [5, 1, 4, 0]
    );
}

#[test]
fn a_slip_in_a_name_is_pointed_out_and_can_be_put_right_for_good() {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Work\nN457AZ,a\nN101TP,b\n");
    let csv = "Tail,Work\nN475AZ,c\nN1O1TP,d\nN88QQ,e\n";
    let preview = desk.import_as(0, "t.csv", csv, &["--dry-run"]);
    let slips = json!([{ "written": "N475AZ", "known": "N457AZ", "row": 2 }, { "written": "N1O1TP", "known": "N101TP", "row": 3 }]);
    assert_eq!(preview["nearMisses"], slips);
    desk.import_as(0, "t.csv", csv, &["--same-as", "N475AZ=N457AZ", "--same-as", "n1o1tp=101TP"]);
    assert_eq!(counts(&desk.import_as(0, "t.csv", csv, &[])), [3, 0, 3, 0]);
    assert_eq!(desk.chains(), ["N101TP 2", "N457AZ 2", "N88QQ 1"]);

    desk.import("training_record", "Pilot,Course\nJo Müller,CRM\n");
    assert_eq!(
        desk.import("training_record", "Pilot,Course\n\"Muller, Jo\",Icing\n")["nearMisses"][0]["known"],
        "Jo Müller"
    );
}

#[test]
fn a_new_registration_continues_the_chain() {
    let desk = Desk::new();
    let list = |code, rows: &str| {
        counts(&desk.import_as(
            code,
            "fleet.csv",
            format!("Reg,Make,Model,Serial No\n{rows}"),
            &["--type", "fleet_list"],
        ))
    };
    let old_rows = "Tail,Date,Work\nN101TP,2026-01-05,Oil\n";
    desk.import("work_order", old_rows);
    assert_eq!(list(0, "N101TP,Cessna,208B,0123\nN202TP,Cessna,208B,0456\n"), [2, 2, 0, 1]);
    assert_eq!(list(3, "N101TP,Cessna,208B,999\nN909TP,Cessna,208-B,456\nspare,,,\n"), [3, 1, 0, 1]);
    desk.json(0, &["aircraft", "rename", "101tp", "C-GABC", "--date", "2026-02-01"]);
    desk.refuses(&["aircraft", "rename", "C-GABC", "N909TP"], &["already has a chain"]);
    desk.import(
        "work_order",
        "Tail,Date,Work\nN101TP,2026-03-01,Late entry\nCGABC,2026-01-05,Oil\nN202TP,2026-03-01,Tire\n",
    );
    assert_eq!(desk.chains(), ["C-GABC 2", "N909TP 1"]);

    // The old registration passes to another airframe. Dates now tell the two apart.
    desk.json(0, &["aircraft", "add", "N101TP", "--serial", "999"]);
    assert_eq!(counts(&desk.import("work_order", &format!("{old_rows}N101TP,2026-06-01,Paint\n"))), [2, 1, 1, 0]);
    assert_eq!(desk.chains(), ["C-GABC 2", "N101TP 1", "N909TP 1"]);
    let chain = &desk.json(0, &["status"])["chains"][0];
    assert_eq!([&chain["detail"], &chain["serial"], &chain["former"]], ["Cessna 208B", "0123", "N101TP"]);
    assert_eq!(desk.json(3, &["verify"])["firstBreak"], json!(null));
    desk.json(3, &["export", "--out", "b.zip", "--chain", "N202TP"]);
}

#[test]
fn review_notes_point_at_rows_and_stop_nothing() {
    let (desk, header) = (Desk::new(), "Tail,Date,Description,Total time,Signed by,Cert No\n");
    desk.import("inspection", &format!("{header}N101TP,2026-01-05,Annual,\"1,500.4\",Jo,123\n"));
    let rows = "N101TP,2026-02-01,Oil,1400.2,Jo,123\nN101TP,2026-03-01,Tire,1520,,\nN202TP,2199-01-01,Oil,,Jo,123\nN101TP,2026-03-01,Oil,1510,Jo,123\n";
    let summary = desk.import("work_order", &format!("{header}{rows}"));
    let notes = json!([
        "Total time runs backwards: 1400.2 on 2026-02-01 is less than 1500.4 on 2026-01-05.",
        "It has no signature and no certificate number, which 14 CFR 43.9 asks for.",
        "Its date, 2199-01-01, was in the future when it was imported.",
    ]);
    assert_eq!(
        (counts(&summary), each(&summary["notes"], "row"), &each(&summary["notes"], "note")),
        ([4, 4, 0, 0], json!([2, 3, 4]), &notes)
    );
    assert_eq!(desk.json(0, &["record", "show", "N101TP", "2"])["notes"], json!([notes[0]]));
    let logbook = desk.import("flight_log", "Tail,Date,TotalTime\nN101TP,2026-04-01,2.5\nN101TP,2026-04-02,1.1\n");
    assert_eq!(logbook["notes"], json!([]), "a pilot's total time is one flight's");
}

#[test]
fn a_column_that_only_sounds_right_is_passed_over() {
    for (csv, member, column) in [
        ("Aircraft,Tail Wheel\nN101TP,62\n", "subjectColumn", json!("Aircraft")),
        ("Aircraft,Tail Boom S/N,Registered By\nN101TP,5312,David\n", "subjectColumn", json!("Aircraft")),
        ("Tail,Last Done,Due Date\nN101TP,2024-03-01,2024-09-01\n", "dateColumn", json!("Last Done")),
        ("Tail,Part Mfg Date,Entry Date\nN101TP,2020-03-01,2024-09-01\n", "dateColumn", json!("Entry Date")),
        ("AD,Effective Date,Last C/W\n2011-10-09,2011-11-01,2024-09-01\n", "dateColumn", json!("Last C/W")),
        ("AD Number,Subject\n2011-10-09,Seat rails\n", "dateColumn", json!(null)),
        ("Tail,Ident\nN101TP,EJA507\nN202TP,EJA508\n", "idColumn", json!(null)),
    ] {
        assert_eq!(mapping(csv, &[])[member], column, "{csv}");
    }
    for csv in [
        "Full Name,Pilot Certificate\nJo Smith,ATP\n",
        "Pilot Examiner,Student\nAl Brown,Jo Smith\n",
        "First Name,Last Name,Check Pilot,Tail\nJo,Smith,Al Brown,N101TP\n",
    ] {
        let summary = Desk::empty().import_as(0, "t.csv", csv, &["--type", "training_record", "--dry-run"]);
        assert_eq!(summary["records"][0]["subject"], "Jo Smith", "{csv}");
    }
}

#[test]
fn dates_that_seem_to_start_with_a_short_year_are_not_misread() {
    let desk = Desk::empty();
    desk.write("t.csv", "Tail,Date\nN101TP,26-03-15\nN101TP,26-03-16\nN101TP,26-04-02\n");
    let import = ["import", "t.csv", "--type", "work_order", "--dry-run"];
    desk.refuses(&import, &["26-03-15", "year of two digits"]);
    assert_eq!(desk.json(0, &[&import[..], &["--date-order", "dmy"]].concat())["records"][0]["date"], "2015-03-26");
}

#[test]
fn a_fleet_list_never_takes_one_airframe_for_another() {
    let desk = Desk::new();
    for row in [
        "N101TP,Cessna,1999,208B,0456",
        "N202TP,Pilatus,1999,PC-12,456",
        "N303TP,Cessna,2026,208B,TBA",
        "N404TP,Cessna,2026,208B,TBA",
    ] {
        desk.import("fleet_list", &format!("Tail,Make,Model Year,Model,Serial\n{row}\n"));
    }
    assert_eq!(
        each(&desk.json(0, &["status"])["chains"], "detail"),
        json!(["Cessna 208B", "Pilatus PC-12", "Cessna 208B", "Cessna 208B"])
    );
}
