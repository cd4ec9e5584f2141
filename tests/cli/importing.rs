//! What becomes of rows.

use serde_json::{Value, json};
use tailproof_ledger::import::{Import, ImportOptions};
use tailproof_ledger::view::TimelineOrder;
use tailproof_ledger::{ProblemCode, Progress, Watch};

use crate::desk::{Desk, PASSPHRASE, counts};

/// Each record that a file would make, as its subject, date and fields.
pub(crate) fn dry_run(name: &str, contents: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    let desk = Desk::empty();
    desk.write(name, contents);
    let summary = desk.json(0, &[&["import", name, "--type", "work_order", "--dry-run"][..], flags].concat());
    assert!(!desk.path("workspace").exists());
    summary["records"]
        .as_array()
        .unwrap()
        .iter()
        .map(|record| json!([record["subject"], record["date"], record["fields"]]))
        .collect()
}

#[test]
fn each_aircraft_and_person_has_one_chain_and_no_row_is_lost() {
    let desk = Desk::new();
    let summary =
        desk.import("work_order", "Tail,Work\n457AZ,a\nN457AZ,b\nn-457az,c\n\"N457AZ, C-GABC\",d\nUNKNO,e\n,f\n");
    assert_eq!(counts(&summary), [6, 6, 0, 0]);
    assert!(summary["warnings"].to_string().contains("company chain takes 2 rows"));
    desk.import("training_record", "Crew member,Course\nJo Müller,CRM\njo  MÜLLER,Icing\n");
    desk.write("log.csv", "Work\ng\n");
    desk.json(0, &["import", "log.csv", "--type", "work_order", "--subject", "cgabc"]);
    assert_eq!(desk.chains(), ["C-GABC 2", "N457AZ 4", "Jo Müller 2", "Company 2"]);
}

#[test]
fn alike_rows_are_separate_records_and_a_repeat_adds_only_what_is_new() {
    let desk = Desk::new();
    assert_eq!(counts(&desk.import("flight_log", "Tail,Hours\nN1,1.5\nN1,1.5\n")), [2, 2, 0, 0]);
    assert_eq!(
        counts(&desk.import("flight_log", "HOURS;Note;Tail\r\n1.5;;N1\r\n1.5;;N1\r\n1.5;;N1\r\n")),
        [3, 1, 2, 0]
    );
    desk.write("log.jsonl", "{\"Tail\":\"N1\",\"Hours\":1.5}\n");
    assert_eq!(counts(&desk.json(0, &["import", "log.jsonl", "--type", "flight_log"])), [1, 0, 1, 0]);

    let other_type = desk.json(0, &["import", "records.csv", "--type", "inspection", "--dry-run"]);
    assert!(other_type["added"] == 3 && other_type["warnings"].to_string().contains("before as flight_log"));
}

#[test]
fn a_changed_row_with_a_known_id_is_a_correction() {
    let desk = Desk::new();
    let import = |rows: &str| {
        desk.write("orders.csv", format!("Id,Tail,Work\n{rows}"));
        counts(&desk.json(0, &["import", "orders.csv", "--type", "work_order", "--id-column", "id"]))
    };
    assert_eq!(import("7,N1,left\n8,N1,oil\n,N1,wash\n"), [3, 3, 0, 0]);
    assert_eq!(import("7,N1,right\n8,N1,oil\n,N1,wax\n"), [3, 2, 1, 1]);
    assert_eq!(import("7,N1,left\n8,N1,oil\n,N1,wash\n"), [3, 0, 3, 0], "an old export undoes nothing");
    assert_eq!(import("7,N1,nose\n8,N1,filter\n8,N1,plug\n"), [3, 3, 0, 1], "an id on two rows names no one record");

    let rows = desk.workspace().timeline(2, TimelineOrder::Sealed, 0, 100).unwrap().rows;
    let links: Vec<_> = rows
        .iter()
        .rev()
        .filter(|row| row.supersedes.or(row.superseded_by).is_some())
        .map(|row| (row.seq, row.supersedes, row.superseded_by))
        .collect();
    assert_eq!(links, [(1, None, Some(4)), (4, Some(1), Some(6)), (6, Some(4), None)]);
    assert_eq!(import("7,N1,left\n"), [1, 1, 0, 1], "a new export can change a value back");
}

