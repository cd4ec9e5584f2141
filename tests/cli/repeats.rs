//! Importing again: what counts as the same row, and what does not.

use serde_json::json;

use crate::desk::{Desk, counts, warns};

#[test]
fn a_row_is_known_in_any_spelling_of_the_same_export() {
    let desk = Desk::new();
    desk.import("work_order", "Tail No,Date,Work,Due,,\nN101TP,2026-03-04,Café ok,2026-09-25 14:00,a,b\n");
    for (name, text) in [
        ("t.csv", "TAIL_NO;DATE;WORK;DUE;;\n101tp;04.03.2026;CAFE\u{301} OK;25.09.2026 14:00:00;b;a\n"),
        ("t.csv", ",Due,Work,,Date,Tail No\na,\"Sep 25, 2026 2:00 PM\", Café ok ,b,4-MAR-26,N-101TP\n"),
        ("t.csv", "Tail No,Date,Work,Due,,\nN101TP,46085,Café ok,9/25/26 14:00,a,b\n"),
        (
            "t.json",
            r#"[{"tailNo":"N101TP","date":"2026-03-04","work":"Café ok","due":"2026-09-25T14:00","Column 5":"a","Column 6":"b","x":null}]"#,
        ),
    ] {
        assert_eq!(counts(&desk.import_as(0, name, text, &[])), [1, 0, 1, 0], "{text}");
    }
}

#[test]
fn a_truth_value_is_its_number_only_in_another_format() {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Work,Signed\nN101TP,Oil,1\nN101TP,Tire,0\n");
    let json = |oil, tire| json!([{ "Tail": "N101TP", "Work": "Oil", "Signed": oil }, { "Tail": "N101TP", "Work": "Tire", "Signed": tire }]);
    for (name, text, added) in [
        ("t.json", json(true, false).to_string(), 0),
        ("t.json", json(false, true).to_string(), 2),
        ("t.csv", "Tail,Work,Signed\nN101TP,Oil,TRUE\nN101TP,Tire,FALSE\n".to_owned(), 2),
    ] {
        assert_eq!(desk.import_as(0, name, &text, &["--dry-run"])["added"], added, "{text}");
    }
}

