//! The mirror, on a real PostgreSQL.

use std::ops::Deref;

use serde_json::{Value, json};
use tailproof_services::{Authority, Behaviour, Keyring, PASSWORD, Postgres, Relay};

use crate::desk::{Desk, each, warns};
use crate::layers::Layered;

/// A server with the mirror installed.
pub(crate) struct Mirror(Postgres);

impl Deref for Mirror {
    type Target = Postgres;

    fn deref(&self) -> &Postgres {
        &self.0
    }
}

impl Mirror {
    pub(crate) fn start() -> Self {
        let server = Postgres::start();
        Desk::empty().json(0, &["mirror", "install", &server.url("admin")]);
        Self(server)
    }

    /// Syncs a desk under a new role.
    pub(crate) fn join(&self, desk: &Desk, role: &str) -> Value {
        desk.json(0, &["sync", "--to", &self.add_role(role, "tailproof_writer")])
    }

    fn count(&self, table: &str) -> u64 {
        self.sql("admin", &format!("SELECT count(*) FROM tailproof.{table}")).unwrap().parse().unwrap()
    }

    /// As only the tables' owner can.
    pub(crate) fn tamper(&self, sql: &str) {
        self.sql("admin", &format!("SET session_replication_role = replica; SET search_path = tailproof; {sql}"))
            .unwrap();
    }
}

fn rows(count: usize, words: &str) -> String {
    format!("Tail,Work\n{}", String::from_iter((0..count).map(|n| format!("N10{}TP,{words} {n}\n", 1 + n % 3))))
}

fn sent(synced: &Value) -> [u64; 4] {
    ["records", "files", "checkpoints", "anchors"].map(|member| synced[member].as_u64().unwrap())
}

#[test]
fn three_workspaces_sync_at_once_and_each_is_restored_with_its_root() {
    let (mirror, authority) = (Mirror::start(), Authority::start(Behaviour::Honest));
    let bases = ["north", "south", "east"].map(|role| {
        let desk = Desk::new();
        desk.import("work_order", &rows(4200, role));
        (desk.anchor(&authority, 0)["root"].take(), mirror.add_role(role, "tailproof_writer"), desk)
    });
    // Each from two programs, as when the window is open too.
    std::thread::scope(|scope| {
        for (root, url, desk) in bases.iter().chain(&bases) {
            scope.spawn(move || assert_eq!(desk.json(0, &["sync", "--to", url])["root"], *root));
        }
    });
    assert_eq!(mirror.count("records"), bases.iter().map(|(.., desk)| desk.count("records")).sum::<u64>());
    for (root, url, desk) in &bases {
        assert_eq!((sent(&desk.json(0, &["sync"])), desk.count("alerts")), ([0; 4], 0));
        let again = Desk::empty();
        assert_eq!(again.trusting(&authority, 0, &["restore", "--from", url])["verdict"], "verified");
        assert_eq!(again.json(0, &["sync"])["root"], *root);
    }
    let admin = mirror.url("admin");
    Desk::empty().refuses(&["restore", "--from", &admin], &["fingerprint", &bases[1].2.workspace().id().to_string()]);
    bases[0].2.refuses(&["sync", "--to", &bases[1].1], &["belongs to the role \"north\""]);
}

#[test]
fn a_sync_that_is_cut_goes_on_where_it_stopped() {
    let (mirror, desk) = (Mirror::start(), Desk::new());
    let (relay, url) = (Relay::to(mirror.port), mirror.add_role("north", "tailproof_writer"));
    desk.write("scan.pdf", vec![7; 4 << 20]);
    desk.json(0, &["import", "scan.pdf", "--type", "work_order", "--subject", "N101TP"]);
    desk.import("work_order", &rows(8400, "Oil"));
    let words = ["sync", "--to", &url.replace(&format!(":{}/", mirror.port), &format!(":{}/", relay.port))];

    relay.allow(5 << 19);
    assert_eq!(desk.refuses(&words, &["mirror could not be used", "try again"]), "remote");
    assert_eq!((mirror.count("files"), mirror.count("records")), (2, 0));
    relay.allow(9 << 20);
    desk.refuses(&words, &["mirror could not be used"]);
    assert_eq!(mirror.count("records"), 4096);
    relay.allow(i64::MAX);
    assert_eq!(sent(&desk.json(0, &["sync"])), [desk.count("records") - 4096, 0, 0, 0]);

    let again = Desk::empty();
    assert_eq!(again.json(0, &["restore", "--from", &url])["records"], 8401);
    again.json(0, &["record", "save", "N101TP", "1", "--out", "kept"]);
    assert!(std::fs::read(again.path("kept/scan.pdf")).unwrap() == vec![7; 4 << 20]);
}

