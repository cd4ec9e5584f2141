//! The cross-layer check, and the worker that the window keeps.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};
use tailproof_anchor::{Host, Owner, ServiceFlags, Services, Worker};
use tailproof_ledger::evidence_file::read_trust;
use tailproof_ledger::{Problem, Result, Signer, Workspace};
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, PASSPHRASE};
use crate::forger::History;
use crate::layers::Layered;

fn counts(state: &Value) -> [&Value; 3] {
    [&state["checked"], &state["consistent"], &state["inconsistent"]]
}

/// A log of 1,211 records on six chains, with checkpoints at 607 and 1,208.
fn long_log() -> (Desk, Authority) {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    for half in 0..2 {
        desk.import(
            "flight_log",
            &format!("Tail,Leg\n{}", (0..600).map(|n| format!("N{},{half}-{n}\n", 1 + n % 4)).collect::<String>()),
        );
        desk.anchor(&authority, 0);
    }
    desk.import("flight_log", "Tail,Leg\nN1,x\nN2,y\n");
    (desk, authority)
}

#[test]
fn the_check_goes_500_at_a_time_from_its_cursor_and_verifies_what_it_has_passed() {
    let (desk, authority) = long_log();
    for (code, checked, verified) in [(3, 500, 0), (3, 1000, 600), (0, 1211, 1200), (3, 500, 1200)] {
        assert_eq!(counts(&desk.trusting(&authority, code, &["cross-check", "--once"])), [checked, checked, 0]);
        assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["verified"], verified);
    }
    assert_eq!(desk.trusting(&authority, 0, &["cross-check"])["checked"], 1211);
}

#[test]
fn a_disagreement_raises_an_alert_that_outlasts_it() {
    let (desk, authority) = long_log();
    let edit =
        |from, to| desk.unguarded_db().execute("UPDATE records SET body = replace(body, ?, ?)", [from, to]).unwrap();
    edit("\"1-596\"", "\"9-999\"");
    let state = desk.trusting(&authority, 1, &["cross-check"]);
    assert_eq!(counts(&state), [1211, 1209, 2]);
    assert!(state["alerts"][0].as_str().unwrap().starts_with("N1, record #300: its contents are not what was sealed."));
    assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["verified"], 0);
    desk.refuses(&["acknowledge", "1"], &["alteration gone"]);

    edit("\"9-999\"", "\"1-596\"");
    desk.anchor(&authority, 0);
    desk.trusting(&authority, 0, &["verify"]);
    assert!(desk.run(&["status"]).out.contains("An alteration was found on"));
    desk.json(0, &["acknowledge", "1"]);
    assert_eq!(
        (&desk.json(0, &["status"])["attention"], desk.count("records WHERE type = 'alert_acknowledged'")),
        (&json!([]), 1)
    );
}

#[test]
fn what_is_in_no_batch_is_checked_at_the_end_of_the_pass() {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", "Tail,Work\nN101TP,Tire\nN101TP,Brake\nN101TP,Lamp\n");
    desk.anchor(&authority, 0);
    desk.trusting(&authority, 0, &["verify"]);
    for change in [
        "DELETE FROM records WHERE idx >= 5",
        "DELETE FROM records WHERE idx >= 5; DELETE FROM tree WHERE idx >= 5;
         UPDATE chains SET length = (SELECT count(*) FROM records WHERE chain = chains.chain)",
        "UPDATE chains SET length = length - 2 WHERE chain = 2",
        "UPDATE chains SET name = 'N202TP' WHERE chain = 2",
        "DELETE FROM anchors; DELETE FROM checkpoints",
        "INSERT INTO anchors (size, layer, endpoint, name, queued_at, witness, time, gave_time, trusted)
         SELECT size, layer, '', '', queued_at, 'DigiCert', '2020-01-01T00:00:00.000Z', 1, 1 FROM anchors",
    ] {
        let copy = Desk::copy_of(&desk.path("workspace"));
        copy.unguarded_db().execute_batch(change).unwrap();
        assert!(!copy.json(0, &["status"])["summary"].as_str().unwrap().contains("2020"), "{change}");
        let outcome = copy.run(&["cross-check", "--trust", authority.root.to_str().unwrap()]);
        assert_eq!((outcome.code, copy.workspace().is_altered().unwrap()), (1, true), "{change}");
    }
}

#[test]
fn evidence_for_other_bytes_is_a_disagreement_on_any_layer() {
    let world = Layered::new();
    world.all(0, &["anchor"]);
    world.import("work_order", "Tail,Work\nN101TP,More\n");
    world.all(0, &["anchor"]);
    for layer in ["rfc3161", "ots", "evm"] {
        let desk = Desk::copy_of(&world.path("workspace"));
        let of_layer = format!("SELECT evidence FROM anchors WHERE layer = '{layer}'");
        let borrow = format!(
            "UPDATE evidence SET bytes = (SELECT bytes FROM evidence WHERE id IN ({of_layer}) ORDER BY id) WHERE id IN ({of_layer})"
        );
        desk.unguarded_db().execute(&borrow, []).unwrap();
        assert!(
            desk.trusting(&world.authority, 1, &["cross-check"])["alerts"][0].as_str().unwrap().contains("other bytes"),
            "{layer}"
        );
        assert_eq!(desk.newest(layer)["state"], "failed");
    }
}

