//! Asking authorities: only good tokens are kept, and no authority can hold up another.

use std::sync::Arc;

use serde_json::{Value, json};
use tailproof_ledger::anchors::{Attempt, Evidence};
use tailproof_proof::rfc3161::{Judgement, Reply};
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, follow_readme};

fn desk_with_a_record() -> Desk {
    let desk = Desk::new();
    desk.import("work_order", "Tail,Work\nN101TP,Replaced the tire\n");
    desk
}

fn endpoint(run: &Value) -> (&str, &str) {
    let endpoint = &run["layers"]["rfc3161"]["endpoints"][0];
    (endpoint["state"].as_str().unwrap(), endpoint["error"].as_str().unwrap_or_default())
}

#[test]
fn an_answer_that_cannot_be_used_fails_for_good_and_says_why() {
    let (original, elsewhere) = (desk_with_a_record(), Authority::start(Behaviour::Honest));
    original.json(3, &["export", "--out", "cuts-a-checkpoint.zip"]);
    for (behaviour, words) in [
        (Behaviour::Status(404), "HTTP 404"),
        (Behaviour::OtherNonce, "nonce"),
        (Behaviour::SignsWithSha1, "SHA-1"),
        (Behaviour::RedirectTo(elsewhere.url.clone()), "HTTP 307"),
    ] {
        let (desk, authority) = (Desk::copy_of(&original.path("workspace")), Authority::start(behaviour));
        let run = desk.trusting(&authority, 3, &["anchor", "--tsa", &authority.url]);
        assert!(endpoint(&run).0 == "failed" && endpoint(&run).1.contains(words), "{words}: {run}");
        assert_eq!(
            (desk.count("evidence"), &run["anchoredAt"], &run["allSucceeded"]),
            (0, &json!(null), &json!(false))
        );
        assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["failed"], 1);

        authority.behave(Behaviour::Honest);
        assert_eq!(endpoint(&desk.anchor(&authority, 0)), ("confirmed", ""));
        let listed = desk.json(0, &["anchors"]);
        let attempts = listed["checkpoints"][0]["anchors"][0]["attempts"].as_array().unwrap();
        assert_eq!(Vec::from_iter(attempts.iter().map(|step| &step["failed"])), [true, false], "both are kept");
    }
    assert!(elsewhere.requests().is_empty());
}

#[test]
fn a_token_under_an_unknown_root_is_not_kept_and_a_kept_one_is_not_trusted_by_itself() {
    let (desk, authority) = (desk_with_a_record(), Authority::start(Behaviour::Honest));
    assert!(endpoint(&desk.json(3, &["anchor", "--tsa", &authority.url])).1.contains("root that you trust"));
    assert_eq!(desk.count("evidence"), 0);
    desk.anchor(&authority, 0);
    desk.json(3, &["verify"]);
    assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["anchored"], 1);
    desk.trusting(&authority, 0, &["verify"]);
}

#[test]
fn authorities_are_asked_at_once_and_one_good_token_is_enough() {
    let (desk, second, broken) =
        (desk_with_a_record(), Authority::start(Behaviour::Honest), Authority::start(Behaviour::Status(503)));
    // The first answers only after the second's token is in the database, which a serial client would never reach.
    let database = desk.path("workspace/tailproof.db");
    let stored = move || {
        rusqlite::Connection::open(&database)
            .and_then(|db| db.query_row("SELECT 1 FROM evidence", [], |_| Ok(())))
            .is_ok()
    };
    let first = Authority::start(Behaviour::After(Arc::new(stored)));

    let (tsa, root) =
        (["--tsa", &first.url, "--tsa", &broken.url, "--tsa", &second.url], second.root.to_str().unwrap());
    let run = desk.trusting(&first, 0, &[&["anchor", "--trust", root][..], &tsa].concat());
    let mut states: Vec<_> =
        run["layers"]["rfc3161"]["endpoints"].as_array().unwrap().iter().map(|one| one["state"].to_string()).collect();
    states.sort();
    assert_eq!(states, ["\"confirmed\"", "\"confirmed\"", "\"pending\""]);
    assert_eq!(
        desk.db().query_row("SELECT endpoint FROM anchors WHERE evidence = 1", [], |row| row.get(0)),
        Ok(second.url.clone())
    );
}