#[test]
fn a_fork_is_refused_with_an_alert_and_an_older_copy_catches_up() {
    let (mirror, desk, authority) = (Mirror::start(), Desk::new(), Authority::start(Behaviour::Honest));
    desk.import("work_order", &rows(3, "Oil"));
    mirror.join(&desk, "north");
    let [fork, older, recut] = [(); 3].map(|()| desk.twin());
    desk.anchor(&authority, 0);
    desk.import("work_order", &rows(2, "Crack"));
    desk.json(0, &["settings", "--cadence", "daily"]);
    desk.json(0, &["aircraft", "rename", "N101TP", "N456CD"]);
    desk.anchor(&authority, 0);
    let (root, held) = (desk.json(0, &["sync"])["root"].take(), mirror.count("records"));

    fork.import("work_order", &rows(20, "Nothing found"));
    recut.anchor(&authority, 0);
    for (copy, words) in [(&fork, "does not extend"), (&recut, "does not extend"), (&older, "older copy")] {
        assert_eq!(copy.json(1, &["sync"])["error"]["code"], "altered");
        let alert = copy.json(0, &["status"])["attention"][0].take();
        assert!(alert["severity"] == "alarm" && alert["detail"].as_str().unwrap().contains(words), "{alert}");
    }
    fork.json(1, &["sync", "--catch-up"]);
    assert_eq!((mirror.count("records"), mirror.count("checkpoints")), (held, 2));

    assert_eq!(older.trusting(&authority, 0, &["sync", "--catch-up"])["root"], root);
    older.trusting(&authority, 0, &["verify"]);
    assert_eq!(older.chains(), desk.chains());
    older.json(0, &["acknowledge", "1"]);
    assert_eq!(older.json(0, &["sync"])["records"], 1);
}

#[test]
fn a_lost_workstation_comes_back_with_every_layer_and_goes_on_with_its_key() {
    let (mirror, world, again) = (Mirror::start(), Layered::new(), Desk::empty());
    world.json(0, &["key", "rotate"]);
    world.json(0, &["key", "backup", "--out", again.path("keys.age").to_str().unwrap()]);
    world.all(0, &["anchor"]);
    assert_eq!(mirror.join(&world, "north")["anchors"], 3);
    world.anvil.mine(2);

    warns(&again.trusting(&world.authority, 0, &["restore", "--from", &mirror.url("north")]), "no keys");
    again.write("more.csv", "Tail,Work\nN101TP,Afterwards\n");
    let import = ["import", "more.csv", "--type", "work_order"];
    assert_eq!(again.refuses(&import, &[]), "key_missing");
    world.calendar.mine_after(0);
    again.json(0, &world.with_services(&["upgrade"]));
    again.trusting(&world.authority, 0, &[&["verify"][..], &world.sources()].concat());
    assert_eq!(again.states(), ["verified"; 3]);

    again.json(0, &["key", "restore", "--from", "keys.age", "--key-store", "file"]);
    assert_eq!(again.json(0, &["evm"])["wallet"].as_str().unwrap().to_lowercase(), world.wallet.to_lowercase());
    again.json(0, &import);
    again.anchor(&world.authority, 0);
    assert_eq!(again.json(0, &["sync"])["checkpoints"], 1);
}

