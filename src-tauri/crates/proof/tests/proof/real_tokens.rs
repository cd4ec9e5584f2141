//! Damage to real tokens. Their right answers are tested through the command line.

use std::fs;

use tailproof_proof::rfc3161::{Reply, Trust, check_token};
use tailproof_services::corpus;

use crate::{corpus_json, unhex};

#[test]
fn no_cut_or_changed_byte_panics_or_proves_another_time() {
    let (Some(folder), Some(cases)) = (corpus("rfc3161"), corpus_json("rfc3161/cases.json")) else { return };
    let names = ["tokens/digicert-2025-sha384.tst", "tokens/sectigo-2026-r37.tsr"];
    let cases: Vec<_> =
        cases.as_array().unwrap().iter().filter(|case| names.contains(&case["file"].as_str().unwrap())).collect();
    assert_eq!(cases.len(), names.len());
    for case in cases {
        let (token, digest) = (fs::read(folder.join(case["file"].as_str().unwrap())).unwrap(), unhex(&case["digest"]));
        let now = "2026-12-01T00:00:00Z".parse().unwrap();
        let proven = |bytes: &[u8]| {
            check_token("t", &Reply::parse(bytes).ok()?, &digest, &[], &Trust::default(), now).report.proven_at
        };
        let time = proven(&token).unwrap();

        let mut rejected = 0;
        for at in 0..token.len() {
            assert!(Reply::parse(&token[..at]).unwrap_err().to_string().starts_with("at byte 0"));
            let mut changed = token.clone();
            changed[at] ^= 1 << (at % 8);
            let result = proven(&changed);
            assert!(result.is_none_or(|found| found == time), "byte {at}");
            rejected += usize::from(result.is_none());
        }
        // What survives is in the wrapping, or in the certificate around the pinned key.
        assert!(rejected * 4 > token.len() * 3, "only {rejected} of {} changes were noticed", token.len());
    }
}