#[test]
fn only_a_digest_and_a_fresh_nonce_are_sent_and_nothing_twice() {
    let (desk, authority) = (desk_with_a_record(), Authority::start(Behaviour::Sha256Only));
    let size = desk.anchor(&authority, 0)["size"].clone();
    assert_eq!(desk.anchor(&authority, 0)["size"], size);
    assert_eq!(desk.count("checkpoints"), 1);

    let queries: Vec<_> = authority.requests().into_iter().map(|request| request.body).collect();
    assert_eq!(Vec::from_iter(queries.iter().map(Vec::len)), [93, 77], "SHA-384 is refused, and SHA-256 follows");
    assert_ne!(queries[0][74..90], queries[1][58..74]);
    desk.json(0, &["export", "--out", "b.zip"]);
    desk.unpack("b", &desk.unzip("b.zip"));
    assert!(follow_readme(&desk.path("b"), &authority.root));
}

#[test]
fn an_unreachable_authority_uses_up_no_retries() {
    let desk = desk_with_a_record();
    // Port 0 can never be listened on.
    for _ in 0..6 {
        let run = desk.json(3, &["anchor", "--tsa", "http://127.0.0.1:0/"]);
        assert!(endpoint(&run).0 == "pending" && endpoint(&run).1.contains("could not be reached"), "{run}");
    }
}

#[test]
fn offline_contacts_no_public_authority_even_through_a_proxy() {
    // If the guard failed, the requests would go to this proxy and no further.
    let (mut desk, proxy) = (desk_with_a_record(), Authority::start(Behaviour::Status(502)));
    desk.env.extend([("http_proxy", proxy.url.clone()), ("https_proxy", proxy.url.clone())]);
    let run = desk.json(3, &["anchor"]);
    let endpoints = run["layers"]["rfc3161"]["endpoints"].as_array().unwrap();
    assert_eq!(Vec::from_iter(endpoints.iter().map(|one| &one["name"])), ["Apple", "DigiCert", "Sectigo"]);
    assert_eq!(run["layers"]["ots"]["endpoints"].to_string().matches("TAILPROOF_OFFLINE").count(), 3);
    assert!(
        endpoints
            .iter()
            .all(|one| one["state"] == "pending" && one["error"].as_str().unwrap().contains("TAILPROOF_OFFLINE"))
    );
    desk.anchor(&Authority::start(Behaviour::Honest), 0);
    assert!(proxy.requests().is_empty());
}

#[test]
fn a_token_that_only_corroborates_is_kept_and_is_not_enough() {
    // Nobody but Apple can sign under Apple's root, so a real token's judgement is relabelled here.
    let (desk, authority) = (desk_with_a_record(), Authority::start(Behaviour::Honest));
    authority.behave(Behaviour::Once(Behaviour::Status(503).into()));
    desk.anchor(&authority, 3);
    let (workspace, trust) =
        (desk.workspace(), tailproof_ledger::evidence_file::read_trust(std::slice::from_ref(&authority.root)).unwrap());
    let note = workspace.current_checkpoint().unwrap().unwrap();
    let reply = authority.stamp(note.text().as_bytes());
    let Ok(Reply::Granted(token)) = Reply::parse(&reply) else { panic!("no token") };
    let judgement = Judgement::Corroborates(token.judge(note.text().as_bytes(), &[], &trust).stamp().unwrap().clone());
    let attempt = Attempt::Witnessed {
        evidence: Evidence::alone(reply),
        finding: token.finding(&judgement).into(),
        is_final: true,
    };
    workspace.record_attempt(1, attempt, Default::default()).unwrap();

    assert_eq!(desk.count("evidence"), 1);
    let run = desk.anchor(&authority, 3);
    assert!(endpoint(&run).0 == "anchored" && endpoint(&run).1.contains("SHA-1"));
    assert_eq!(desk.json(3, &["export", "--out", "b.zip"])["timestamped"], false);
}

#[test]
fn an_expired_certificate_leaves_the_proven_time_standing() {
    let (desk, authority) = (desk_with_a_record(), Authority::start(Behaviour::Honest));
    desk.anchor(&authority, 0);
    let trust = tailproof_ledger::evidence_file::read_trust(std::slice::from_ref(&authority.root)).unwrap();
    let policy = tailproof_proof::audit::Policy::new(trust, "2099-01-01T00:00:00Z".parse().unwrap());
    let report = json!(desk.workspace().verify(&policy, None, &()).unwrap());
    assert!(report["verdict"] == "verified" && report["warnings"][0].as_str().unwrap().contains("days old"));
    assert_eq!(desk.json(0, &["status"])["layers"]["rfc3161"]["expired"], 1);
}
