//! Real tokens, real Bitcoin proofs and another writer's bundle get their right answers.

use std::fs;

use serde_json::{Value, json};
use tailproof_services::corpus;

use crate::browser::Browser;
use crate::desk::{Desk, outcome};

pub(crate) fn cases(folder: &std::path::Path) -> Vec<Value> {
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn every_real_token_gets_its_answer() {
    let Some(folder) = corpus("rfc3161") else { return };
    let (desk, mut browser) = (Desk::empty(), Browser::start());
    for case in cases(&folder) {
        let path = |member: &str| case[member].as_str().map(|name| folder.join(name).to_str().unwrap().to_owned());
        let (file, root, certs) = (path("file").unwrap(), path("root"), path("untrusted"));
        let mut check = |code, digest: &str, root: &Option<String>| {
            let mut arguments = vec!["check-token", &file, "--digest", digest];
            arguments.extend(
                root.iter().flat_map(|root| ["--trust", root]).chain(certs.iter().flat_map(|certs| ["--certs", certs])),
            );
            let report = desk.json(code, &arguments);
            browser.agrees(
                &json!({ "file": file, "digest": digest, "trust": root.as_slice(), "certs": certs.as_slice() }),
                &report,
            );
            report
        };
        let digest = case["digest"].as_str().unwrap_or("00");
        let code = match case["expected"].as_str().unwrap() {
            // Apple's tokens are valid, and only corroborate.
            "valid" if case["tsa"] != "Apple" => 0,
            "invalid" => 1,
            _ => 3,
        };
        let report = check(code, digest, &root);
        assert_eq!([&report["status"], &report["genTime"]], [&case["expected"], &case["gen_time"]], "{file}");
        if case["expected"] != "valid" {
            continue;
        }

        let expires = report["signerNotAfter"].as_str().unwrap().replace(".000", "");
        assert_eq!(
            [&report["signer"], &json!(expires), &report["policy"]],
            [&case["signer"], &case["signer_not_after"], &case["policy"]]
        );
        let other = format!("{}{}", if digest.starts_with('0') { '1' } else { '0' }, &digest[1..]);
        assert_eq!(check(1, &other, &root)["firstBreak"]["check"], "imprint", "{file}");
        let is_pinned = ["root-g4.pem", "usertrust-rsa.pem", "apple-root-ca.pem"]
            .iter()
            .any(|pin| root.as_ref().unwrap().ends_with(pin));
        let unaided = check(if is_pinned { code } else { 3 }, digest, &None);
        assert_eq!(unaided["status"], if is_pinned { "valid" } else { "untrusted" }, "{file}");
    }
}

#[test]
fn a_token_is_checked_against_a_file_with_its_own_hash() {
    let Some(folder) = corpus("rfc3161") else { return };
    let (desk, path) = (Desk::empty(), |name| folder.join(name).to_str().unwrap().to_owned());
    let (token, root) = (path("tokens/sigstore-staging-2025-sha384.tsr"), path("roots/sigstore-staging-tsa-root.pem"));
    for (contents, code) in [("hello", 0), ("hello\n", 1)] {
        desk.write("data", contents);
        desk.json(code, &["check-token", &token, "--data", "data", "--trust", &root]);
    }
    desk.refuses(&["check-token", &token, "--digest", &"00".repeat(32)], &["sha384", "48 bytes", "32"]);
}

#[test]
fn another_writers_bundle_gets_its_answer() {
    let Some(folder) = corpus("bundle") else { return };
    let desk = Desk::empty();
    for case in cases(&folder) {
        let path = |member: &str| case[member].as_str().map(|name| folder.join(name).to_str().unwrap().to_owned());
        let (file, root) = (path("file").unwrap(), path("trust"));
        let arguments: Vec<_> =
            ["verify-bundle", &file].into_iter().chain(root.iter().flat_map(|root| ["--trust", root])).collect();
        let report = desk.json(if case["expected"] == "verified" { 0 } else { 3 }, &arguments);
        assert_eq!([&report["verdict"], &report["firstBreak"]], [&case["expected"], &json!(null)]);
        assert_eq!(outcome(&report, "attachments"), "passed");
    }
}

#[test]
fn every_real_bitcoin_proof_gets_its_answer() {
    let Some(folder) = corpus("ots") else { return };
    let headers: serde_json::Map<_, _> =
        serde_json::from_slice(&fs::read(folder.join("headers.json")).unwrap()).unwrap();
    let vouched: Vec<_> = headers
        .iter()
        .map(|(height, block)| format!("--header={height}:{}", block["header_hex"].as_str().unwrap()))
        .collect();
    let (desk, vouched) = (Desk::empty(), Vec::from_iter(vouched.iter().map(String::as_str)));
    for case in cases(&folder) {
        let path = |member: &str| case[member].as_str().map(|name| folder.join(name).to_str().unwrap().to_owned());
        let (file, data) = (path("ots").unwrap(), path("file"));
        let Some(digest) = case["digest"].as_str() else {
            desk.refuses(&["check-ots", &file, "--digest", "00"], &[&file, "at byte"]);
            continue;
        };
        let stamped = data.as_deref().map_or(["--digest", digest], |data| ["--data", data]);
        let check = |code, stamped: [&str; 2], headers: &[&str]| {
            desk.json(code, &[&["check-ots", &file][..], &stamped, headers].concat())
        };
        let code = [("confirmed", 0), ("invalid", 1)]
            .into_iter()
            .find(|(word, _)| case["expected"] == *word)
            .map_or(3, |(_, code)| code);
        let report = check(code, stamped, &vouched);
        assert_eq!(
            [&report["status"], &report["hashAlgorithm"]],
            [&case["expected"], &case["digest_algorithm"]],
            "{file}"
        );
        check(1, ["--digest", &"1".repeat(digest.len())], &vouched);
        if code == 0 {
            let block = &headers[&case["earliest_height"].to_string()];
            assert_eq!(
                [&report["height"], &report["blockHash"]],
                [&case["earliest_height"], &block["block_hash"]],
                "{file}"
            );
            assert_eq!(report["provenAt"], json!(tailproof_proof::Time::from_seconds(block["time"].as_i64().unwrap())));
            let unaided = check(3, stamped, &[]);
            assert_eq!(
                [&unaided["status"], &unaided["height"]],
                [&json!("unchecked"), &case["earliest_height"]],
                "{file}"
            );
        }
    }
}
