//! What an inspector reads: the report, the table and the page, as other programs see them.

use std::process::Command;

use serde_json::json;
use tailproof_services::{Authority, Behaviour};

use crate::browser::Browser;
use crate::desk::Desk;

fn run(desk: &Desk, program: &str, words: &[&str]) -> String {
    let output = Command::new(program).args(words).current_dir(desk.path("")).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{program}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Each page's words, with single spaces between them.
fn pages(desk: &Desk, file: &str) -> Vec<String> {
    let text = run(desk, "pdftotext", &[file, "-"]);
    text.split_terminator('\x0c').map(|page| Vec::from_iter(page.split_whitespace()).join(" ")).collect()
}

#[test]
fn the_report_says_what_the_bundle_proves_and_withheld_words_are_nowhere() {
    let (desk, authority) = (Desk::empty(), Authority::start(Behaviour::Honest));
    desk.json(0, &["init", "--operator", "Aérotaxi Øresund", "--key-store", "file"]);
    let long = "Inspected the spar. ".repeat(300) + "Finished";
    let orders = format!(
        "Tail,Date,Description,By\nN101TP,2026-01-05,{long},Zoë Dvořák\nN101TP,2020-01-05,XOLDX,Jo\nN202TP,2026-01-05,XOTHERX,Jo\n"
    );
    desk.import("work_order", &orders);
    desk.import("safety_report", "Tail,Date,Description\nN101TP,2026-01-06,XSAFETYX\n");
    desk.write("XSCANX.pdf", "XCONTENTSX");
    desk.json(0, &["record", "attach", "N101TP", "3", "XSCANX.pdf"]);
    desk.json(0, &["record", "correct", "N101TP", "1", "--reason", "Wrong mechanic", "--field", "By=Łukasz"]);
    desk.anchor(&authority, 0);
    desk.trusting(&authority, 0, &["export", "--out", "b.zip", "--chain", "N101TP", "--from", "2026-01-01"]);
    let files = desk.unzip("b.zip");
    desk.unpack("b", &files);

    let (pages, fingerprint) = (pages(&desk, "b/report.pdf"), desk.workspace().id().fingerprint());
    for words in ["Aérotaxi Øresund", "N101TP", "Verified", &fingerprint, "2026-01-01"] {
        assert!(pages[0].contains(words), "{words} is not in: {}", pages[0]);
    }
    let report = pages.join(" ");
    for words in
        ["Zoë Dvořák", "Finished", "14 CFR 43.9", "Wrong mechanic", "Łukasz", "How to verify", "does not prove"]
    {
        assert!(report.contains(words), "{words} is not in: {report}");
    }
    let readable =
        Vec::from_iter(files.iter().map(|(name, bytes)| format!("{name} {}", String::from_utf8_lossy(bytes))))
            .join(" ");
    for secret in ["XOLDX", "XOTHERX", "XSAFETYX", "XSCANX", "XCONTENTSX", "N202TP"] {
        assert!(!readable.contains(secret) && !report.contains(secret), "{secret}");
    }

    desk.json(0, &["verify-page", "--out", "apart.html"]);
    assert_eq!(std::fs::read(desk.path("apart.html")).unwrap(), files["verify.html"]);
    let verdict = desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]);
    Browser::start().agrees(&json!({ "file": desk.path("b.zip"), "trust": [authority.root] }), &verdict);
    desk.json(0, &["key", "fingerprint", "--pdf", "card.pdf"]);
    assert!(self::pages(&desk, "card.pdf")[0].contains(&fingerprint));
}

#[test]
fn a_report_with_no_timestamp_does_not_say_verified() {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Description\nN101TP,Oil\n");
    desk.json(3, &["export", "--out", "b.zip"]);
    desk.unpack("b", &desk.unzip("b.zip"));
    let first = pages(&desk, "b/report.pdf").remove(0);
    assert!(first.contains("Unproven") && !first.contains("Verified"), "{first}");
}

#[test]
fn markup_formulas_and_separators_stay_text() {
    let desk = Desk::new();
    let cells =
        ["=HYPERLINK(\"x\")", "+1+1", "-2+3", "@SUM(A1)", "\t=1", "<b>bold</b>", ") Tj /JavaScript (", "a,\"b\"\nc"];
    let rows = cells.map(|cell| json!({ "Tail": "N101TP", "Description": cell, "=Name": cell }).to_string());
    desk.import_as(0, "=t.jsonl", rows.join("\n"), &[]);
    desk.import("training_record", "Pilot,Course\n=../../<i>Jo,CRM\n");
    desk.write("..\\..\\CON:<x>.pdf", "scan");
    desk.json(0, &["record", "attach", "N101TP", "1", "..\\..\\CON:<x>.pdf"]);
    desk.json(3, &["export", "--out", "b.zip", "--chain", "N101TP", "--chain", "=../../<i>Jo"]);
    let files = desk.unzip("b.zip");
    assert!(files.keys().all(|name| !name.contains(['\\', ':', '<']) && !name.contains("../")), "{:?}", files.keys());
    desk.unpack("b", &files);

    let report = pages(&desk, "b/report.pdf").join(" ");
    assert!(["<b>bold</b>", ") Tj /JavaScript (", "=../../<i>Jo"].iter().all(|text| report.contains(text)), "{report}");
    assert!(files["records.csv"].starts_with("\u{feff}".as_bytes()), "Excel needs the mark to read UTF-8");
    let read = "import csv, json; print(json.dumps(list(csv.reader(open('b/records.csv', encoding='utf-8-sig', newline='')))))";
    let table: Vec<Vec<String>> = serde_json::from_str(&run(&desk, "python3", &["-c", read])).unwrap();
    assert!(table.len() == 11 && table.iter().all(|row| row.len() == table[0].len()), "{table:?}");
    assert!(table.iter().flatten().all(|cell| !cell.trim_start().starts_with(['=', '+', '-', '@'])), "{table:?}");
    assert!(table.iter().flatten().any(|cell| cell == "'=HYPERLINK(\"x\")"));
}
