//! A bundle's own rules: its manifest, its files, its scope, and the ways that it travels.

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::desk::{Files, outcome};
use crate::forger::{History, other_key, public, sha384, sign_manifest};

fn edit(files: &mut Files, name: &str, from: &str, to: &str) {
    let text = String::from_utf8(files[name].clone()).unwrap();
    assert!(text.contains(from), "{from} is not in {name}");
    files.insert(name.into(), text.replacen(from, to, 1).into());
}

#[test]
fn every_change_to_its_files_is_noticed() {
    let (desk, authority) = History::honest();
    let history = History::read(&desk, &authority);
    desk.json(0, &["export", "--out", "real.zip"]);
    type Change = fn(&mut Files);
    // Whether the manifest is then signed again, the check that must fail, and words that the message must have.
    let cases: [(Change, bool, &str, &str); 16] = [
        (|f| edit(f, "checkpoints/17/heads.json", "[", "[,"), true, "heads", "heads.json: it cannot be read"),
        (|f| edit(f, "README.txt", "Example", "Other"), false, "files", "README.txt"),
        (|f| _ = f.remove("README.txt"), false, "files", "missing"),
        (|f| _ = f.insert("report.pdf".into(), vec![1]), false, "files", "report.pdf"),
        (|f| _ = f.insert("notes.pdf".into(), vec![1]), false, "files", "notes.pdf"),
        (|f| _ = f.remove("manifest.sig"), false, "manifest", "manifest.sig"),
        (|f| edit(f, "manifest.json", "\"exportedAt\":\"2", "\"exportedAt\":\"1"), false, "manifest", "changed"),
        (|f| edit(f, "records.jsonl", "Work order 2", "Work order X"), false, "body", "N101TP, record #2"),
        (
            |f| edit(f, "records.jsonl", "\"Work\":\"Work order 2\"", "\"Work\":\"X\",\"Work\":\"Work order 2\""),
            true,
            "entry",
            "line 4",
        ),
        (|f| edit(f, "records.jsonl", "\"index\":3,", "\"index\":4,"), true, "inclusion", "N101TP, record #1"),
        (|f| edit(f, "records.jsonl", "\n", "\n{\"index\":\n"), true, "entry", "records.jsonl, line 2"),
        (|f| _ = f.remove("records.jsonl"), true, "heads", "missing"),
        (|f| _ = f.remove("checkpoints/11/consistency.json"), true, "consistency", "checkpoints/11/consistency.json"),
        (|f| edit(f, "checkpoints/17/heads.json", "\"length\":7", "\"length\":6"), true, "heads", "N101TP"),
        (|f| edit(f, "checkpoints/17/checkpoint.txt", "chains 4", "chains x"), true, "checkpoint", "line 4"),
        (
            |f| _ = f.insert("checkpoints/17/other.tsr".into(), vec![0x30, 9, 1]),
            true,
            "rfc3161",
            "other.tsr: it is not a timestamp (at byte 0",
        ),
    ];
    let mut browser = Browser::start();
    for (change, sign_again, check, words) in cases {
        let mut files = desk.unzip("real.zip");
        change(&mut files);
        if sign_again {
            sign_manifest(&mut files, &history.key, |_| {});
        }
        desk.zip("b.zip", &files);
        let report = desk.trusting(&authority, 1, &["verify-bundle", "b.zip"]);
        browser.agrees(&json!({ "file": desk.path("b.zip"), "trust": [authority.root] }), &report);
        let first = &report["firstBreak"];
        assert!(
            first["check"] == check && first["message"].as_str().unwrap().contains(words),
            "{check}, {words}: {first}"
        );
    }
}

#[test]
fn a_retirement_cannot_be_moved_below_the_records_that_it_rules_out() {
    let (desk, authority) = History::honest();
    let mut history = History::read(&desk, &authority);
    let retired = history.rotate();
    history.append(2, "work_order", json!({}), &retired);
    history.checkpoint();

    let mut files = history.bundle();
    let mut lines = crate::desk::lines(&files);
    lines[2..].rotate_left(1);
    files.insert("records.jsonl".into(), lines.iter().map(|line| format!("{line}\n")).collect::<String>().into());
    sign_manifest(&mut files, &history.key, |_| {});
    desk.zip("b.zip", &files);
    assert_eq!(desk.trusting(&authority, 1, &["verify-bundle", "b.zip"])["firstBreak"]["check"], "key");
}

#[test]
fn the_manifest_cannot_claim_what_the_records_do_not_bear_out() {
    let (desk, authority) = History::honest();
    let history = History::read(&desk, &authority);
    for (key, member, value) in [
        (other_key(), "build", json!(null)),
        (history.key.clone(), "workspace", json!("0".repeat(32))),
        (history.key.clone(), "checkpoint", json!(11)),
        (history.key.clone(), "checkpoint", json!(u64::MAX)),
        (history.key.clone(), "scope", json!({ "chains": [1, 2, 3] })),
        (history.key.clone(), "scope", json!({ "chains": [2, 3, 9] })),
    ] {
        let mut files = history.bundle();
        sign_manifest(&mut files, &key, |manifest| manifest[member] = value);
        desk.zip("b.zip", &files);
        desk.trusting(&authority, 1, &["verify-bundle", "b.zip"]);
    }
}

