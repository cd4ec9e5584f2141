//! Bad files get a message with the file, the place and the cause. Nothing panics, and nothing is half imported.

use std::fs;

use serde_json::json;

use crate::desk::{Desk, Files};
use crate::forger::History;

#[test]
fn a_malformed_table_seals_nothing() {
    let desk = Desk::new();
    // More good rows than are sealed in one batch come first.
    let csv = |last: &[u8]| [format!("Tail,Date,Work\n{}", "N1,2026-01-01,é\n".repeat(600)).as_bytes(), last].concat();
    let jsonl = |last: &str| format!("{}{last}", "{\"Tail\":\"N1\"}\n".repeat(600)).into_bytes();
    let page = |row: &str| format!("<table><tr><th>Tail<th>Work<tr>{row}</table>").into_bytes();
    let deep = format!("{{\"a\":{}{}}}", "[".repeat(40), "]".repeat(40));
    for (name, contents, words) in [
        ("t.csv", csv(b"N1,2026-01-02,\"open\nN1,2026-01-03,swallowed\n"), &["line 602", "never closed"][..]),
        (
            "t.csv",
            csv(b"N1,2026-01-02,\"open\nN1,2026-01-03,\"next\"\n"),
            &["line 602", "middle of a cell, on line 603"],
        ),
        ("t.csv", csv(b"N1,2026-0"), &["line 602", "2 cells", "cut short"]),
        ("t.csv", csv(b"N1,2026-01-02,\xfc\n"), &["line 602", "UTF-8"]),
        ("t.csv", [&b"A,B\n\xfc,"[..], "ü\n".as_bytes()].concat(), &["line 2", "mixes two encodings"]),
        ("t.csv", csv(b"N1,2026-01-02,\0\0\n"), &["line 602", "NUL"]),
        ("t.csv", csv(&vec![b'x'; 5 << 20]), &["line 602", "4 MiB"]),
        ("t.csv", format!("{0}\n{0}\n", "a,".repeat(3000)).into(), &["line 1", "2000 columns"]),
        ("t.csv", b"Tail,Date\n".to_vec(), &["no rows"]),
        ("t.csv", b"N1,2026-01-01,a\nN1,2026-01-02,b\n".to_vec(), &["no line of column names"]),
        ("t.jsonl", jsonl(&format!("{{\"a\":[{}0]}}", "0,".repeat(200_000))), &["line 601", "too many values"]),
        ("t.csv", Vec::new(), &["empty"]),
        ("t.csv", b"\x89PNG\r\n\x1a\n\0\0".to_vec(), &["not a text file"]),
        ("t.xlsx", b"PK\x03\x04".to_vec(), &["workbook", "CSV"]),
        ("t.xls", b"\xd0\xcf\x11\xe0 and no more".to_vec(), &["workbook"]),
        ("t.xls", b"<?xml version=\"1.0\"?><Workbook><Table><Row/></Table>".to_vec(), &["XML", "XLSX"]),
        ("t.xls", b"<?XML version=\"1.0\"?>\n<log/>\n".to_vec(), &["XML", "XLSX"]),
        ("t.xls", b"<!DOCTYPE log>\n<log/>\n".to_vec(), &["no table", "XLSX"]),
        ("t.xls", b"<html><table><tr><td>Tail".to_vec(), &["web page", "cut short"]),
        ("t.xls", b"<!DOCTYPE html><p>Please sign in</p>".to_vec(), &["web page with no table"]),
        ("t.xls", page("<td>N1</td><td>Tire <min limit</td>"), &["row 2", "\"<min\""]),
        ("t.xls", page("<td>N1</td><td>Gap <a limit</td>"), &["row 2", "\"<a\""]),
        ("t.xls", page("<td>N1</td><td>See <note 4> below</td>"), &["row 2", "\"<note\""]),
        ("t.xls", page("<td>N1</td><td><table><tr><td>Bolt</table>"), &["row 2", "table stands inside a row"]),
        ("t.xls", page("<td><table><tr><td>N1</table><td>Oil"), &["table stands inside a row"]),
        ("t.xls", page("<td colspan=4000000000>N1"), &["row 2", "2000 columns"]),
        ("t.json", b"[{\"Tail\":\"N1\"},\n{\"Tail\":".to_vec(), &["line 2", "cut short"]),
        ("t.json", b"[{\"Tail\":\"N1\"}, 5]".to_vec(), &["row 2", "not a JSON object"]),
        ("t.json", b"{\"Tail\":{\"0\":\"N1\"},\"Work\":{\"0\":\"a\"}}".to_vec(), &["no list of objects"]),
        ("t.json", format!("[{}]", deep).into(), &["row 1", "nested"]),
        ("t.json", "[".repeat(1 << 20).into(), &["not valid JSON"]),
        ("t.pdf", Vec::new(), &["empty"]),
        ("t.jsonl", jsonl("{\"Tail\":\"N1\",}"), &["line 601", "column 14"]),
        ("t.jsonl", jsonl("{\"a\":1,\"a\":2}"), &["line 601", "twice"]),
        ("t.jsonl", jsonl("[1]"), &["line 601", "not a JSON object"]),
        ("t.jsonl", jsonl(&deep), &["line 601", "nested"]),
    ] {
        desk.write(name, contents);
        desk.refuses(&["import", name, "--type", "work_order"], &[&[name], words].concat());
    }
    assert_eq!(desk.count("records"), 2);
}

