//! Each way that a service can go wrong, on each layer. The other layers finish, and nothing bad is stored.

use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;
use tailproof_services::{Behaviour, Server};

use crate::layers::Layered;

const LAYERS: [&str; 3] = ["rfc3161", "ots", "evm"];
/// Port 0 can never be listened on.
const DOWN: &str = "http://127.0.0.1:0/";

/// Each fault, and words that its message must have. Nothing stands for a service that is down.
fn faults() -> Vec<(Option<Behaviour>, &'static [&'static str])> {
    vec![
        (None, &["could not be reached"]),
        (Some(Behaviour::Silent), &["within 8 s"]),
        (Some(Behaviour::Throttles(7200)), &["HTTP 429"]),
        (Some(Behaviour::Status(500)), &["HTTP 500"]),
        (Some(Behaviour::LoginPage), &["is not a", "is not JSON"]),
        (Some(Behaviour::CutShort), &["connection broke"]),
        (Some(Behaviour::Oversized), &["over the limit"]),
    ]
}

/// Runs a command with one server misbehaving.
fn with_fault(world: &Layered, server: &Server, fault: &Option<Behaviour>, command: &str) -> Value {
    server.behave(fault.clone().unwrap_or(Behaviour::Honest));
    let timeout = if matches!(fault, Some(Behaviour::Silent)) { "8" } else { "600" };
    let words = world.with_services(&[command, "--timeout", timeout]);
    let words: Vec<_> =
        words.into_iter().map(|word| if word == server.url && fault.is_none() { DOWN } else { word }).collect();
    let ran = world.run(&[&words[..], &["--json"]].concat());
    server.behave(Behaviour::Honest);
    serde_json::from_str(&ran.out).unwrap()
}

fn evidence_on(world: &Layered, layer: &str) -> u64 {
    world.count(&format!("evidence e JOIN anchors a ON a.id = e.anchor WHERE layer = '{layer}'"))
}

#[track_caller]
fn assert_says(anchor: &Value, any_of: &[&str]) {
    assert!(
        any_of.iter().any(|words| anchor["error"].as_str().unwrap_or_default().contains(words)),
        "{any_of:?} not in {anchor}"
    );
}

fn submitting(place: usize, other_digest: Option<(Behaviour, &'static [&'static str])>) {
    let (world, layer) = (Layered::new(), LAYERS[place]);
    let server: &Server = [&*world.authority, &world.calendar.pool, &*world.anvil][place];
    for (round, (fault, words)) in
        faults().into_iter().chain(other_digest.map(|(fault, words)| (Some(fault), words))).enumerate()
    {
        world.import("work_order", &format!("Tail,Work\nN101TP,{round}\n"));
        let stored = evidence_on(&world, layer);
        let run = with_fault(&world, server, &fault, "anchor");
        assert_eq!(
            LAYERS.map(|other| run["layers"][other]["succeeded"] == true),
            LAYERS.map(|other| other != layer),
            "{words:?}: {run}"
        );
        assert_says(&run["layers"][layer]["endpoints"][0], words);
        assert_eq!(evidence_on(&world, layer), stored, "{words:?}");
        if matches!(fault, Some(Behaviour::Throttles(_))) {
            let next_try: tailproof_proof::Time = world.newest(layer)["nextTry"].as_str().unwrap().parse().unwrap();
            assert!(next_try.seconds_since(tailproof_ledger::now()) > 3600, "Retry-After is kept to");
        }
        world.all(0, &["reanchor"]);
        assert!(evidence_on(&world, layer) > stored, "{words:?} is mended");
    }
    world.trusting(&world.authority, 0, &[&["verify"][..], &world.sources()].concat());
}

#[test]
fn a_faulty_authority() {
    submitting(0, Some((Behaviour::OtherDigest, &["other bytes"])));
}

#[test]
fn a_faulty_calendar() {
    submitting(1, None);
}

#[test]
fn a_faulty_node() {
    submitting(2, None);
}

