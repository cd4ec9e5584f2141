//! Calendars and block headers.

use serde_json::Value;
use tailproof_services::{Behaviour, Calendar, cheap_header};

use crate::desk::Desk;
use crate::forger::{real_seed, sign_manifest};

fn submitted() -> (Desk, Calendar) {
    let (desk, calendar) = (Desk::new(), Calendar::start());
    desk.import("work_order", "Tail,Work\nN101TP,Replaced the tire\n");
    desk.json(0, &["anchor", "--calendar", &calendar.pool.url]);
    (desk, calendar)
}

fn both_sources(calendar: &Calendar) -> [&str; 4] {
    ["--esplora", &calendar.sources[0].url, "--esplora", &calendar.sources[1].url]
}

fn upgrade(desk: &Desk, calendar: &Calendar, sources: &[&str]) -> Value {
    desk.json(0, &[&["upgrade", "--calendar", &calendar.own.url][..], sources].concat())["anchors"][0].take()
}

#[test]
fn the_proof_is_asked_of_the_calendar_that_it_names_until_it_is_there() {
    let (desk, calendar) = submitted();
    assert_eq!(calendar.pool.requests()[0].body.len(), 32);
    let unnamed = desk.json(3, &["upgrade", "--calendar", &calendar.pool.url])["anchors"][0].take();
    assert!(
        unnamed["error"].as_str().unwrap().contains("not among the calendars") && calendar.own.requests().is_empty()
    );

    for said in ["Not found", "Pending confirmation", "waiting for 6 confirmations"] {
        let anchor = upgrade(&desk, &calendar, &both_sources(&calendar));
        assert!(anchor["state"] == "anchored" && anchor["error"].as_str().unwrap().contains(said), "{anchor}");
    }
    assert_eq!(calendar.own.requests()[0].path.len(), "/timestamp/".len() + 2 * 44);
    assert_eq!(desk.json(3, &["export", "--out", "b.zip"])["timestamped"], false);
    calendar.mine_after(0);
    assert_eq!(upgrade(&desk, &calendar, &both_sources(&calendar))["state"], "confirmed");
    assert_eq!(
        (calendar.pool.requests().len(), desk.json(0, &["export", "--out", "b.zip"])["timestamped"] == true),
        (1, true)
    );
}

#[test]
fn a_calendar_that_keeps_failing_calls_for_repair_and_is_still_polled() {
    let (desk, calendar) = submitted();
    let alarms = || desk.json(0, &["status"])["attention"].to_string().matches("Bitcoin anchor failed").count();
    let poll = |code| desk.json(code, &["upgrade", "--calendar", &calendar.own.url]);
    let fail = |times| {
        calendar.own.behave(Behaviour::Status(500));
        (0..times).for_each(|_| _ = poll(3));
        calendar.own.behave(Behaviour::Honest);
    };
    fail(4);
    poll(0);
    fail(4);
    assert_eq!(alarms(), 0, "a good answer ends a run of faults");
    fail(1);
    assert_eq!(alarms(), 1);

    desk.json(0, &["reanchor", "--calendar", &calendar.pool.url]);
    assert_eq!((alarms(), &poll(0)["polled"]), (0, &2.into()));
    let said = desk.run(&[&["upgrade"], &both_sources(&calendar)[..]].concat()).out;
    assert!(said.contains("Not polled: 2"), "{said}");
}

#[test]
fn one_source_confirms_and_it_takes_two_or_the_users_own_node_to_verify() {
    for second_opinion in ["--esplora", "--bitcoin-core"] {
        let (desk, calendar) = submitted();
        calendar.mine_after(0);
        let one = &both_sources(&calendar)[..2];
        assert_eq!(upgrade(&desk, &calendar, one)["state"], "confirmed");
        desk.json(3, &[&["verify"], one].concat());
        assert_eq!((&desk.states()[1][..], &desk.newest("ots")["trusted"]), ("confirmed", &false.into()));

        let enough = [one, &[second_opinion, &calendar.sources[1].url]].concat();
        assert_eq!(upgrade(&desk, &calendar, &enough)["error"], Value::Null);
        assert!(
            desk.json(0, &[&["verify"], &enough[..]].concat())["summary"].as_str().unwrap().contains("since about")
        );
        assert_eq!(desk.states()[1], "verified");
        // These headers have no real work in them, so the workspace's memory of them is not enough.
        desk.json(3, &["verify"]);
        assert_eq!(desk.json(0, &["status"])["verdict"], "unproven");
    }
}

#[test]
fn a_backdated_header_in_a_bundle_gives_no_time_and_is_caught_online() {
    let (desk, calendar) = submitted();
    calendar.mine_after(0);
    upgrade(&desk, &calendar, &both_sources(&calendar));
    desk.json(0, &["export", "--out", "b.zip"]);
    let mut files = desk.unzip("b.zip");
    let header = files.iter_mut().find(|(name, _)| name.ends_with(".header")).unwrap().1;
    let vouched = format!("--header=900000:{}", hex::encode(&header));
    desk.json(0, &["verify-bundle", "b.zip", &vouched]);

    *header = cheap_header(&header[36..68], 1_500_000_000);
    sign_manifest(&mut files, &real_seed(&desk).into(), |_| {});
    desk.zip("b.zip", &files);
    let report = desk.json(3, &["verify-bundle", "b.zip", "--records"]);
    assert!(report["provenAt"].is_null() && report["records"][0]["provenAt"].is_null());
    for outside in [&both_sources(&calendar)[..], &[&vouched]] {
        assert_eq!(desk.json(1, &[&["verify-bundle", "b.zip"], outside].concat())["firstBreak"]["check"], "ots");
    }
}

/// Runs the reference client, which may contact only this calendar.
fn reference_client(desk: &Desk, calendar: &Calendar, arguments: &[&str]) -> String {
    let only_ours =
        ["--no-cache", "--no-default-whitelist", "-l", calendar.own.url.trim_end_matches('/'), "--no-bitcoin"];
    let output = crate::desk::python("ots")
        .args(only_ours)
        .args(arguments)
        .current_dir(desk.path(""))
        .env("HOME", desk.path(""))
        .output();
    let output = output.expect("the reference client is installed by `make test`");
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn the_reference_client_reads_our_pending_and_upgraded_proofs() {
    let (desk, calendar) = submitted();
    desk.json(0, &["anchor", "--calendar", &calendar.own.url]);
    let unpack = |code, folder| {
        let size = desk.json(code, &["export", "--out", "b.zip"])["checkpoint"].take();
        desk.unpack(folder, &desk.unzip("b.zip"));
        format!("{folder}/checkpoints/{size}/checkpoint.txt.ots")
    };
    let pending = unpack(3, "pending");
    assert_eq!(reference_client(&desk, &calendar, &["info", &pending]).matches("PendingAttestation").count(), 2);

    calendar.mine_after(0);
    upgrade(&desk, &calendar, &both_sources(&calendar));
    let upgraded = unpack(0, "upgraded");
    let header = std::fs::read(desk.path(&upgraded).with_file_name("bitcoin-900000.header")).unwrap();
    let root = hex::encode(Vec::from_iter(header[36..68].iter().rev().copied()));
    let said = reference_client(&desk, &calendar, &["verify", &upgraded]);
    assert!(said.contains("block 900000") && said.contains(&root), "{said}");

    reference_client(&desk, &calendar, &["upgrade", &pending]);
    let [theirs, ours] = [pending, upgraded].map(|file| std::fs::read(desk.path(&file)).unwrap());
    assert_eq!(hex::encode(theirs), hex::encode(ours), "it upgrades our pending proof to the very bytes that we do");
}