#[test]
fn one_table_reads_the_same_however_it_was_saved() {
    let text = "Tail,Date,Work,Serial\nN1,2026-03-04,\"Müller said \"\"ok\"\"\",007\n";
    let expected = json!([["N1", "2026-03-04", { "Tail": "N1", "Date": "2026-03-04", "Work": "Müller said \"ok\"", "Serial": "007" }]]);
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    for (name, bytes) in [
        ("plain", text.into()),
        ("BOM and CRLF", format!("\u{feff}{}", text.replace('\n', "\r\n")).into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("semicolons", format!("sep=;\n{}", text.replace(',', ";")).into()),
        ("tabs", text.replace(',', "\t").into()),
        ("a title and blank rows", format!("\nWork orders,,,\n\n{text},,,\n\n").into()),
        ("trailing separators", text.replace('\n', ",\n").into()),
        ("UTF-16", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE with no mark", utf16("", u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
    ] {
        assert_eq!(dry_run("table.csv", bytes, &[]), expected, "{name}");
    }
}

#[test]
fn no_cell_is_lost_or_changed() {
    let fields = |name, contents: &str| dry_run(name, contents, &[])[0][2].clone();
    let expected = json!({ "A": " 1 ", "A (2)": "5\" bolt", "Column 3": "=1+1", "B": "x\r\n<b>y</b>" });
    assert_eq!(fields("t.csv", "A,A,,B\n 1 ,5\" bolt,=1+1,\"x\r\n<b>y</b>\"\n"), expected);
    let expected =
        json!({ "big": "12345678901234567891", "fine": [0.1, { "long": "0.10000000000000000001" }], "none": null });
    assert_eq!(
        fields("t.jsonl", r#"{"big":12345678901234567891,"fine":[0.10,{"long":0.10000000000000000001}],"none":null}"#),
        expected
    );
}

#[test]
fn day_and_month_order_is_decided_for_the_whole_column() {
    let first =
        |dates: &str, flags| dry_run("t.csv", format!("Tail,Date\nN1,03/04/2026\n{dates}"), flags)[0][1].clone();
    assert_eq!(first("N1,25/04/2026\n", &[]), "2026-04-03");
    assert_eq!(first("N1,04/25/2026\n", &[]), "2026-03-04");
    assert_eq!(first("", &["--date-order", "dmy"]), "2026-04-03");

    let desk = Desk::new();
    assert!(desk.import("work_order", "Tail,Date\nN1,03/04/2026\n")["warnings"].to_string().contains("both orders"));
    desk.write("t.csv", "Tail,Date\nN1,25/04/2026\nN1,04/25/2026\n");
    desk.refuses(&["import", "t.csv", "--type", "work_order"], &["t.csv", "line 2", "line 3"]);
}

#[test]
fn the_date_of_the_event_is_preferred_and_a_real_choice_is_pointed_out() {
    assert_eq!(dry_run("t.csv", "SubmissionDate,DifficultyDate\n2026-01-02,2026-01-01\n", &[])[0][1], "2026-01-01");
    let desk = Desk::new();
    let summary = desk.import("work_order", "Tail,Date opened,Date closed\nN1,2026-01-01,2026-01-02\n");
    assert!(summary["warnings"][0].as_str().unwrap().contains("should be Date closed"));
    assert_eq!(desk.import_as(3, "t.csv", "Tail,Date\nN1,soon\n", &[])["added"], 0);
}

#[test]
fn another_script_in_its_own_code_page_is_recognised() {
    let fields = dry_run("t.csv", b"Tail,Work\nN1,\xc7\xe0\xec\xe5\xed\xe0 \xea\xee\xeb\xe5\xf1\xe0\n", &[]);
    assert_eq!(fields[0][2]["Work"], "Замена колеса");
}

#[test]
fn a_column_is_not_taken_for_a_part_of_its_name() {
    assert_eq!(dry_run("t.csv", "Tail Rotor Hours,Registration\n1234,N457AZ\n", &[])[0][0], "N457AZ");
    assert_eq!(dry_run("t.csv", "Next Due Date,Date Completed\n2027-01-01,2026-01-01\n", &[])[0][1], "2026-01-01");
    assert_eq!(Desk::new().import("training_record", "Crew Position,Employee\nPIC,Jo\n")["chains"][0]["name"], "Jo");
}

#[test]
fn giving_the_date_order_afterwards_corrects_the_dates_once() {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Date\nN1,03/04/2026\nN1,05/05/2026\n");
    let again =
        |flags: &[&str]| counts(&desk.json(0, &[&["import", "records.csv", "--type", "work_order"], flags].concat()));
    assert_eq!(again(&["--date-order", "dmy"]), [2, 1, 1, 1]);
    assert_eq!([again(&["--date-order", "dmy"]), again(&[])], [[2, 0, 2, 0]; 2]);
    assert_eq!(json!(desk.workspace().record(2, 3).unwrap().row.date), "2026-04-03");
}

#[test]
fn quote_marks_that_fold_two_rows_into_one_are_pointed_out() {
    let summary = Desk::new().import("work_order", "Tail,Date,Work\nN1,2026-01-01,\"A check\nN1,2026-01-02,Tire 6\"\n");
    assert!(summary["warnings"][0].as_str().unwrap().contains("line 2 seems to hold the next row"));
}

#[test]
fn a_row_with_a_bad_date_is_rejected_by_line_and_can_be_mended() {
    let (desk, csv) = (Desk::new(), "Tail,Date,Work\nN1,2026-01-01,\"two\nlines\"\n\nN1,########,b\nN1,,c\n");
    desk.write("t.csv", csv);
    let summary = desk.json(3, &["import", "t.csv", "--type", "work_order"]);
    assert_eq!((counts(&summary), &summary["rejected"][0]["row"]), ([3, 2, 0, 0], &json!(5)));
    assert_eq!(counts(&desk.import("work_order", &csv.replace("########", "2026-01-02"))), [3, 1, 2, 0]);
}

#[test]
fn a_record_shows_its_fields_in_the_files_order() {
    let desk = Desk::new();
    desk.import("work_order", "Work,Tail,Approved\nTire,N1,\n");
    let record = desk.workspace().record(2, 1).unwrap();
    assert_eq!(Vec::from_iter(record.fields.iter().map(|field| &field.name)), ["Work", "Tail", "Approved"]);
    assert_eq!((record.source.unwrap().row, record.layers.len()), (Some(2), 5));
}

/// Acts once most of the file has been sealed.
struct LateIn<F>(F);

impl<F: Fn() -> bool + Sync> Watch for LateIn<F> {
    fn advance(&self, progress: Progress) -> bool {
        progress.stage != "Sealing" || progress.done * 4 < progress.total * 3 || self.0()
    }
}

#[test]
fn an_import_that_is_stopped_part_way_leaves_nothing() {
    let (desk, csv) = (Desk::new(), format!("Tail,Work\n{}", format!("N1,{}\n", "x".repeat(200)).repeat(3000)));
    let (workspace, mut options) = (desk.workspace(), ImportOptions::default());
    let signer = workspace.unlock(Some(&PASSPHRASE.to_owned().into())).unwrap();
    options.record_type = "work_order".into();
    let seal = |watch: &dyn Watch| {
        desk.write("t.csv", &csv);
        Import::read(&desk.path("t.csv"), &options, &()).unwrap().seal(&workspace, &signer, watch).unwrap_err()
    };

    assert_eq!(seal(&LateIn(|| false)).code, ProblemCode::Cancelled);
    let save_over = || std::fs::write(desk.path("t.csv"), csv.replace('x', "y")).is_ok();
    assert!(seal(&LateIn(save_over)).message.contains("changed while"));
    assert_eq!((desk.count("records"), desk.count("chains"), desk.count("tree")), (2, 2, 2));
    let folders = std::fs::read_dir(desk.path("workspace/files")).into_iter().flatten();
    assert_eq!(folders.flat_map(|folder| folder.unwrap().path().read_dir().unwrap()).count(), 0);
}