#[test]
fn what_is_missing_leaves_it_unproven() {
    let (desk, authority) = History::honest();
    let honest = History::read(&desk, &authority);
    let check = |code, files: &Files, flags: &[&str]| {
        desk.zip("b.zip", files);
        desk.trusting(&authority, code, &[&["verify-bundle", "b.zip"][..], flags].concat())
    };

    let mut history = honest.clone();
    history.record(2, 2).body = Value::Null;
    assert_eq!(outcome(&check(3, &history.bundle(), &[]), "scope"), "not_made");

    let mut files = honest.bundle();
    files.remove("checkpoints/17/test.tsr");
    sign_manifest(&mut files, &honest.key, |_| {});
    assert_eq!(outcome(&check(3, &files, &[]), "rfc3161"), "not_made", "an earlier checkpoint's time is not enough");

    let (first, second) = (public(&honest.key), public(&other_key()));
    assert_eq!(check(3, &honest.bundle(), &["--signer", &second])["identity"]["confirmed"], false);
    let mut history = honest.clone();
    history.key = other_key();
    history.append(0, "key_added", json!({ "key": second }), &other_key());
    history.checkpoint();
    check(3, &history.bundle(), &["--signer", &first]);
    check(3, &history.bundle(), &["--signer", &second]);
    check(0, &history.bundle(), &["--signer", &first, "--signer", &second]);

    history.record(0, 1).body = Value::Null;
    assert_eq!(check(1, &history.bundle(), &[])["firstBreak"]["check"], "key", "a key record cannot be withheld");
}

#[test]
fn attachments_and_other_layers_from_another_writer_are_held_to_their_digests() {
    let (desk, authority) = History::honest();
    let mut history = History::read(&desk, &authority);
    history.record(2, 6).body["attachments"] = json!([{ "name": "Scan 1.pdf", "sha384": sha384("scan"), "size": 4 }]);
    history.record(2, 6).digest_body();
    history.reseal(2, 6);
    history.cover_up(1);

    let scan = format!("attachments/{}/scan.pdf", sha384("scan"));
    // A calendar's promise, at the address "x".
    let ots = |of: &str| {
        tailproof_proof::ots::Proof::begin(of.as_bytes(), &[0; 16], b"\0\x83\xdf\xe3\x0d\x2e\xf9\x0c\x8e\x02\x01x")
            .unwrap()
            .to_bytes()
    };
    for (name, contents, code, check, expected) in [
        ("checkpoints/17/evm-137.json", b"{}".to_vec(), 3, "attachments", "not_made"),
        (&scan, b"scam".to_vec(), 1, "attachments", "failed"),
        (&scan, b"scan".to_vec(), 0, "evm", "not_made"),
        ("checkpoints/17/checkpoint.txt.ots", ots(&history.checkpoints[1].note), 0, "ots", "not_made"),
        ("checkpoints/17/checkpoint.txt.ots", ots("other bytes"), 1, "ots", "failed"),
    ] {
        history.extra.insert(name.to_owned(), contents);
        desk.zip("b.zip", &history.bundle());
        assert_eq!(outcome(&desk.trusting(&authority, code, &["verify-bundle", "b.zip"]), check), expected, "{name}");
    }
}

#[test]
fn a_bundle_of_every_chain_must_fill_the_log() {
    let (desk, authority) = History::honest();
    let mut history = History::read(&desk, &authority);
    history.remove(2, 6..);
    history.take_heads(1);
    history.sign_checkpoint(1);
    for (chains, code) in [(&[2, 3][..], 0), (&[1, 2, 3], 1)] {
        desk.zip("b.zip", &history.bundle_of(chains));
        desk.trusting(&authority, code, &["verify-bundle", "b.zip"]);
    }
}

#[test]
fn it_survives_unpacking_and_packing_again() {
    let (desk, authority) = History::honest();
    desk.json(0, &["export", "--out", "b.zip"]);
    for (folder, separator) in [("", "/"), ("./", "/"), ("Audit 2026/", "/"), ("Audit/", "\\")] {
        let litter =
            [".DS_Store", "checkpoints/Thumbs.db", "desktop.ini", "._README.txt", "~$cords.csv", ".~lock.records.csv#"];
        let all = desk.unzip("b.zip").into_iter().chain(litter.map(|name| (name.to_owned(), vec![0])));
        let mut files: Files =
            all.map(|(name, bytes)| (format!("{folder}{name}").replace('/', separator), bytes)).collect();
        files.insert("__MACOSX/manifest.json".into(), vec![0]);
        desk.zip("again.zip", &files);
        desk.trusting(&authority, 0, &["verify-bundle", "again.zip"]);
    }
    desk.unpack("outer/inner", &desk.unzip("b.zip"));
    for folder in ["outer", "outer/inner"] {
        desk.trusting(&authority, 0, &["verify-bundle", folder]);
    }
}

#[test]
fn a_file_that_programs_would_unpack_under_different_names_is_refused() {
    let (desk, _) = History::honest();
    desk.json(0, &["export", "--out", "b.zip"]);
    let mut files = desk.unzip("b.zip");
    files.insert("._report.pdf".into(), b"forged".into());
    desk.zip("b.zip", &files);
    desk.json(3, &["verify-bundle", "b.zip"]);
    let honest = std::fs::read(desk.path("b.zip")).unwrap();
    let places = Vec::from_iter((0..honest.len()).filter(|at| honest[*at..].starts_with(b"._report.pdf")));
    // The name before the file, which streaming tools go by; and a name that C ends early.
    for (name, places) in [(b"./report.pdf", &places[..1]), (b"README\0/._.x", &places[..])] {
        let mut forged = honest.clone();
        places.iter().for_each(|at| forged[*at..][..name.len()].copy_from_slice(name));
        desk.write("b.zip", forged);
        desk.refuses(&["verify-bundle", "b.zip"], &["would not all unpack"]);
    }
}