#[test]
fn rows_that_only_look_alike_are_not_lost() {
    let desk = Desk::new();
    let import = |row: &str| {
        counts(&desk.import_as(0, "t.csv", format!("Tail,Date,Ref,Due\n{row}\n"), &["--date-order", "mdy"]))
    };
    for row in [
        "N101TP,03/04/2026,007,",
        "N101TP,04/03/2026,007,",
        "N101TP,03/04/2026,7,",
        "N101TP,03/04/2026 10:00,7,",
        "N101TP,03/04/2026,5.1,",
        "N101TP,03/04/2026,5.10,",
        "N101TP,03/04/2026,7,05/06/2026",
        "N101TP,03/04/2026,7,06/05/2026",
        "N101TP,03/04/2026,,7",
        "N202TP,03/04/2026,,7",
    ] {
        assert_eq!(import(row), [1, 1, 0, 0], "{row}");
    }
    let long = |id| counts(&desk.import_as(0, "t.jsonl", format!(r#"{{"Tail":"N101TP","Ref":{id}}}"#), &[]));
    assert_eq!([long("12345678901234567891"), long("12345678901234567892")], [[1, 1, 0, 0]; 2]);
}

#[test]
fn a_change_in_changeable_columns_alone_is_no_correction() {
    let desk = Desk::new();
    let import = |row: &str, flags| {
        desk.import_as(0, "t.csv", format!("Ref,Tail,Work,Status,Days left\n7,N101TP,{row}\n"), flags)
    };
    import("Oil,Open,30", &["--id-column", "Ref"]);
    assert_eq!(counts(&import("Oil,Due,2", &["--dry-run"])), [1, 1, 0, 1]);
    assert_eq!(counts(&import("Oil,Due,2", &["--changeable", "status", "--changeable", "days left"])), [1, 0, 1, 0]);
    assert_eq!(
        counts(&import("Oil,Closed,0", &[])),
        [1, 0, 1, 0],
        "the choice is remembered, though nothing was added"
    );
    assert_eq!(counts(&import("OIL,Closed,0", &[])), [1, 1, 0, 1]);
    assert_eq!(desk.json(0, &["record", "show", "N101TP", "2"])["changes"].as_array().unwrap().len(), 3);
    desk.refuses(&["import", "t.csv", "--changeable", "Ref"], &["Ref", "cannot also"]);
}

#[test]
fn a_column_that_comes_or_goes_is_pointed_out() {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Date,Work,By,Hours,Bay\nN101TP,2026-01-05,Oil,Jo,1,East\n");
    let csv = "Tail,Date,Work,By,Hours,Cost\nN101TP,2026-01-05,Oil,Jo,1,90\n";
    let preview = desk.import_as(0, "t.csv", csv, &["--dry-run"]);
    assert_eq!((counts(&preview), &preview["advice"]["drift"]), ([1, 1, 0, 0], &json!(["Cost", "Bay"])));
    assert_eq!(
        counts(&desk.import_as(0, "t.csv", csv, &["--changeable", "Cost", "--changeable", "Bay"])),
        [1, 0, 1, 0]
    );
}

#[test]
fn a_record_that_moves_to_another_aircraft_is_pointed_out() {
    let desk = Desk::new();
    let import = |tail| {
        desk.import_as(0, "t.csv", format!("Ref,Tail,Work\n7,{tail},Oil\n8,N101TP,Tire\n"), &["--id-column", "Ref"])
    };
    import("N101TP");
    warns(&import("N202TP"), "record #1 of N101TP, now under N202TP");
}

#[test]
fn rows_that_differ_where_it_is_easy_to_overlook_are_separate_records() {
    let id: &[&str] = &["--id-column", "Ref"];
    for (header, [first, second], flags) in [
        ("Tail,Work", ["SPARE,Bench check", "Tug 2,Bench check"], [&[][..]; 2]),
        ("Tail,Work", ["N101TP (left engine),Oil", "N101TP (right engine),Oil"], [&[]; 2]),
        ("Tail,Pressure (1),Pressure (2)", ["N101TP,70,40", "N101TP,40,70"], [&[]; 2]),
        ("Tail,Date", ["N101TP,3/15/2026 1430", "N101TP,3/15/2026 1500"], [&[]; 2]),
        ("Tail,Check", ["N101TP,Daily"; 2], [&["--date", "2026-03-01"], &["--date", "2026-03-02"]]),
        ("Ref,Tail,Work", ["N/A,N101TP,Tire", "N/A,N101TP,Magneto"], [id; 2]),
        (
            "WO,Tail,Date,By",
            ["PH-1,N101TP,2025-03-01,Jo\nPH-2,N101TP,2025-06-01,Jo", "PH-1,N101TP,2026-03-04,Jo"],
            [&[]; 2],
        ),
    ] {
        let desk = Desk::new();
        desk.import_as(0, "t.csv", format!("{header}\n{first}\n"), flags[0]);
        let again = || counts(&desk.import_as(0, "t.csv", format!("{header}\n{second}\n"), flags[1]));
        assert_eq!([again(), again()], [[1, 1, 0, 0], [1, 0, 1, 0]], "{second}");
    }
}

#[test]
fn a_count_of_the_rows_is_no_difference_and_a_respelled_number_is_pointed_out() {
    let desk = Desk::new();
    let import = |rows: &str| desk.import("work_order", &format!(",Tail,Work,Hours\n{rows}"));
    import("0,N101TP,Oil,1.0\n1,N101TP,Tire,2.0\n");
    assert_eq!(counts(&import("0,N101TP,Tire,2.0\n1,N101TP,Brake,2.0\n")), [2, 1, 1, 0]);
    warns(&import("0,N101TP,Tire,2\n1,N101TP,Brake,2\n"), "differs from 2 rows (the first on line 2) only in how");
}
