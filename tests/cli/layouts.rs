//! Finding the table: titles, totals, second header rows, several tables, workbooks and JSON documents.

use serde_json::{Value, json};

use crate::desk::{Desk, counts, each, warns};
use crate::importing::dry_run;

const HEADER: &str = "Tail,Date,Work,Hours\n";
const ROWS: [&str; 3] =
    ["N101TP,2026-01-05,Changed oil,1.5\n", "N101TP,2026-01-06,Total time checked,2\n", "N202TP,2026-01-07,Count,3\n"];

pub(crate) fn workbook(ending: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../../tests/files/log.{ending}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn preview(code: i32, name: &str, contents: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    Desk::empty().import_as(code, name, contents, &[flags, &["--dry-run"]].concat())
}

#[test]
fn what_surrounds_the_rows_is_left_out_and_listed() {
    let ([a, b, c], all) = (ROWS, ROWS.concat());
    let expected = dry_run("t.csv", format!("{HEADER}{all}"), &[]);
    for (text, skipped) in [
        (format!("Work orders\nMonths: Jan, Feb, Mar, Apr, May, Jun\n{HEADER}{all}"), &[1, 2][..]),
        (format!("Report,2026-02-01,,\n{HEADER}{all}"), &[1]),
        (format!("Operator:,Example Air\nFrom:,2026-01-01\n\n{HEADER}{all}"), &[1, 2]),
        (format!("# exported by a tracker, version 2\n{HEADER}{all}# end\n"), &[1, 6]),
        (format!("```csv\n{HEADER}{all}```\n"), &[1, 6]),
        (format!("{HEADER},yyyy-mm-dd,,h\n{all}"), &[2]),
        (format!("{HEADER}----,----,----,----\n{all}"), &[2]),
        (format!("Text,Date,Text,Decimal\n{HEADER}{all}"), &[2]),
        (format!(",Event,,Labour\n{HEADER}{all}"), &[1]),
        (format!("{HEADER}{all}Total,,,6.5\n"), &[5]),
        (format!("{HEADER}{all},,TOTAL:,6.5\n"), &[5]),
        (format!("{HEADER}{all},,,6.5\n"), &[5]),
        (format!("{HEADER}{a}{b}N101TP Total,,,3.5\n{c}Grand Total,,,6.5\n"), &[4, 6]),
        (format!("{HEADER}{all}\n(3 rows)"), &[6]),
        (format!("{HEADER}{all}For official use only,,,\nGenerated on 1 Feb 2026, 09:00\n"), &[5, 6]),
        (format!("{HEADER}{a}Page 1 of 2\n\nWork orders\n{HEADER}{b}{c}"), &[3, 5, 6]),
        (format!("{HEADER}Airframe work,,,\n{a}{b}Engine work,,,\n{c}"), &[2, 5]),
        (format!("{HEADER}\n{a}\n{b}\n{c}"), &[]),
    ] {
        assert_eq!(dry_run("t.csv", &text, &[]), expected, "{text}");
        assert_eq!(each(&preview(0, "t.csv", &text, &[])["skipped"], "row"), json!(skipped), "{text}");
    }
    let total = format!("{HEADER}{all}Total,,,6.5\n");
    assert_eq!(preview(0, "t.csv", total, &["--all-rows"])["rows"], 4);
}

#[test]
fn a_row_with_little_in_it_is_still_a_row() {
    let all = ROWS.concat();
    for row in [
        "UNKNO,,Wash,\n",
        ",,Source of the leak found,\n",
        "N303TP,,,\n",
        "N/A,N/A,Wash,N/A\n",
        ",2026-01-08,Total,4\n",
    ] {
        for text in [format!("{HEADER}{row}{all}"), format!("{HEADER}{all}{row}"), format!("{HEADER}{all}\n{row}{all}")]
        {
            let summary = preview(0, "t.csv", &text, &[]);
            assert_eq!(
                (&summary["rows"], &summary["skipped"]),
                (&json!(text.lines().filter(|line| !line.is_empty()).count() - 1), &json!([])),
                "{text}"
            );
        }
    }
    for text in ["Work\nOil\nTire\n", "Problem,Action\nLeak,Sealed\n\nNoise,None found\n", "A,,B\nx,y,z\nu,v,w\n"] {
        assert_eq!(preview(0, "t.csv", text, &[])["rows"], 2, "{text}");
    }
}

#[test]
fn two_header_rows_give_each_column_a_name_of_its_own() {
    for (header, names) in [
        (
            "Tail,Date,Hobbs,,Tach,\n,,Start,End,Start,End\n",
            json!(["Tail", "Date", "Hobbs Start", "Hobbs End", "Tach Start", "Tach End"]),
        ),
        (
            ",,Hobbs,Hobbs,Tach,Tach\nTail,Date,Start,End,Start,End\n",
            json!(["Tail", "Date", "Hobbs Start", "Hobbs End", "Tach Start", "Tach End"]),
        ),
        (
            "Tail,Flight,Block,Air,Night,Day\nNumber,Date,Time,Time,Ldgs,Ldgs\n",
            json!(["Tail Number", "Flight Date", "Block Time", "Air Time", "Night Ldgs", "Day Ldgs"]),
        ),
    ] {
        let summary =
            preview(0, "t.csv", format!("{header}N101TP,2026-01-05,1,2,3,4\nN101TP,2026-01-06,5,6,7,8\n"), &[]);
        assert_eq!(
            [&summary["columns"], &summary["rows"], &summary["records"][1]["date"]],
            [&names, &json!(2), &json!("2026-01-06")]
        );
    }
}

#[test]
fn the_likeliest_table_is_taken_and_another_can_be_named() {
    let fleet =
        "Fleet\nTail,Model,Year\nN101TP,Caravan,2001\nN202TP,King Air,2010\nN303TP,Caravan,2012\nN404TP,Caravan,2015\n";
    let log = format!("Log\n{HEADER}{}", ROWS.concat());
    for text in [format!("{fleet}\n{log}"), format!("{log}\n{fleet}"), format!("{fleet}{log}")] {
        let summary = preview(0, "t.csv", &text, &[]);
        assert_eq!((&summary["rows"], &summary["mapping"]["dateColumn"]), (&json!(3), &json!("Date")), "{text}");
        warns(&summary, "\"Fleet\" (4 rows)");
        assert_eq!(preview(0, "t.csv", &text, &["--table", "fleet"])["rows"], 4);
    }
    let desk = Desk::empty();
    desk.write("t.csv", format!("{fleet}\n{log}"));
    desk.refuses(&["import", "t.csv", "--dry-run", "--table", "3"], &["1 \"Fleet\", 2 \"Log\""]);
    assert_eq!(preview(0, "t.csv", "a,b\nc,d\ne,f\n", &["--header-row", "2"])["columns"], json!(["c", "d"]));
}

#[test]
fn rows_whose_cells_may_have_shifted_are_rejected_and_can_be_mended_apart() {
    let desk = Desk::new();
    let bad = "N101TP,2026-01-08,Tire, left,1\nN101TP,=cmd(),-5 psi,-2\nN101TP,2026-01-09,Two\nlines,4\nN101TP,2026-01-10,\"a \"b\" c\",5\n";
    let good = "N101TP,2026-01-11,\"A\" check,6\nN101TP,2026-01-12,No hours\n";
    let summary =
        desk.import_as(3, "t.csv", format!("{HEADER}{}{bad}{good}", ROWS.concat()), &["--rejected", "mend.csv"]);
    assert_eq!((counts(&summary), each(&summary["rejected"], "row")), ([10, 5, 0, 0], json!([5, 6, 7, 8, 9])));
    warns(&summary, "first on line 11");

    let saved = std::fs::read_to_string(desk.path("mend.csv")).unwrap();
    let [header, shifted, formula] = [0, 1, 2].map(|line| saved.lines().nth(line).unwrap());
    assert!(shifted.ends_with(r#""Tire"," left","1""#) && formula.ends_with(r#""'=cmd()","'-5 psi","-2""#), "{saved}");
    let mended = format!(
        "{header}\n{}\n{}\n",
        shifted.replace(r#""," left"#, ", left"),
        formula.replace("\"'=cmd()\"", "2026-01-13")
    );
    assert_eq!(counts(&desk.import_as(0, "mend.csv", mended, &[])), [2, 2, 0, 0]);
    let whole = format!("{HEADER}N101TP,2026-01-08,\"Tire, left\",1\nN101TP,2026-01-13,-5 psi,-2\n");
    assert_eq!(counts(&desk.import_as(0, "t.csv", whole, &[])), [2, 0, 2, 0]);
    desk.refuses(&["import", "t.csv", "--rejected", "t.csv"], &["being imported"]);
}

#[test]
fn decimal_commas_do_not_pass_for_the_separator() {
    let rows = dry_run("t.csv", "Tail;Work;Hours\nN1;a;1,5\nN1;\"A\" check;2,5\nN1;c;0,5\n", &[]);
    assert_eq!(rows[1][2], json!({ "Tail": "N1", "Work": "\"A\" check", "Hours": "2,5" }));
}

#[test]
fn a_workbook_reads_the_same_in_each_format() {
    let desk = Desk::new();
    let csv = "Tail,Date,Work,Hours,Start,Serial,Signed\nN101TP,04/03/2026,\"Müller said \"\"ok\"\"\",1.50,8:30 AM,007,true\n\
               101TP,25/03/2026,\"Two\r\nlines\",.3,17:05:00,A-12,false\nN202TP,01/04/2026 23:45,Oil,\"1,200\",,01610,true\n";
    desk.import_as(0, "log.csv", csv, &[]);
    for ending in ["xlsx", "xls", "ods"] {
        let (name, serial) = (format!("log.{ending}"), if ending == "xlsx" { "01610" } else { "1610" });
        let row = |tail, date: &str, work, hours, start, serial, signed| {
            let fields = json!({ "Tail": tail, "Date": date, "Work": work, "Hours": hours, "Start": start, "Serial": serial, "Signed": signed });
            json!([str::to_uppercase(tail), date[..10], fields])
        };
        let expected = json!([
            row("N101TP", "2026-03-04", "Müller said \"ok\"", "1.5", "08:30", "007", "TRUE"),
            row("N101TP", "2026-03-25", "Two\nlines", "0.3", "17:05", "A-12", "FALSE"),
            row("n202tp", "2026-04-01 23:45", "Oil", "1200", "", serial, "TRUE"),
        ]);
        assert_eq!(dry_run(&name, workbook(ending), &[]), expected, "{name}");
        let summary = desk.import_as(0, &name, workbook(ending), &[]);
        assert_eq!((counts(&summary), each(&summary["skipped"], "row")), ([3, 0, 3, 0], json!([1, 7])), "{name}");
        assert_eq!(preview(0, &name, workbook(ending), &["--sheet", "old"])["rows"], 8);
    }
    assert_eq!(dry_run("misnamed.csv", workbook("xlsx"), &[]).as_array().unwrap().len(), 3);
}

#[test]
fn a_web_page_reads_as_a_browser_shows_it() {
    let csv = "Tail,Date,Work,Serial,Signed\nN101TP,2026-03-04,Müller & Co <30 psi,007,TRUE\n\
               N101TP,2026-03-25,\"Two\nlines\",,FALSE\nN202TP,2026-04-01,Oil <b>,A-12,TRUE\n";
    let table = r#"<TABLE border=1><caption>Work orders</caption><thead><tr><th><a href="x">Tail</a></th><th>Date</th>
        <th>Work</th><th>Serial</th><th>Signed</th></tr></thead>
        <tr><td rowspan="2">N101TP</td><td>2026-03-04</td><td>M&uuml;ller &amp;
            <b>Co</b>&nbsp;<30 psi</td><td x:str>007</td><td><input type="checkbox" checked disabled></td></tr>
        <tr><td>2026-03-25<td><p>Two </p><p>lines</p><td>&nbsp;<td><input type=checkbox><input type=hidden value=1>
        <tr><td rowspan=9>N202TP<td>2026-04-01<td>Oil &lt;b&gt;<!-- no --><script>"<td>"</script><td><input value="A-12">
            <td><img alt="TRUE" src="tick.png">
        <tfoot><tr><td colspan=3>Total</td><td>3</td></tr></tfoot></TABLE>"#;
    for (name, page, skipped) in [
        ("t.xls", format!("<div>\r\n{table}</div>"), 2),
        ("t.csv", format!("<style>td {{ color: red }}</style>{table}"), 2),
        ("t.html", format!("<!DOCTYPE html><title>A</title><h1>Example Air</h1>{table}Printed 2 April 2026"), 4),
        ("t.xls", format!("<?xml version='1.0'?><html><table><tr><td>Menu<tr><td><h1>Log</h1>{table}</table>"), 4),
    ] {
        assert_eq!(dry_run(name, &page, &[]), dry_run("t.csv", csv, &[]), "{page}");
        assert_eq!(preview(0, name, &page, &[])["skipped"].as_array().unwrap().len(), skipped, "{page}");
    }
    let two_rows = "<table><tr><th rowspan=2>Tail<th colspan=2>Hobbs<th colspan=2>Tach<tr><th>In<th>Out<th>In<th>Out\
                    <tr><td>N101TP<td>1<td>2<td>3<td>4</table>";
    let names = json!(["Tail", "Hobbs In", "Hobbs Out", "Tach In", "Tach Out"]);
    assert_eq!(preview(0, "t.xls", two_rows, &[])["columns"], names);
}

#[test]
fn json_documents_give_their_list_of_records() {
    let [a, b] =
        [r#"{"tail": "N101TP", "date": "2026-01-05"}"#, "{\n \"tail\": \"N202TP\",\n \"date\": \"2026-01-06\"\n}"];
    for text in [
        format!("[{a}, {b}]"),
        format!(
            "\u{feff}{{\"count\": 2, \"exported\": \"2026-02-01\", \"data\": {{\"users\": [{{\"a\": 1}}], \"rows\": [{a}, {b}]}}}}"
        ),
        format!("{b}\n{a}\n"),
    ] {
        let mut found = Vec::from_iter(
            dry_run("t.json", &text, &[]).as_array().unwrap().iter().map(|row| format!("{} {}", row[0], row[1])),
        );
        found.sort();
        assert_eq!(found, ["\"N101TP\" \"2026-01-05\"", "\"N202TP\" \"2026-01-06\""], "{text}");
    }
    let nested =
        r#"{"aircraft": {"registration": "N101TP"}, "date": 1767657599000, "huge": 1e400, "parts": [{"pn": 7}]}"#;
    let fields = json!({ "aircraft": { "registration": "N101TP" }, "date": 1_767_657_599_000u64, "huge": "1e400", "parts": [{ "pn": 7 }] });
    assert_eq!(dry_run("t.json", nested, &[]), json!([["N101TP", "2026-01-05", fields]]));
}

#[test]
fn a_first_record_with_words_for_values_is_not_taken_for_a_header() {
    for (text, rejected) in [
        ("AD,Subject,Date,Tach\nAD 2011-10-09,Seat rails,P/C/W,P/C/W\nAD 2020-18-06,Door,2026-03-01,1200.1\n", 1),
        (
            "AD,Subject,Date,Tach,Next due\nAD 1,Rails,N/A by serial,Not applicable,One time\nAD 2,Door,2026-03-01,1,2\n",
            1,
        ),
        ("Crew,Course,Date,\nJo Smith,CRM,Pending,late\nAl Brown,CRM,2026-03-01,\n", 1),
        ("Item,Part,Hours,Cycles\nEngine,PT6A,On condition,Not tracked\nProp,HC-B3,1200,900\n", 0),
    ] {
        let summary = preview(3 * rejected, "t.csv", text, &[]);
        assert_eq!((&summary["rows"], &summary["skipped"]), (&json!(2), &json!([])), "{text}");
    }
}

#[test]
fn a_row_that_begins_like_a_note_is_kept_and_a_footer_in_any_cell_is_not() {
    let rows = "Squawk,Tail,Date,Action,By,Hours\nLeak,N101TP,2026-03-01,Sealed,Jo,1\nNoise,N101TP,2026-03-01,None found,Jo,2\n";
    for (last, taken) in [
        ("*** AOG *** hydraulic leak,N101TP,2026-03-02", 3),
        ("Note: cabin door seal torn,,2026-03-03", 3),
        ("\n# 3 cylinder low compression,N101TP,2026-03-03,,,", 3),
        ("Total labor,,,,,3", 2),
        ("03/15/2026 10:32 AM,,,,,Page 1 of 2", 2),
        ("Director of Maintenance: ________,,Date: ______,,,", 2),
        (",,,,,0\n,,,,,0\n,,,,,0", 2),
    ] {
        assert_eq!(preview(0, "t.csv", format!("{rows}{last}\n"), &[])["rows"], taken, "{last}");
    }
}

#[test]
fn ditto_marks_and_empty_exports_are_refused() {
    let desk = Desk::empty();
    for (name, text, words) in [
        (
            "t.csv",
            "Date,Tail,Work,By\n2026-03-01,N101TP,Oil,Jo\n2026-03-02,\",Tire,Jo\n2026-03-03,\",Brake,Jo\n",
            "ditto",
        ),
        (
            "t.csv",
            "Date,Tail,Work,By\n2026-03-01,N101TP,Oil,Jo\n2026-03-02,N101TP,Tire,\"\n2026-03-03,N101TP,Brake,\"\n",
            "ditto",
        ),
        ("t.csv", "Report,,,\nAircraft:,N101TP,Printed:,2026-03-05\n,,,\nDate,Description,Tach,Signed\n", "no rows"),
        ("t.json", r#"{"status":"ok","date":"2026-03-05","data":[]}"#, "no rows"),
    ] {
        desk.write(name, text);
        desk.refuses(&["import", name, "--type", "work_order", "--dry-run"], &[words]);
    }
}

#[test]
fn a_list_outranks_its_wrapper_and_each_aircraft_of_a_report_is_a_table() {
    let wrapped = r#"{"tail":"N101TP","exportDate":"2026-03-05","records":[{"date":"2026-03-01","work":"Oil"}]}"#;
    assert_eq!(dry_run("t.json", wrapped, &[])[0][1], "2026-03-01");

    let section = |tail| format!("Aircraft: {tail},,\nDate,Work,Tach\n2026-03-01,Oil,1\n2026-03-02,Tire,2\n,,\n");
    let report = section("N101TP") + &section("N202TP");
    let second = preview(0, "t.csv", &report, &["--table", "2"]);
    assert_eq!((&second["rows"], &second["advice"]["suggestedSubject"]), (&json!(2), &json!("N202TP")));
}

#[test]
fn a_formula_that_was_never_worked_out_is_pointed_out() {
    let desk = Desk::empty();
    desk.write("log.xlsx", workbook("xlsx"));
    let (mut files, result) = (desk.unzip("log.xlsx"), regex::Regex::new("</f><v>[^<]*</v>").unwrap());
    for (_, bytes) in files.iter_mut().filter(|(name, _)| name.contains("sheets/sheet")) {
        *bytes = result.replace_all(str::from_utf8(bytes).unwrap(), "</f>").into_owned().into();
    }
    desk.zip("unworked.xlsx", &files);
    let warnings = |name| desk.json(0, &["import", name, "--type", "flight_log", "--dry-run"])["warnings"].to_string();
    assert_eq!(["log.xlsx", "unworked.xlsx"].map(|name| warnings(name).contains("no stored result")), [false, true]);
}

#[test]
fn other_separators_inside_a_cell_of_several_lines_do_not_mislead() {
    let csv = "Tail,Work,Note\nN101TP,\"a\t\n\tb\",\"c\n5\t\nd\"\n";
    let summary = Desk::empty().import_as(0, "log.csv", csv, &["--dry-run"]);
    assert_eq!(summary["records"][0]["fields"], json!({ "Tail": "N101TP", "Work": "a\t\n\tb", "Note": "c\n5\t\nd" }));
}