#[test]
fn a_role_can_only_add_and_only_to_its_own_workspace() {
    let (mirror, north) = (Mirror::start(), Desk::new());
    north.import("work_order", &rows(3, "Oil"));
    mirror.join(&north, "north");
    mirror.join(&Desk::new(), "south");
    mirror.add_role("insurer", "tailproof_prover");
    let record = |workspace, index: u64| {
        format!(
            "INSERT INTO tailproof.records (workspace, idx, hash, hash3, signature, subtrees, entry, body) VALUES ({workspace}, {index}, '', '', '', '', '', '')"
        )
    };
    let next = north.count("records");
    for (role, sql, words) in [
        ("south", record(1, next), "row-level security"),
        ("south", "INSERT INTO tailproof.checkpoints VALUES (1, 99, '')".to_owned(), "row-level security"),
        ("south", "INSERT INTO tailproof.files VALUES (1, '', 0, '')".to_owned(), "row-level security"),
        (
            "south",
            "INSERT INTO tailproof.workspaces (id, operator, owner) VALUES (md5(''), '', 'north')".to_owned(),
            "permission denied",
        ),
        ("north", record(1, next + 1), "at the end"),
        ("north", record(1, 0), "duplicate key"),
        ("north", "DROP TRIGGER only_add ON tailproof.records".to_owned(), "must be owner"),
        ("insurer", "SELECT body FROM tailproof.records".to_owned(), "permission denied"),
        ("insurer", "SELECT bytes FROM tailproof.files".to_owned(), "permission denied"),
    ] {
        assert!(mirror.sql(role, &sql).unwrap_err().contains(words), "{sql}");
    }
    for (table, column) in [
        ("workspaces", "operator"),
        ("records", "body"),
        ("checkpoints", "note"),
        ("anchors", "name"),
        ("files", "bytes"),
    ] {
        for sql in [
            format!("UPDATE tailproof.{table} SET {column} = ''"),
            format!("DELETE FROM tailproof.{table}"),
            format!("TRUNCATE tailproof.{table} CASCADE"),
        ] {
            assert!(mirror.sql("north", &sql).unwrap_err().contains("permission denied"), "{sql}");
            assert!(mirror.sql("admin", &sql).unwrap_err().contains("can only be added to"), "{sql}");
        }
    }
    warns(&Desk::new().json(0, &["sync", "--to", &mirror.url("admin")]), "could rewrite");
}

#[test]
fn nothing_altered_goes_into_the_mirror_or_comes_out_of_it() {
    let (mirror, desk, authority) = (Mirror::start(), Desk::new(), Authority::start(Behaviour::Honest));
    mirror.join(&desk, "north");
    let older = desk.twin();
    desk.import("work_order", &rows(3, "Crack"));
    desk.anchor(&authority, 0);
    let edited = desk.twin();
    edited.unguarded_db().execute("UPDATE records SET body = replace(body, 'Crack 1', 'Sound 1')", []).unwrap();
    edited.json(1, &["sync"]);
    assert_eq!(mirror.count("records"), 2);
    desk.json(0, &["sync"]);

    let restore = ["restore", "--from", &mirror.url("north")];
    mirror.sql("admin", "CREATE TABLE kept AS TABLE tailproof.records").unwrap();
    for sql in [
        "UPDATE records SET body = replace(body, 'Crack 1', 'Sound 1')",
        "UPDATE records SET entry = replace(entry, 'work_order', 'inspection')",
        "UPDATE records SET hash = '' WHERE idx = 5",
        "DELETE FROM records WHERE idx = 5",
        "DELETE FROM records WHERE idx > 5",
    ] {
        mirror.tamper(&format!("DELETE FROM records; INSERT INTO records TABLE public.kept; {sql}"));
        let again = Desk::empty();
        again.json(1, &restore);
        assert!(!again.path("workspace/tailproof.db").exists(), "{sql}");
        older.json(1, &["sync", "--catch-up"]);
        assert_eq!(older.count("records"), 2, "{sql}");
    }
    assert_eq!(Desk::empty().json(0, &[&restore[..], &["--size", "4"]].concat())["records"], 1);
}

#[test]
fn a_pulled_copy_can_be_read_and_refreshed_but_not_written() {
    let (mirror, north, authority) = (Mirror::start(), Desk::new(), Authority::start(Behaviour::Honest));
    north.import("work_order", &rows(3, "Oil"));
    north.json(0, &["settings", "--cadence", "daily"]);
    mirror.join(&north, "north");
    let (office, url) = (Desk::empty(), mirror.add_role("office", "tailproof_reader"));
    assert_eq!(each(&office.json(0, &["mirror", "list", "--from", &url])["workspaces"], "role"), json!(["north"]));
    let pull = ["mirror", "pull", "example air", "--from", &url, "--out", "workspace"];
    assert_eq!(office.json(3, &pull)["records"], 3);
    office.refuses(
        &["record", "add", "--type", "work_order", "--subject", "N101TP", "--field", "Work=Oil"],
        &["read-only copy"],
    );
    office.refuses(&["sync", "--to", &url], &["read-only copy"]);
    Desk::new().refuses(&["sync", "--to", &url], &["tailproof_writer"]);
    assert_eq!(north.refuses(&pull, &[]), "workspace_exists");

    north.import("inspection", &rows(2, "Annual"));
    north.anchor(&authority, 0);
    north.json(0, &["sync"]);
    assert_eq!(office.trusting(&authority, 0, &pull)["records"], 5);
    assert_eq!(office.json(0, &["search", "annual"])["hits"].as_array().unwrap().len(), 2);
    mirror.tamper("DELETE FROM anchors; DELETE FROM checkpoints; DELETE FROM records WHERE idx > 4");
    office.json(1, &pull);
}

