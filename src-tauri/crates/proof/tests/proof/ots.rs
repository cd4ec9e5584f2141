//! The OpenTimestamps codec against real files. Their verdicts are tested through the command line.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use tailproof_proof::ots::{Header, Headers, Proof, Witness, is_public_calendar};
use tailproof_services::{cheap_header, corpus};

use crate::{corpus_json, unhex};

fn read(name: &Value) -> Vec<u8> {
    fs::read(corpus("ots").unwrap().join(name.as_str().unwrap())).unwrap()
}

#[test]
fn real_proofs_give_their_attestations_and_are_written_back_as_the_reference_writes_them() {
    let Some(cases) = corpus_json("ots/cases.json") else { return };
    for case in cases.as_array().unwrap().iter().filter(|case| !case["digest"].is_null()) {
        let bytes = read(&case["ots"]);
        let proof = Proof::parse(&bytes).unwrap();
        assert_eq!(proof.to_bytes() == bytes, case["roundtrip"] == true, "{}", case["ots"]);
        let describe = |one: &Value| {
            (
                unhex(&one["commitment"]),
                one["uri"].as_str().map(str::to_owned),
                one["height"].as_u64().filter(|_| one["kind"] == "bitcoin"),
            )
        };
        let found = proof.attestations().into_iter().map(|one| match one.witness {
            Witness::Bitcoin(height) => (one.message, None, Some(height)),
            Witness::Pending(uri) => (one.message, Some(uri), None),
            _ => (one.message, None, None),
        });
        assert_eq!(
            BTreeSet::from_iter(found),
            case["attestations"].as_array().unwrap().iter().map(describe).collect(),
            "{}",
            case["ots"]
        );
        assert!((0..bytes.len()).step_by(7).all(|length| Proof::parse(&bytes[..length]).is_err()));
    }
}

#[test]
fn real_upgrade_replies_merge_to_the_real_upgraded_files() {
    let Some(upgrades) = corpus_json("ots/upgrades.json") else { return };
    assert!(!upgrades.as_array().unwrap().is_empty());
    for case in upgrades.as_array().unwrap() {
        let (pending, replies) =
            (Proof::parse(&read(&case["pending"])).unwrap(), case["responses"].as_array().unwrap());
        let upgrade = |proof: &Proof, reply: &Value| {
            proof.upgraded(&unhex(&reply["commitment"]), &unhex(&reply["body_hex"])).unwrap()
        };
        let in_turn = replies.iter().fold(pending.clone(), |proof, reply| upgrade(&proof, reply));
        let mut merged = pending.clone();
        assert!(replies.iter().rev().all(|reply| merged.merge(upgrade(&pending, reply))));
        assert!(
            [in_turn, merged].iter().all(|proof| proof.to_bytes() == read(&case["upgraded"])),
            "{}",
            case["upgraded"]
        );
    }
}

#[test]
fn a_header_that_came_with_the_proof_never_gives_trusted_time() {
    let Some(headers) = corpus_json("ots/headers.json") else { return };
    let proof = Proof::parse(&read(&"proofs/manubot-2024.upgraded.ots".into())).unwrap();
    let real = unhex(&headers["854673"]["header_hex"]);
    let mut redated = real.clone();
    redated[68] ^= 1;
    let judge = |supplied: &[u8], is_known: bool| {
        let main_chain = |height| {
            (is_known && height == 854_673).then(|| Header::parse(&real).unwrap()).ok_or("nobody was asked".to_owned())
        };
        proof.judge(proof.digest(), &Headers::from([(854_673, Header::parse(supplied).unwrap())]), &main_chain)
    };
    for (supplied, words) in [
        (&real, "real work"),
        (&cheap_header(&real[36..68], 1_300_000_000), "cheap to forge"),
        (&redated, "never mined"),
    ] {
        let alone = judge(supplied, false);
        assert!(!alone.trusted && alone.fault.is_none() && alone.reason.contains(words), "{alone:?}");
        let looked_up = judge(supplied, true);
        assert_eq!((looked_up.trusted, looked_up.fault.is_some()), (*supplied == real, *supplied != real));
    }
}

#[test]
fn a_hostile_reply_is_bounded() {
    let unknown = b"\0\x01\x02\x03\x04\x05\x06\x07\x08\0";
    let begin = |steps: &[u8]| {
        Proof::begin(b"", &[0; 16], &[steps, unknown].concat()).map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(begin(&[0xf2; 253]), Ok(()));
    for (steps, words) in [
        (&[0xf2; 254][..], "255 steps"),
        (&[0xf2; 9000], "255 steps"),
        (&[0xf3; 8], "4096 bytes"),
        (&[0xf0, 0xff, 0xff, 0xff, 0xff, 0x0f], "outside 1 to 4096"),
        (&[0xf0, 0x00], "outside 1 to 4096"),
        (&[[0xf0].as_slice(), &[0x80; 20]].concat(), "too large"),
        (&[0x04], "no known operation"),
        (unknown, "unexpected bytes"),
    ] {
        assert!(begin(steps).unwrap_err().contains(words), "{words}");
    }
}

#[test]
fn keccak_is_the_original_and_not_sha3() {
    let reply = b"\x67\0\x01\x02\x03\x04\x05\x06\x07\x08\0";
    let message = Proof::begin(b"", &[0; 16], reply).unwrap().attestations().remove(0).message;
    assert_eq!(message, <sha3::Keccak256 as sha3::Digest>::digest(Proof::commitment(b"", &[0; 16])).to_vec());
}

#[test]
fn only_the_public_calendars_own_hosts_count_as_public() {
    assert!(is_public_calendar("https://alice.btc.calendar.opentimestamps.org"));
    let others = [
        "http://a.calendar.opentimestamps.org",
        "https://a.invalid/.calendar.catallaxy.com",
        "https://a.calendar.catallaxy.com.invalid",
        "https://acalendar.catallaxy.com",
    ];
    assert!(!others.into_iter().any(is_public_calendar));
}
