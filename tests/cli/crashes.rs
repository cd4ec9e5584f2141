//! Each kind of work is killed, or its disk fails, at seeded points among its writes. `verify` judges what is left.

use std::fs;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, project};

const MISHAPS: [&str; 4] = ["kill", "full", "io", "landed"];

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Runs a command on copies of a desk, once for each mishap. `judge` is told what the command acknowledged.
fn harass(start: &Desk, words: &[&str], judge: impl Fn(&Desk, Option<Value>)) {
    let run = |mishap: &[(&str, &str)]| {
        let desk = start.twin();
        let mut command = desk.command(&[words, &["--json"]].concat());
        let output = command.env("LD_PRELOAD", crate::desk::mishaps()).envs(mishap.iter().copied()).output().unwrap();
        (desk, output)
    };
    let (desk, output) = run(&[("MISHAP_COUNT", "count")]);
    assert!(output.status.success(), "{output:?}");
    let writes: u64 = fs::read_to_string(desk.path("count")).unwrap().parse().unwrap();

    // One point in each equal share of the writes, so that the start and the end are both met.
    let (points, mut felt) = (variable("TAILPROOF_CRASH_POINTS", 20).min(writes * 4), 0);
    let mut seeded = StdRng::seed_from_u64(variable("TAILPROOF_SEED", 1));
    for (point, mishap) in (0..points).zip(MISHAPS.iter().cycle()) {
        let at = 1 + seeded.random_range(point * writes..(point + 1) * writes) / points;
        let (desk, output) = run(&[("MISHAP", mishap), ("MISHAP_AT", &at.to_string())]);
        println!("{mishap} at write {at} of {writes}: {output:?}");
        let said: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        match output.status.code() {
            None => assert_eq!(*mishap, "kill"),
            Some(2) => assert_eq!(said["error"]["code"], "storage"),
            code => assert!(matches!(code, Some(0 | 3)), "a failing disk is no alteration, and no panic"),
        }
        felt += u64::from(!output.status.success());
        judge(&desk, output.status.success().then_some(said));
    }
    assert!(felt > points / 4, "only {felt} of {points} mishaps were felt");
}

/// Five records that are anchored, and one that is not.
fn in_use() -> (Desk, Authority) {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", "Tail,Work\nN101TP,Oil\nN101TP,Tire\nN202TP,Brake\nN202TP,Wash\n");
    desk.write("scan.pdf", "scan".repeat(9000));
    desk.json(0, &["record", "attach", "N101TP", "1", "scan.pdf"]);
    desk.anchor(&authority, 0);
    desk.import("inspection", "Tail,Work\nN101TP,Annual\n");
    (desk, authority)
}

/// Requires that nothing is altered or missing. Gives the number of records.
#[track_caller]
fn sound(desk: &Desk) -> u64 {
    let report = desk.json(3, &["verify"]);
    let unmade = report["checks"].as_array().unwrap().iter().filter(|row| row["outcome"] == "not_made");
    let own =
        Vec::from_iter(unmade.filter(|row| ["store", "attachments", "key"].contains(&row["check"].as_str().unwrap())));
    assert!(report["firstBreak"].is_null() && own.is_empty(), "{report}");
    desk.json(0, &["status"])["records"].as_u64().unwrap()
}

#[test]
fn an_import_is_all_or_nothing() {
    let (desk, _) = in_use();
    let rows: String = (0..2200).map(|n| format!("N{}TP,Order {n}\n", 101 + n % 3)).collect();
    desk.write("more.csv", format!("Tail,Work\n{rows}"));
    let words = ["import", "more.csv", "--type", "work_order"];
    let before = sound(&desk);
    harass(&desk, &words, |desk, said| {
        let added = sound(desk) - before;
        assert!(added == 2200 || (added == 0 && said.is_none()), "{added}");
        assert_eq!(desk.json(0, &words)["added"], 2200 - added);
    });
}

#[test]
fn a_checkpoint_and_its_timestamp_are_never_lost_or_doubled() {
    let (desk, authority) = in_use();
    harass(&desk, &["anchor", "--tsa", &authority.url, "--trust", authority.root.to_str().unwrap()], |desk, said| {
        sound(desk);
        assert!(said.is_none() || desk.count("evidence") == 2);
        desk.anchor(&authority, 0);
        desk.trusting(&authority, 0, &["verify"]);
        assert_eq!(desk.count("checkpoints"), 2);
    });
}

#[test]
fn a_key_is_rotated_or_not_and_can_sign_either_way() {
    let (desk, _) = in_use();
    harass(&desk, &["key", "rotate"], |desk, said| {
        let keys = desk.json(0, &["key"])["keys"].as_array().unwrap().len();
        assert!(keys == 2 || (keys == 1 && said.is_none()));
        desk.import("work_order", "Tail,Work\nN101TP,Afterwards\n");
        sound(desk);
    });
}

#[test]
fn a_workspace_is_made_whole_or_not_at_all() {
    let words = ["init", "--operator", "Example Air", "--key-store", "file"];
    harass(&Desk::empty(), &words, |desk, said| {
        if said.is_none() && !desk.path("workspace/tailproof.db").exists() {
            desk.json(0, &words);
        }
        desk.import("work_order", "Tail,Work\nN101TP,Oil\n");
        assert_eq!(sound(desk), 1);
    });
}

#[test]
fn a_migration_can_be_cut_short_anywhere() {
    let desk = Desk::copy_of(&project("tests/formats/1/workspace"));
    harass(&desk, &["status"], |desk, _| assert_eq!(sound(desk), 6));
}

#[test]
fn a_bundle_is_whole_or_absent() {
    let (desk, authority) = in_use();
    desk.anchor(&authority, 0);
    harass(&desk, &["export", "--out", "b.zip"], |desk, said| {
        sound(desk);
        if said.is_some() || desk.path("b.zip").exists() {
            desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]);
        }
    });
}

#[test]
fn a_backup_replaces_the_last_one_only_when_it_is_whole() {
    let (desk, _) = in_use();
    desk.json(0, &["backup", "--out", "b.zip"]);
    let before = sound(&desk);
    desk.import("work_order", "Tail,Work\nN101TP,Later\n");
    harass(&desk, &["backup", "--out", "b.zip"], |desk, said| {
        assert_eq!(sound(desk), before + 1);
        let restored = desk.json(0, &["restore", "--from", "b.zip", "--workspace", "again"])["records"].take();
        assert!(restored == before + 1 || (restored == before && said.is_none()));
    });
}

#[test]
fn a_restore_that_was_cut_short_can_be_run_again() {
    let ((first, _), desk) = (in_use(), Desk::empty());
    first.json(0, &["backup", "--out", desk.path("b.zip").to_str().unwrap()]);
    let (words, records) = (["restore", "--from", "b.zip"], sound(&first));
    harass(&desk, &words, |desk, said| {
        if said.is_none() && !desk.path("workspace/tailproof.db").exists() {
            desk.json(0, &words);
        }
        assert_eq!(sound(desk), records);
    });
}
