//! The verification API, from a workspace and from the mirror.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Output, Stdio};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use tailproof_services::{Authority, Behaviour};

use crate::desk::{Desk, each, project, python};
use crate::mirror::Mirror;

struct Api {
    url: String,
    process: Child,
}

impl Api {
    fn serve(desk: &Desk, flags: &[&str]) -> Self {
        let mut process = desk
            .command(&[&["serve", "--json", "--listen", "0"], flags].concat())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let said: Value = serde_json::Deserializer::from_reader(process.stdout.as_mut().unwrap())
            .into_iter()
            .next()
            .unwrap()
            .unwrap();
        Self { url: said["url"].as_str().unwrap().to_owned(), process }
    }

    /// Gives the head of the reply, and its JSON.
    fn ask(&self, method: &str, route: &str) -> (String, Value) {
        let (mut socket, mut reply) = (TcpStream::connect(&self.url["http://".len()..]).unwrap(), String::new());
        socket.write_all(format!("{method} /api/provenance/{route} HTTP/1.0\r\n\r\n").as_bytes()).unwrap();
        socket.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        (head.to_owned(), serde_json::from_str(body).unwrap())
    }

    #[track_caller]
    fn get(&self, status: u16, route: &str) -> Value {
        let (head, body) = self.ask("GET", route);
        assert_eq!(head[9..12], status.to_string(), "{route}: {body}");
        body
    }
}