#[test]
fn a_faulty_upgrade_or_header_is_never_kept() {
    let world = Layered::new();
    world.all(0, &["anchor", "--strategy", "ots-only"]);
    world.calendar.mine_after(0);
    let pending = world.db().query_row("SELECT bytes FROM evidence", [], |row| row.get::<_, Vec<u8>>(0)).unwrap();
    for (server, lie) in
        [(&world.calendar.own, &["does not lead to the Merkle root"]), (&world.calendar.sources[1], &["disagree"])]
    {
        for (fault, words) in faults().into_iter().chain([(Some(Behaviour::OtherDigest), &lie[..])]) {
            let anchor = with_fault(&world, server, &fault, "upgrade")["anchors"][0].take();
            assert_says(&anchor, &[words, &["not among the calendars"][..fault.is_none() as usize]].concat());
            assert_eq!((&anchor["state"], world.count("evidence")), (&"anchored".into(), 1), "{anchor}");
        }
    }
    assert_eq!(world.all(0, &["upgrade"])["anchors"][0]["state"], "confirmed");
    assert_eq!(world.db().query_row("SELECT bytes FROM evidence WHERE id = 1", [], |row| row.get(0)), Ok(pending));
}

#[test]
fn a_calendars_promise_for_another_digest_never_confirms() {
    // Such a reply looks like any other. It shows only in that the calendar never has a proof for it.
    let world = Layered::new();
    with_fault(&world, &world.calendar.pool, &Some(Behaviour::OtherDigest), "anchor");
    world.calendar.mine_after(0);
    world.db().execute("UPDATE anchors SET queued_at = '2020-01-01T00:00:00.000Z'", []).unwrap();
    world.all(3, &["upgrade"]);
    assert_eq!(world.states(), ["confirmed", "anchored", "confirmed"]);
    assert!(world.json(0, &["status"])["attention"].to_string().contains("overdue"));
}

#[test]
fn a_receipt_for_another_digest_is_never_kept() {
    let world = Layered::new();
    let run = with_fault(&world, &world.anvil, &Some(Behaviour::OtherDigest), "anchor");
    assert_says(&run["layers"]["evm"]["endpoints"][0], &["not for the digests"]);
    assert_eq!(
        (world.states(), evidence_on(&world, "evm")),
        (["confirmed", "anchored", "anchored"].map(String::from).into(), 0)
    );
    assert_eq!((&world.evm(0, &["upgrade"])["state"], world.paid()), (&"confirmed".into(), 1));
}

#[test]
fn a_restart_between_sending_and_storing_loses_nothing_and_pays_once() {
    let world = Layered::new();
    let servers: [&Server; 3] = [&world.authority, &world.calendar.pool, &world.anvil];
    let sends = ["/", "/digest", "eth_sendRawTransaction"];
    let sent = || {
        [0, 1, 2].map(|place| servers[place].requests().iter().filter(|request| request.mentions(sends[place])).count())
    };
    let before = sent();
    servers.iter().zip(sends).for_each(|(server, send)| server.behave(Behaviour::On(send, Behaviour::Silent.into())));

    let mut process =
        world.command(&world.with_services(&["anchor", "--timeout", "600"])).stdout(Stdio::null()).spawn().unwrap();
    let all_sent = (0..6000)
        .inspect(|_| std::thread::sleep(Duration::from_millis(20)))
        .any(|_| sent() == before.map(|count| count + 1));
    process.kill().and_then(|()| process.wait()).unwrap();
    assert!(all_sent);
    assert_eq!((world.states(), world.count("evidence"), world.paid()), (vec!["pending".to_owned(); 3], 0, 1));

    servers.iter().for_each(|server| server.behave(Behaviour::Honest));
    world.all(0, &["anchor"]);
    assert_eq!((world.states(), world.paid()), (["confirmed", "anchored", "confirmed"].map(String::from).into(), 1));
    assert_eq!((world.count("checkpoints"), world.count("anchors")), (1, 3));
}
