//! Asking again, and keeping what came before.

use serde_json::json;
use tailproof_services::{Authority, Behaviour};

use crate::desk::Desk;
use crate::layers::Layered;

#[test]
fn failures_are_repaired_by_layer_by_aircraft_or_all_at_once() {
    let world = Layered::new();
    [&*world.authority, &world.calendar.pool]
        .iter()
        .for_each(|server| server.behave(Behaviour::Once(Behaviour::Status(403).into())));
    world.all(3, &["anchor"]);
    world.import("work_order", "Tail,Work\nN202TP,Not under any checkpoint\n");
    assert_eq!(world.states(), ["failed", "failed", "confirmed"]);
    assert_eq!(world.json(0, &["anchors", "--trouble"])["repairable"], 2);
    world.all(0, &["upgrade"]);

    world.all(0, &["reanchor", "--chain", "N202TP"]);
    assert_eq!(world.states(), ["failed", "failed", "confirmed"]);
    world.all(0, &["reanchor", "--layer", "ots", "--chain", "N101TP"]);
    assert_eq!(world.states(), ["failed", "anchored", "confirmed"]);
    world.all(0, &["reanchor"]);
    assert_eq!((world.states(), world.paid()), (["confirmed", "anchored", "confirmed"].map(String::from).into(), 1));

    assert!(world.run(&world.with_services(&["reanchor"])).out.contains("Nothing needs re-anchoring"));
    assert_eq!(world.count("anchors WHERE replaced AND state = 'failed' AND error LIKE '%403%'"), 2);
    assert_eq!(world.count("records WHERE chain = 1 AND type = 'reanchored' AND body LIKE '%\"was\":\"failed\"%'"), 2);
    world.refuses(&world.with_services(&["reanchor", "--id", &world.newest("evm")["id"].to_string()]), &["on its way"]);
}

#[test]
fn what_failed_at_one_authority_can_go_to_another() {
    for fault in [Behaviour::Status(403), Behaviour::Status(500)] {
        let (desk, broken, good) = (Desk::new(), Authority::start(fault), Authority::start(Behaviour::Honest));
        desk.import("work_order", "Tail,Work\nN101TP,Tire\n");
        desk.anchor(&broken, 3);
        desk.trusting(&good, 0, &["reanchor", "--tsa", &good.url]);
        desk.trusting(&good, 0, &["verify"]);
        assert_eq!((desk.count("checkpoints"), broken.requests().len()), (1, 1));
    }
}

#[test]
fn expired_evidence_is_renewed_and_each_proof_keeps_its_own_time() {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", "Tail,Work\nN101TP,Tire\n");
    let first = desk.anchor(&authority, 0)["anchoredAt"].take();
    let trust = tailproof_ledger::evidence_file::read_trust(std::slice::from_ref(&authority.root)).unwrap();
    let policy = tailproof_proof::audit::Policy::new(trust, "2099-01-01T00:00:00Z".parse().unwrap());
    desk.workspace().cross_check(&policy).unwrap();
    assert_eq!(desk.states()[0], "expired");

    let second = desk.trusting(&authority, 0, &["reanchor", "--tsa", &authority.url])["layers"]["rfc3161"]["endpoints"]
        [0]["time"]
        .take();
    assert!(second.as_str() > first.as_str());
    let anchors = desk.json(0, &["anchors"])["checkpoints"][0]["anchors"].take();
    let listed =
        [0, 1].map(|place| json!([anchors[place]["state"], anchors[place]["time"], anchors[place]["replaced"]]));
    assert_eq!(listed, [json!(["confirmed", second, false]), json!(["expired", first, true])]);

    desk.json(0, &["export", "--out", "b.zip"]);
    let report = desk.trusting(&authority, 0, &["verify-bundle", "b.zip"]);
    assert_eq!((report["anchors"].as_array().unwrap().len(), &report["provenAt"]), (2, &first));
}
