//! Import, timestamp, verify, export, and verify the bundle elsewhere.

use serde_json::json;
use tailproof_services::{Authority, Behaviour, Keyring, corpus};

use crate::desk::{Desk, follow_readme, lines, outcome};

#[test]
fn real_service_difficulty_reports_go_from_file_to_verified_bundle() {
    let Some(file) = corpus("records/faa_sdr_2026.csv") else { return };
    let (keyring, authority, mut desk) = (Keyring::start(), Authority::start(Behaviour::Honest), Desk::empty());
    desk.env.insert("DBUS_SESSION_BUS_ADDRESS", keyring.bus.clone());
    desk.env.remove("TAILPROOF_PASSPHRASE");
    let created = desk.json(0, &["init", "--operator", "Example Air"]);

    let columns = [
        "--subject-column",
        "RegistryNNumber",
        "--date-column",
        "DifficultyDate",
        "--id-column",
        "OperatorControlNumber",
    ];
    let import = [&["import", file.to_str().unwrap(), "--type", "discrepancy"][..], &columns].concat();
    let imported = desk.json(0, &import);
    assert_eq!(
        [&imported["rows"], &imported["added"], &imported["duplicates"], &imported["corrections"]],
        [29, 29, 0, 0]
    );
    let size = desk.count("records");
    assert_eq!(desk.json(0, &import)["duplicates"], 29);
    assert_eq!(desk.count("records"), size, "importing again adds nothing");

    let states = |expected: &str| {
        let status = desk.json(0, &["status"]);
        assert_eq!(
            [&status["records"], &status["layers"]["rfc3161"][expected], &status["layers"]["ots"]["pending"]],
            [29; 3]
        );
        status
    };
    assert_eq!(states("pending")["chains"].as_array().unwrap().len(), 21);
    assert_eq!(desk.json(3, &["verify"])["verdict"], "unproven");
    let anchored = desk.anchor(&authority, 0);
    assert_eq!(
        [&anchored["size"], &anchored["allSucceeded"], &anchored["algorithm"]],
        [&json!(size), &json!(true), &json!("sha384")]
    );
    states("confirmed");
    assert_eq!(desk.trusting(&authority, 0, &["verify"])["firstBreak"], json!(null));
    states("verified");

    desk.json(0, &["export", "--out", "fleet.zip"]);
    desk.trusting(&authority, 0, &["verify"]);
    desk.json(0, &["export", "--out", "one.zip", "--chain", "457AZ"]);
    let one = lines(&desk.unzip("one.zip"));
    assert_eq!(one.iter().filter(|line| line["body"]["fields"]["RegistryNNumber"] == "457AZ").count(), 5);
    assert_eq!((one.len(), &one[1]["body"]["fields"]["name"]), (7, &json!("N457AZ")));

    let inspector = Desk::empty();
    inspector.unpack("fleet", &desk.unzip("fleet.zip"));
    let report = inspector.trusting(
        &authority,
        0,
        &["verify-bundle", "fleet", "--signer", created["key"].as_str().unwrap(), "--records"],
    );
    assert_eq!(
        [&report["verdict"], outcome(&report, "signer"), outcome(&report, "revocation")],
        ["verified", "passed", "not_made"]
    );
    assert_eq!(report["identity"]["workspace"], created["workspace"]);
    let records = report["records"].as_array().unwrap();
    assert_eq!(records.iter().filter(|record| record["provenAt"] == anchored["anchoredAt"]).count(), 29);
    assert!(!inspector.path("workspace").exists());

    assert!(follow_readme(&inspector.path("fleet"), &authority.root));
    assert!(!follow_readme(&inspector.path("fleet"), &Authority::start(Behaviour::Honest).root));
}

#[test]
fn the_sample_fleet_imports_cleanly_with_every_type() {
    let desk = Desk::empty();
    drop(tailproof_sample::create_workspace(&desk.path("workspace")).unwrap());
    let status = desk.json(0, &["status"]);
    let chains = |kind: &str| status["chains"].as_array().unwrap().iter().filter(|chain| chain["kind"] == kind).count();
    assert_eq!((chains("aircraft"), chains("company")), (6, 1));
    assert!(chains("person") >= 4 && status["operator"].as_str().unwrap().contains("made-up"));
    assert_eq!(desk.count("(SELECT DISTINCT type FROM records WHERE chain > 1 AND seq > 0)"), 19);
    assert_eq!(desk.count("records WHERE supersedes IS NOT NULL"), 3);
    assert_eq!(desk.count("records WHERE chain > 1 AND seq > 0 AND date IS NULL"), 0);
    assert_eq!(desk.json(3, &["verify"])["breaks"], json!([]));
}

#[test]
fn bash_completes_the_commands_and_each_has_a_man_page() {
    let desk = Desk::empty();
    desk.write("tailproof.bash", desk.run(&["completions", "bash"]).out);
    let script = ". ./tailproof.bash; COMP_WORDS=(tailproof verify-b); COMP_CWORD=1; _tailproof tailproof verify-b tailproof; echo $COMPREPLY";
    let said = std::process::Command::new("bash").args(["-c", script]).current_dir(desk.path("")).output().unwrap();
    assert_eq!(said.stdout, b"verify-bundle\n");
    desk.json(0, &["man-pages", "--out", "man"]);
    assert!(std::fs::read_to_string(desk.path("man/tailproof-export.1")).unwrap().contains("safety\\-reports"));
}