impl Drop for Api {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// Three checkpoints, of which the second has no anchor, and then a record that none covers.
fn history() -> (Desk, Authority) {
    let (desk, authority) = (Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", "Tail,Work\nN101TP,A secret\nN101TP,Tire\nN202TP,Oil\n");
    desk.anchor(&authority, 0);
    desk.import("inspection", "Tail,Work\nN101TP,Annual\n");
    desk.json(3, &["export", "--out", "b.zip"]);
    desk.import("inspection", "Tail,Work\nN202TP,Annual\n");
    desk.anchor(&authority, 0);
    desk.import("work_order", "Tail,Work\nN202TP,Not covered\n");
    (desk, authority)
}

fn hashes(desk: &Desk) -> Vec<String> {
    desk.db()
        .prepare("SELECT lower(hex(hash)) FROM records ORDER BY idx")
        .unwrap()
        .query_map([], |row| row.get(0))
        .unwrap()
        .map(Result::unwrap)
        .collect()
}

fn walk(desk: &Desk, arguments: &[&str]) -> Output {
    python("python")
        .args(["-I", "-S"])
        .arg(project("docs/walk_proof.py"))
        .args(arguments)
        .current_dir(desk.path(""))
        .output()
        .unwrap()
}

#[test]
fn the_pages_give_every_hash_and_the_script_walks_each_proof_to_its_root() {
    let ((desk, authority), mut listed) = (history(), Vec::new());
    let (api, all) = (Api::serve(&desk, &["--rate", "10000"]), hashes(&desk));
    let first = api.get(200, "anchors?limit=2");
    let rest = api.get(200, &format!("anchors?limit=2&after={}", first["next"]));
    let anchors = [&first, &rest].map(|page| page["anchors"].as_array().unwrap().clone()).concat();
    assert_eq!(
        (each(&each(&json!(anchors), "states"), "rfc3161"), &rest["next"]),
        (json!(["confirmed", "pending", "confirmed"]), &Value::Null)
    );
    for anchor in &anchors {
        let mut from = json!(0);
        while !from.is_null() {
            let mut page = api.get(200, &format!("anchor/{}?limit=3&from={from}", anchor["size"]));
            listed.extend(
                page["records"]["hashes"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|hash| (hash.as_str().unwrap().to_owned(), anchor)),
            );
            from = page["records"]["next"].take();
        }
    }
    assert_eq!(Vec::from_iter(listed.iter().map(|(hash, _)| hash.clone())), all[..all.len() - 2]);
    for (hash, anchor) in &listed {
        let walked = walk(&desk, &[&api.url, hash]);
        assert!(
            walked.status.success()
                && String::from_utf8_lossy(&walked.stdout).contains(anchor["root"].as_str().unwrap()),
            "{walked:?}"
        );
    }
    // The script has saved the last one's checkpoint and token.
    let checked = desk.trusting(&authority, 0, &["check-token", "evidence-1.tsr", "--data", "checkpoint.txt"]);
    assert_eq!(checked["verdict"], "verified");

    let proof = api.get(200, &format!("record?hash={}", all[3].to_uppercase()));
    assert_eq!(
        [&proof["index"], &proof["entry"]["type"], &proof["later"]],
        [&json!(3), &json!("work_order"), &Value::Null]
    );
    assert!(!proof.to_string().contains("secret"));
    for (pointer, value) in [("/index", json!(2)), ("/entry/type", json!("inspection")), ("/path/1", json!(all[0]))] {
        let mut forged = proof.clone();
        *forged.pointer_mut(pointer).unwrap() = value;
        let forger = tailproof_services::Server::start(move |_, _| (200, forged.to_string().into()));
        assert!(
            String::from_utf8_lossy(&walk(&desk, &[forger.url.trim_end_matches('/'), &all[3]]).stderr)
                .contains("does not"),
            "{pointer}"
        );
    }
    let later = api.get(200, &format!("record?hash={}", all[8]))["later"].take();
    desk.write("later.txt", later["checkpoint"].as_str().unwrap());
    desk.write("later.tsr", STANDARD.decode(later["anchor"]["evidence"][0]["bytes"].as_str().unwrap()).unwrap());
    desk.trusting(&authority, 0, &["check-token", "later.tsr", "--data", "later.txt"]);

    let newest = format!("record?hash={}", all[all.len() - 2]);
    assert_eq!(api.get(404, &newest)["error"]["code"], "not_covered");
    desk.anchor(&authority, 0);
    api.get(200, &newest);
    desk.unguarded_db().execute("UPDATE records SET entry = replace(entry, 'work_order', 'inspection'), hash = iif(idx = 4, zeroblob(48), hash)", []).unwrap();
    for route in [newest, format!("anchor/{}", anchors[0]["size"])] {
        assert_eq!(api.get(500, &route)["error"]["code"], "altered");
    }
}

#[test]
fn every_answer_fits_the_description_and_only_what_is_final_is_cached() {
    let (desk, _) = history();
    let (api, hash) = (Api::serve(&desk, &["--rate", "10000"]), hashes(&desk).swap_remove(8));
    let (record, mut answers) = (format!("record?hash={hash}"), Vec::new());
    for (method, route, status, schema) in [
        ("GET", "anchors", 200, "Anchors"),
        ("GET", "anchors?after=18446744073709551615", 200, "Anchors"),
        ("GET", "anchor/8", 200, "AnchorPage"),
        ("GET", "anchor/8?from=18446744073709551615", 200, "AnchorPage"),
        ("GET", "anchor/8?evidence=false", 200, "AnchorPage"),
        ("GET", &record, 200, "Proof"),
        ("GET", &format!("{record}&evidence=false"), 200, "Proof"),
        ("GET", "anchor/9?evidence=false", 404, "Error"),
        ("GET", "anchor/0", 404, "Error"),
        ("GET", "anchor/18446744073709551615", 404, "Error"),
        ("GET", &format!("record?hash={}", "0".repeat(96)), 404, "Error"),
        ("GET", &format!("anchors?workspace={}", "0".repeat(32)), 404, "Error"),
        ("GET", "../../tailproof.db", 404, "Error"),
        ("GET", "anchor/-1", 400, "Error"),
        ("GET", "anchors?limit=101", 400, "Error"),
        ("GET", "anchors?limit=0", 400, "Error"),
        ("GET", "anchors?page=2", 400, "Error"),
        ("GET", "record", 400, "Error"),
        ("GET", "record?hash=%ff'", 400, "Error"),
        ("GET", &format!("record?hash={}", "a".repeat(2000)), 414, "Error"),
        ("POST", "anchors", 405, "Error"),
    ] {
        let (head, body) = api.ask(method, route);
        let is_final = status == 200 && route.contains("evidence=false");
        assert_eq!(head[9..12], status.to_string(), "{route}: {body}");
        assert!(head.contains(if is_final { "immutable" } else { "no-store" }), "{route}: {head}");
        assert!(!is_final || !body.to_string().contains("state"), "{route}");
        answers.push(json!([schema, body]));
    }
    desk.write("answers.json", json!({ "description": api.get(200, "openapi.json"), "answers": answers }).to_string());
    let checked =
        python("python").arg(project("tests/cli/openapi.py")).arg(desk.path("answers.json")).output().unwrap();
    assert!(checked.status.success(), "{}", String::from_utf8_lossy(&checked.stderr));

    let slow = Api::serve(&desk, &["--rate", "1"]);
    let (head, body) = (0..100).map(|_| slow.ask("GET", "anchors")).find(|(head, _)| head.contains(" 429 ")).unwrap();
    assert!(head.contains("retry-after") && body["error"]["code"] == "too_many_requests");
    desk.refuses(&["serve", "--listen", &api.url["http://".len()..]], &["Could not listen"]);
    assert_eq!(Desk::empty().refuses(&["serve", "--listen", "0"], &[]), "no_workspace");
}

#[test]
fn the_mirror_gives_the_same_answers_to_a_role_that_cannot_read_a_body() {
    let ((desk, _), mirror) = (history(), Mirror::start());
    mirror.join(&desk, "north");
    let url = mirror.add_role("insurer", "tailproof_prover");
    let elsewhere = Desk::empty();
    let (local, remote) =
        (Api::serve(&desk, &["--rate", "10000"]), Api::serve(&elsewhere, &["--from", &url, "--rate", "10000"]));
    let records = Vec::from_iter(hashes(&desk).iter().map(|hash| format!("record?hash={hash}")));
    for route in records.iter().map(String::as_str).chain([
        "anchors",
        "anchors?limit=1&after=8",
        "anchor/8?from=3&limit=2",
        "anchor/9",
    ]) {
        assert_eq!(remote.ask("GET", route).1, local.ask("GET", route).1, "{route}");
    }

    mirror.join(&Desk::new(), "south");
    mirror
        .sql("admin", "SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE usename = 'insurer'")
        .unwrap();
    remote.get(200, &records[3]);
    remote.get(400, "anchors");
    assert_eq!(remote.get(200, &format!("anchors?workspace={}", desk.workspace().id())), local.get(200, "anchors"));
    mirror.tamper("UPDATE records SET subtrees = sha384('') WHERE idx = 2");
    remote.get(500, &records[3]);
    remote.get(200, &records[8]);
    mirror.tamper("UPDATE records SET hash3 = sha256('') WHERE idx = 8");
    remote.get(500, &records[8]);
    drop(mirror);
    assert_eq!(remote.get(503, &records[3])["error"]["code"], "unavailable");
}