#[test]
fn a_file_beyond_a_limit_is_refused_with_that_limit() {
    let desk = Desk::new();
    let refuses =
        |name, words: &[&str]| desk.refuses(&["import", name, "--type", "work_order"], &[&[name], words].concat());
    for (name, start, size, limit) in [
        ("t.csv", "A,B\n", 5 << 30, "4 GiB"),
        ("t.xlsx", "PK\x03\x04", 300 << 20, "256 MiB"),
        ("t.pdf", "%PDF", 5 << 30, "4 GiB"),
    ] {
        desk.write(name, start);
        fs::File::options().append(true).open(desk.path(name)).unwrap().set_len(size).unwrap();
        refuses(name, &[limit]);
    }

    let with = |workbook: &str, part: &str, from: &str, to: &str| {
        desk.write(workbook, crate::layouts::workbook(&workbook[2..]));
        let mut files = desk.unzip(workbook);
        let text = String::from_utf8(files[part].clone()).unwrap();
        assert!(text.contains(from));
        files.insert(part.into(), text.replacen(from, to, 1).into());
        desk.zip(workbook, &files);
    };
    let vast = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="90" office:value="1"/></table:table-row>"#;
    with("t.ods", "content.xml", "</table:table>", &format!("{vast}</table:table>"));
    refuses("t.ods", &["20 million cells"]);
    with("t.xlsx", "xl/worksheets/sheet2.xml", r#"r="H6""#, r#"r="XFD6""#);
    refuses("t.xlsx", &["row 6", "2000 columns"]);
    with("t.xlsx", "xl/sharedStrings.xml", "Oil", &"x".repeat(5 << 20));
    refuses("t.xlsx", &["row 6", "4 MiB"]);

    // Each part now claims, in the archive's directory, to unpack to nearly 4 GiB.
    let mut bytes = crate::layouts::workbook("xlsx");
    for at in Vec::from_iter((0..bytes.len()).filter(|at| bytes[*at..].starts_with(b"PK\x01\x02"))) {
        bytes[at + 27] = 0xf0;
    }
    desk.write("t.xlsx", bytes);
    refuses("t.xlsx", &["unpacks to more", "1 GiB"]);
    assert_eq!(desk.count("records"), 2);
}

#[test]
fn a_mistaken_command_says_what_would_be_right() {
    let desk = Desk::new();
    desk.write("t.csv", "Tail,Work\nN1,x\n");
    for (arguments, words) in [
        (&["import", "t.csv", "--type", "invoice"][..], &["invoice", "currency_check"][..]),
        (&["import", "t.csv", "--type", "work_order", "--date-column", "When"], &["t.csv", "When", "Tail, Work"]),
        (&["import", "t.csv", "--type", "work_order", "--subject", "my plane"], &["my plane", "N123AB"]),
        (&["import", "absent.csv", "--type", "work_order"], &["absent.csv"]),
        (&["import", "workspace", "--type", "work_order"], &["no PDF or photo"]),
        (&["import", "t.csv"], &["--type"]),
        (&["anchor", "--tsa", "nonsense"], &["nonsense", "http://"]),
        (&["anchor", "--strategy", "evm-only"], &["set up"]),
        (&["verify", "--trust", "t.csv"], &["t.csv", "no certificate"]),
        (&["verify", "--signer", "abc"], &["32 hex digits"]),
        (&["export", "--out", "b.zip"], &["no aircraft"]),
    ] {
        desk.refuses(arguments, words);
    }
    assert_eq!((desk.count("records"), desk.count("checkpoints")), (2, 0));
}

#[test]
fn a_malformed_bundle_is_refused_with_its_cause() {
    let (desk, _) = History::honest();
    desk.json(0, &["export", "--out", "real.zip"]);
    let (bytes, real) = (fs::read(desk.path("real.zip")).unwrap(), desk.unzip("real.zip"));
    let with = |name: &str, contents: Vec<u8>| {
        let mut files = real.clone();
        files.insert(name.into(), contents);
        files
    };
    let manifest = |from: &str, to: &str| {
        with("manifest.json", String::from_utf8_lossy(&real["manifest.json"]).replace(from, to).into())
    };
    for (files, words) in [
        (Files::from([("notes.txt".into(), vec![])]), &["no manifest.json"][..]),
        (with("manifest.json", b"{\n\"format\": ,".to_vec()), &["manifest.json", "line 2 column 11"]),
        (manifest("\"v\":1", "\"v\":1,\"v\":1"), &["manifest.json", "twice"]),
        (manifest("\"v\":1", "\"v\":2"), &["format 2", "Update"]),
        (manifest("\"checkpoint\":17", "\"checkpoint\":\"17\""), &["manifest.json", "column", "expected u64"]),
        (with("../escape", vec![]), &["../escape"]),
        (with("./README.txt", vec![]), &["same name"]),
        (with("bomb", vec![0; 300 << 20]), &["unpacks to far more"]),
    ] {
        desk.zip("b.zip", &files);
        desk.refuses(&["verify-bundle", "b.zip"], &[&["b.zip"], words].concat());
    }

    desk.zip("b.zip", &with("README.txX", vec![]));
    let mut twice = fs::read(desk.path("b.zip")).unwrap();
    while let Some(at) = twice.windows(10).position(|window| window == b"README.txX") {
        twice[at + 9] = b't';
    }
    let mut flipped = bytes.clone();
    flipped[500] ^= 1;
    for (contents, words) in [
        (&twice[..], "same name"),
        (&flipped, "records.jsonl"),
        (&bytes[..bytes.len() / 2], "cut short"),
        (b"", "not a ZIP"),
    ] {
        desk.write("b.zip", contents);
        desk.refuses(&["verify-bundle", "b.zip"], &["b.zip", words]);
    }
}

#[test]
fn no_value_in_a_bundle_can_be_changed_unnoticed_or_cause_a_panic() {
    let (desk, authority) = History::honest();
    let history = History::read(&desk, &authority);
    let trust = tailproof_ledger::evidence_file::read_trust(std::slice::from_ref(&authority.root)).unwrap();
    let policy = tailproof_proof::audit::Policy::new(trust, tailproof_ledger::now());
    let (real, lines) = (history.bundle(), crate::desk::lines(&history.bundle()));

    let members = ["v", "workspace", "chain", "seq", "type", "date", "recordedAt", "supersedes", "key", "body"]
        .map(|name| format!("/entry/{name}"));
    let others = [
        "/index",
        "/entry",
        "/hash",
        "/hash3",
        "/signature",
        "/path",
        "/path/0",
        "/body/fields",
        "/body/nonce",
        "/body/source",
    ];
    for (line, pointer) in [0, 1, 3, 8]
        .into_iter()
        .flat_map(|line| members.iter().map(String::as_str).chain(others).map(move |pointer| (line, pointer)))
    {
        for value in [
            json!(null),
            json!(-1),
            json!(0),
            json!(u32::MAX),
            json!(u64::MAX),
            json!(1e300),
            json!("é"),
            json!([]),
            json!({}),
        ] {
            let (mut files, mut changed) = (real.clone(), lines.clone());
            if std::mem::replace(changed[line].pointer_mut(pointer).unwrap(), value.clone()) == value {
                continue;
            }
            files.insert(
                "records.jsonl".into(),
                changed.iter().map(|line| format!("{line}\n")).collect::<String>().into(),
            );
            crate::forger::sign_manifest(&mut files, &history.key, |_| {});
            desk.unpack("b", &files);
            let report = tailproof_ledger::evidence_file::verify_bundle(&desk.path("b"), &policy, &()).unwrap();
            let place = (
                lines[line]["entry"]["chain"].as_u64().map(|chain| chain as u32),
                lines[line]["entry"]["seq"].as_u64(),
            );
            let blamed = report.first_break.map(|first| (first.chain, first.seq));
            assert_eq!(blamed, Some(place), "line {line}, {pointer} = {value}: {}", report.summary);
        }
    }
}

#[test]
fn a_malformed_token_is_refused_by_byte() {
    let (desk, authority) =
        (Desk::empty(), tailproof_services::Authority::start(tailproof_services::Behaviour::Honest));
    desk.write("data", "data");
    let token = authority.stamp(b"data");
    let mut wrong_tag = token.clone();
    wrong_tag[6] = 0x04;
    for (contents, words) in [
        (Vec::new(), "at byte 0: a timestamp reply or token is missing".to_owned()),
        (b"<html>".to_vec(), "at byte 0: expected a timestamp".to_owned()),
        (token[..200].to_vec(), "cut short".to_owned()),
        (wrong_tag, "at byte 6: expected the status code".to_owned()),
        ([&token[..], b"more"].concat(), format!("at byte {}: unexpected bytes", token.len())),
        ([0x30, 0x80].repeat(50_000), "at byte 0".to_owned()),
    ] {
        desk.write("t.tsr", contents);
        desk.refuses(&["check-token", "t.tsr", "--data", "data"], &["t.tsr", &words]);
    }
}
