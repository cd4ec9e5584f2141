//! Each kind of tampering, done to the database and to a bundle whose manifest is signed again with the real key.
//! The browser must say of each bundle what the command says.

use serde_json::{Value, json};
use tailproof_ledger::State;
use tailproof_ledger::view::TimelineOrder;
use tailproof_proof::report::Integrity;

use crate::browser::Browser;
use crate::desk::Desk;
use crate::forger::{History, other_key, public};

#[derive(Debug, Clone, Copy)]
enum Expect {
    Verified,
    Unproven,
    /// The check, chain and seq of the first break.
    At(&'static str, u32, u64),
    /// Altered, with no record to blame.
    Whole(&'static str),
}

use Expect::{At, Unproven, Verified, Whole};

type Case = (&'static str, Expect, fn(&mut History<'_>));

/// Changes one member of the newest record's entry, and hides every other trace.
fn miswrite(history: &mut History<'_>, member: &str, value: Value) {
    history.record(2, 6).entry[member] = value;
    history.reseal(2, 6);
    history.cover_up(1);
}

/// The forger's own work must pass when it is sound, or the other cases could be failing for the wrong reason.
const SOUND: &[Case] = &[
    ("untouched", Verified, |_| {}),
    ("a key rotation", Verified, |h| {
        h.rotate();
        h.append(2, "work_order", json!({}), &other_key());
        h.checkpoint();
    }),
    ("a member name that a JSON library gives a meaning to", Verified, |h| {
        h.append(2, "work_order", json!({ "a": { "$serde_json::private::RawValue": "x" } }), &h.key.clone());
        h.checkpoint();
    }),
    // Only its later proven time gives this away, which is why reports show that time.
    ("a whole new history, stamped today", Verified, |h| {
        h.rewrite(2, 2);
        h.cover_up(0);
    }),
    ("a key that adds itself", Unproven, |h| {
        h.key = other_key();
        h.append(0, "key_added", json!({ "key": public(&other_key()), "name": "Found" }), &other_key());
        h.checkpoint();
    }),
];

const RECORDS: &[Case] = &[
    ("edited body", At("body", 2, 2), |h| h.record(2, 2).body["fields"]["Work"] = json!("Nothing was found")),
    ("edited operator", At("body", 0, 0), |h| h.record(0, 0).body["fields"]["operator"] = json!("Other Air")),
    ("edited body, and its digests", At("hash", 3, 4), |h| {
        h.record(3, 4).body["fields"]["Work"] = json!("Nothing was found");
        h.record(3, 4).digest_body();
    }),
    ("edited entry", At("hash", 2, 3), |h| h.record(2, 3).entry["date"] = json!("2025-01-01")),
    ("edited entry, naming another chain", At("sequence", 3, 2), |h| h.record(3, 2).entry["chain"] = json!(0)),
    ("edited entry, unreadable", At("entry", 2, 3), |h| h.record(2, 3).entry["seq"] = json!("three")),
    ("edited entry, hashed again", At("signature", 2, 3), |h| {
        h.record(2, 3).entry["date"] = json!("2025-01-01");
        h.rehash(2, 3);
    }),
    ("rewritten with the real key", At("inclusion", 2, 2), |h| h.rewrite(2, 2)),
    ("dropped", At("sequence", 2, 2), |h| h.remove(2, 2..=2)),
    ("dropped first record, which the key chain would have room for", At("sequence", 2, 0), |h| h.remove(2, 0..=0)),
    ("edited entry, naming a chain that has room for it", At("sequence", 3, 1), |h| {
        h.record(3, 1).entry["chain"] = json!(0)
    }),
    ("dropped first record", At("sequence", 3, 0), |h| h.remove(3, 0..=0)),
    ("swapped", At("sequence", 2, 4), |h| {
        let (a, b) = (h.record(2, 4).index, h.record(2, 5).index);
        h.records.swap(a, b);
        (h.records[a].index, h.records[a].seq, h.records[b].index, h.records[b].seq) = (a, 4, b, 5);
    }),
    ("cut tail", At("heads", 2, 5), |h| h.remove(2, 5..)),
    ("a whole chain removed", At("heads", 3, 0), |h| h.remove(3, ..)),
    ("wrong SHA3", At("hash3", 2, 2), |h| h.record(2, 2).hash3 = "ab".repeat(32)),
    ("wrong SHA3, signed and covered up", At("hash3", 2, 6), |h| {
        let key = h.key.clone();
        h.record(2, 6).hash3 = "ab".repeat(32);
        h.record(2, 6).sign(&key);
        h.cover_up(1);
    }),
    ("wrong SHA3 of a body, signed and covered up", At("body", 2, 6), |h| {
        let digests = json!({ "sha2-384": h.record(2, 6).entry["body"]["sha2-384"], "sha3-256": "ab".repeat(32) });
        miswrite(h, "body", digests);
    }),
    ("borrowed signature", At("signature", 3, 3), |h| h.record(3, 3).signature = h.record(3, 2).signature.clone()),
    ("sealed before the record before it", At("sequence", 2, 6), |h| {
        miswrite(h, "recordedAt", json!("2020-01-01T00:00:00.000Z"))
    }),
    ("corrects itself", At("entry", 2, 6), |h| miswrite(h, "supersedes", json!(6))),
    ("from another workspace", At("entry", 2, 6), |h| miswrite(h, "workspace", json!("0".repeat(32)))),
    ("opens its chain a second time", At("entry", 2, 6), |h| miswrite(h, "type", json!("chain_opened"))),
    ("a key record outside chain 0", At("entry", 2, 6), |h| miswrite(h, "type", json!("key_added"))),
];

fn key_record(history: &mut History<'_>, record_type: &str, about: String) {
    history.append(0, record_type, json!({ "key": about }), &history.key.clone());
    history.checkpoint();
}

const KEYS: &[Case] = &[
    ("retired key", At("key", 2, 7), |h| {
        let retired = h.rotate();
        h.append(2, "work_order", json!({}), &retired);
        h.checkpoint();
    }),
    ("revoked key", At("key", 3, 6), |h| {
        key_record(h, "key_added", public(&other_key()));
        key_record(h, "key_revoked", public(&other_key()));
        h.append(3, "work_order", json!({}), &other_key());
        h.checkpoint();
    }),
    ("unknown key", At("key", 2, 7), |h| {
        h.append(2, "work_order", json!({}), &other_key());
        h.checkpoint();
    }),
    ("a key used before it is added", At("key", 2, 7), |h| {
        h.append(2, "work_order", json!({}), &other_key());
        key_record(h, "key_added", public(&other_key()));
    }),
    ("a retirement cut off", At("heads", 0, 2), |h| {
        h.rotate();
        h.checkpoint();
        h.remove(0, 2..);
    }),
    ("a key added twice", At("key", 0, 1), |h| key_record(h, "key_added", public(&h.key))),
    ("the last key retired", At("key", 0, 1), |h| key_record(h, "key_retired", public(&h.key))),
    ("a small-order key", At("key", 0, 1), |h| key_record(h, "key_added", format!("01{}", "00".repeat(31)))),
    ("a checkpoint by a retired key", Whole("checkpoint"), |h| {
        h.key = h.rotate();
        h.checkpoint();
        h.key = other_key();
    }),
];

const CHECKPOINTS: &[Case] = &[
    ("borrowed token", Whole("rfc3161"), |h| h.checkpoints[1].token = h.checkpoints[0].token.clone()),
    ("borrowed token, to backdate", Whole("rfc3161"), |h| {
        let token = h.checkpoints[0].token.clone();
        h.rewrite(2, 2);
        h.cover_up(0);
        h.checkpoints[0].token = token;
    }),
    ("a token with a changed signature", Whole("rfc3161"), |h| *h.checkpoints[1].token.last_mut().unwrap() ^= 1),
    ("edited checkpoint", Whole("rfc3161"), |h| {
        h.checkpoints[1].note = h.checkpoints[1].note.replace("time 2", "time 1")
    }),
    ("a chain and a tree that disagree in the middle", At("inclusion", 2, 5), |h| {
        let index = h.record(2, 5).index;
        h.leaves[index] = "ab".repeat(48);
        h.sign_checkpoint(1);
    }),
    // The two histories differ only in a chain that the bundle does not hold, so its heads give nothing away.
    ("a checkpoint from another history", Whole("consistency"), |h| {
        let mut other = h.clone();
        let index = other.record(1, 0).index;
        other.leaves[index] = "ab".repeat(48);
        other.sign_checkpoint(0);
        h.checkpoints[0] = other.checkpoints.remove(0);
        h.sign_checkpoint(1);
    }),
    ("a rewrite that keeps the old first checkpoint", At("heads", 2, 3), |h| {
        h.rewrite(2, 3);
        h.cover_up(1);
    }),
    ("heads that leave out a record which an earlier checkpoint covers", At("heads", 2, 3), |h| {
        h.remove(2, 3..);
        h.take_heads(1);
        h.sign_checkpoint(1);
    }),
    ("earlier heads that leave out a record in their log", At("heads", 2, 3), |h| {
        h.checkpoints[0].heads[2] = (3, h.record(2, 2).hash.clone(), h.record(2, 2).hash3.clone());
        (0..2).for_each(|place| h.sign_checkpoint(place));
    }),
    ("earlier heads that leave out a chain in their log", At("heads", 3, 0), |h| {
        h.checkpoints[0].heads.pop();
        (0..2).for_each(|place| h.sign_checkpoint(place));
    }),
];

fn run(cases: &[Case]) {
    let (honest, authority) = History::honest();
    let original = History::read(&honest, &authority);
    let (mut wrong, mut browser) = (Vec::new(), Browser::start());
    for (name, expected, tamper) in cases {
        let (desk, mut history) = (Desk::copy_of(&honest.path("workspace")), original.clone());
        tamper(&mut history);
        history.write_database(&desk);
        desk.zip("bundle.zip", &history.bundle());

        let wanted = match *expected {
            Verified => json!([0, null, null, null]),
            Unproven => json!([3, null, null, null]),
            At(check, chain, seq) => json!([1, check, chain, seq]),
            Whole(check) => json!([1, check, null, null]),
        };
        for command in [&["verify"][..], &["verify-bundle", "bundle.zip"]] {
            let ran = desk.run(&[command, &["--json", "--trust", authority.root.to_str().unwrap()]].concat());
            let report: Value = serde_json::from_str(&ran.out).unwrap();
            if let [_, file] = command {
                browser.agrees(&json!({ "file": desk.path(file), "trust": [authority.root] }), &report);
            }
            let first = &report["firstBreak"];
            let found = json!([ran.code, first["check"], first["chain"], first["seq"]]);
            wrong.extend(
                (found != wanted)
                    .then(|| format!("{name}, {}: {found}, not {wanted}. {}", command[0], first["message"])),
            );
        }
        if wrong.is_empty() {
            check_screens(&desk, name, *expected);
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The timeline shows where the break starts, and nothing that it touches stays Verified.
fn check_screens(desk: &Desk, name: &str, expected: Expect) {
    let workspace = desk.workspace();
    let (chain, start) = match expected {
        At(_, chain, seq) => (chain, Some(seq)),
        Whole(_) => (2, None),
        Verified | Unproven => return,
    };
    assert_eq!(workspace.status().unwrap().layers.rfc3161.verified, 0, "{name}");
    for order in [TimelineOrder::Sealed, TimelineOrder::Date] {
        let page = workspace.timeline(chain, order, 0, 100).unwrap();
        assert_eq!(page.break_at.map(|offset| page.rows[offset as usize].seq), start, "{name}");
        assert_eq!(page.total as usize, page.rows.len(), "{name}");
        for row in page.rows {
            let integrity = match start {
                Some(start) if row.seq == start => Integrity::Break,
                Some(start) if row.seq > start => Integrity::AfterBreak,
                Some(_) => {
                    assert!(matches!(row.integrity, Integrity::Intact | Integrity::InDoubt), "{name}");
                    continue;
                }
                None => Integrity::InDoubt,
            };
            assert_eq!(
                (row.integrity, row.state, row.proven_at),
                (integrity, State::Failed, None),
                "{name}, #{}",
                row.seq
            );
        }
    }
}

#[test]
fn sound_forgeries_pass() {
    run(SOUND);
}

#[test]
fn changed_records_are_blamed() {
    run(RECORDS);
}

#[test]
fn misused_keys_are_blamed() {
    run(KEYS);
}

#[test]
fn false_checkpoints_and_anchors_are_caught() {
    run(CHECKPOINTS);
}