#[test]
fn a_long_log_is_resumed_after_a_change_of_keys_with_no_false_alarm() {
    let (desk, authority) = History::honest();
    let mut history = History::read(&desk, &authority);
    history.rotate();
    (0..600).for_each(|n| _ = history.append(2 + n % 2, "work_order", json!({}), &crate::forger::other_key()));
    history.checkpoint();
    history.write_database(&desk);
    desk.trusting(&authority, 0, &["verify"]);
    desk.workspace().restart_cross_check().unwrap();
    assert_eq!(counts(&desk.trusting(&authority, 0, &["cross-check"])), [619, 619, 0]);
}

struct Program {
    signer: Arc<Signer>,
    flags: ServiceFlags,
    trust: tailproof_proof::rfc3161::Trust,
    heard: Mutex<Vec<String>>,
}

impl Host for Program {
    fn signer(&self) -> Result<Arc<Signer>> {
        Ok(self.signer.clone())
    }
}

impl Owner for Program {
    fn services(&self, workspace: &Workspace) -> Result<Services> {
        Services::new(&self.flags, workspace.settings()?, workspace.evm_settings()?, self.trust.clone())
    }

    fn verify_once(&self) -> Result<()> {
        Ok(())
    }

    fn is_verified(&self) -> bool {
        true
    }

    fn anchoring(&self, _: bool) {}

    fn alert(&self, message: &str) {
        self.heard.lock().unwrap().push(message.to_owned());
    }

    fn failed(&self, problem: Problem) {
        self.alert(&problem.message);
    }
}

#[track_caller]
fn eventually(what: &str, holds: impl Fn() -> bool) {
    assert!(
        (0..1200).inspect(|_| std::thread::sleep(Duration::from_millis(100))).any(|_| holds()),
        "gave up waiting for {what}"
    );
}

#[test]
fn the_worker_takes_an_import_to_verified_on_every_layer_and_then_rests() {
    let (world, mut flags) = (Layered::new(), ServiceFlags::default());
    (flags.tsa, flags.calendar, flags.pace) =
        (vec![world.authority.url.clone()], vec![world.calendar.own.url.clone()], Some(0));
    (flags.sources.esplora, flags.sources.rpc) =
        (world.calendar.sources.iter().map(|one| one.url.clone()).collect(), vec![world.anvil.url.clone()]);
    let workspace = world.workspace();
    let signer = Arc::new(workspace.unlock(Some(&PASSPHRASE.to_owned().into())).unwrap());
    let trust = read_trust(std::slice::from_ref(&world.authority.root)).unwrap();
    let program = Arc::new(Program { signer: signer.clone(), flags, trust, heard: Mutex::default() });
    let start = || Worker::start(&workspace, &(program.clone() as Arc<dyn Owner>)).unwrap();
    // The pass starts again every second at this pace, which makes a clock for "it has had its chance".
    let rest = || {
        for _ in 0..2 {
            let before = workspace.cross_check_state().unwrap().finished_at;
            eventually("another pass", || workspace.cross_check_state().unwrap().finished_at > before);
        }
    };

    let worker = start();
    rest();
    assert_eq!(world.count("checkpoints"), 0, "nothing happens before the user agrees");
    world.authority.behave(Behaviour::Once(Behaviour::Status(503).into()));
    workspace.allow_anchoring(&signer).unwrap();
    eventually("a retry and the first states", || world.states() == ["verified", "anchored", "confirmed"]);

    drop(worker);
    world.calendar.mine_after(0);
    world.anvil.mine(2);
    let _worker = start();
    eventually("every layer", || world.states() == ["verified"; 3]);

    world.json(0, &["export", "--out", "b.zip"]);
    world.json(0, &["settings", "--cadence", "daily"]);
    world.import("work_order", "Tail,Work\nN101TP,Tomorrow's\n");
    rest();
    assert_eq!((world.count("checkpoints"), world.paid()), (1, 1));
    world.json(0, &["settings", "--cadence", "after-import"]);
    eventually("the next checkpoint", || world.states()[0] == "verified");
    world.json(0, &["export", "--out", "b.zip"]);
    rest();
    assert_eq!(
        (world.count("checkpoints"), program.heard.lock().unwrap().len()),
        (2, 0),
        "an idle workspace makes none"
    );

    world.unguarded_db().execute("UPDATE records SET body = replace(body, 'tire', 'wing')", []).unwrap();
    eventually("the alert", || !program.heard.lock().unwrap().is_empty());
    assert_eq!(*program.heard.lock().unwrap(), ["N101TP, record #1: its contents are not what was sealed."]);
}