#[test]
fn the_server_must_prove_its_name_and_the_password_is_kept_in_the_keyring() {
    let (server, keyring, mut desk) = (Postgres::start(), Keyring::start(), Desk::new());
    let (admin, stranger) = (server.url("admin"), tailproof_services::Pki::default().read("root.pem"));
    desk.write("stranger.pem", stranger);
    desk.refuses(&["sync"], &["no mirror", "--to"]);
    desk.refuses(&["sync", "--to", &admin], &["mirror install"]);
    desk.json(0, &["mirror", "install", &admin]);
    desk.refuses(&["mirror", "install", &admin], &["already"]);
    let url = server.add_role("north", "tailproof_writer");
    let bare = url.split('?').next().unwrap();
    for (url, words) in [
        (format!("{bare}?sslrootcert=stranger.pem"), "certificate"),
        (format!("{bare}?sslrootcert=stranger.pem&sslmode=require"), "certificate"),
        (url.replace("127.0.0.1", "localhost"), "certificate"),
        (format!("{bare}?sslmode=disable"), "no encryption"),
        (url.replace("north@", "north:wrong@"), "password"),
    ] {
        desk.refuses(&["sync", "--to", &url], &[words]);
    }
    assert!(desk.run(&["sync", "--to", &url]).err.contains("password was not kept"));
    desk.env.remove("TAILPROOF_MIRROR_PASSWORD");
    desk.refuses(&["sync"], &["TAILPROOF_MIRROR_PASSWORD"]);

    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", keyring.bus.clone());
    desk.json(0, &["sync", "--to", &url.replace("north@", "north:p%40ss%20word@")]);
    desk.json(0, &["sync"]);
    let stored = String::from_utf8_lossy(&std::fs::read(desk.path("workspace/tailproof.db")).unwrap()).into_owned();
    assert!(stored.contains(bare) && !stored.contains(PASSWORD) && !stored.contains("p%40ss"));
    desk.json(0, &["sync", "--stop"]);
    desk.refuses(&["sync"], &["no mirror"]);
}

#[test]
fn a_file_that_was_missing_is_made_good_both_ways_and_a_second_pull_checks_everything() {
    let (mirror, desk, authority) = (Mirror::start(), Desk::new(), Authority::start(Behaviour::Honest));
    let (files, aside) = (desk.path("workspace/files"), desk.path("aside"));
    desk.import("work_order", &rows(3, "Crack"));
    desk.anchor(&authority, 0);
    std::fs::rename(&files, &aside).unwrap();
    warns(&mirror.join(&desk, "north"), "lacks 1 file");
    std::fs::rename(&aside, &files).unwrap();
    desk.write(&format!("workspace/files/{:.2}/{0}", crate::forger::sha384("given up")), "given up");
    assert_eq!(sent(&desk.json(0, &["sync"])), [0, 1, 0, 0]);
    std::fs::remove_dir_all(&files).unwrap();
    desk.trusting(&authority, 0, &["sync", "--catch-up"]);
    desk.trusting(&authority, 0, &["verify"]);
    assert_eq!(files.read_dir().unwrap().count(), 1);

    let pull = ["mirror", "pull", "Example Air", "--out", "copy"];
    desk.trusting(&authority, 0, &pull);
    desk.refuses(&["anchor", "--workspace", "copy", "--tsa", &authority.url], &["read-only copy"]);
    mirror.tamper("DELETE FROM files");
    assert!(desk.json(1, &pull).to_string().contains("no longer has"));
    assert_eq!(desk.json(0, &["sync"])["files"], 1);
    mirror.tamper("UPDATE records SET body = replace(body, 'Crack 1', 'Sound 1')");
    desk.json(1, &pull);
    desk.trusting(&authority, 0, &["verify", "--workspace", "copy"]);
    mirror.tamper("DELETE FROM records WHERE idx = 4");
    desk.json(1, &["sync"]);
    for mistyped in ["postgres:/jo:secret@127.0.0.1/fleet", "host=127.0.0.1 password=secret"] {
        let ran = Desk::empty().run(&["restore", "--from", mistyped]);
        assert!(ran.code == 2 && !ran.err.contains("secret"));
    }
}
