//! Real exports from the FAA, NTSB, BTS, NASA and logbook programs.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};
use tailproof_services::corpus;

use crate::desk::{Desk, counts};

#[test]
fn every_real_file_gives_its_rows_aircraft_and_dates() {
    let Some(folder) = corpus("records") else { return };
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert!(cases.len() >= 12);
    for case in cases {
        let (desk, name) = (Desk::new(), case["file"].as_str().unwrap());
        let file = folder.join(name);
        let mut import = vec!["import", file.to_str().unwrap(), "--type", "discrepancy"];
        import.extend(["--subject-column", "c22"].into_iter().filter(|_| name.contains("coded")));
        let preview = desk.json(0, &[&import[..], &["--dry-run"]].concat());
        let (rows, mapping) = (case["data_rows"].as_u64().unwrap(), &preview["mapping"]);
        assert_eq!(
            [&mapping["subjectColumn"], &mapping["dateColumn"]],
            [&case["aircraft_column"], &case["date_column"]],
            "{name}"
        );
        assert!(mapping["idColumn"].is_null() || mapping["idColumn"] == case["id_column"], "{name}: {mapping}");

        let records = preview["records"].as_array().unwrap();
        assert!(records.iter().all(|record| record["date"].is_null() == case["date_column"].is_null()), "{name}");
        for busiest in case["busiest_aircraft"].as_array().unwrap() {
            let (written, column) = (busiest[0].as_str().unwrap(), case["aircraft_column"].as_str().unwrap());
            let own = Vec::from_iter(
                records.iter().filter(|record| record["fields"][column].as_str().unwrap().trim() == written),
            );
            assert_eq!(json!(own.len()), busiest[1], "{name}");
            assert!(
                own.iter().all(|record| record["subject"] == format!("N{}", written.trim_start_matches('N'))),
                "{name}"
            );
        }
        // Beyond the empty cells, only these name no aircraft: N7111RP, JED156, UNKNO and F.
        let on_company = records.iter().filter(|record| record["subject"].is_null());
        let unusable = BTreeSet::from_iter(
            on_company.filter_map(|record| record["fields"][case["aircraft_column"].as_str()?].as_str()).map(str::trim),
        );
        assert!(unusable.is_subset(&["", "N7111RP", "JED156", "UNKNO", "F", "UNK"].into()), "{name}: {unusable:?}");

        assert_eq!(counts(&desk.json(0, &import)), [rows, rows, 0, 0], "{name}");
        assert_eq!(counts(&desk.json(0, &import[..4])), [rows, 0, rows, 0], "{name}");
        assert_eq!(desk.json(3, &["verify"])["firstBreak"], json!(null), "{name}");
    }
}

#[test]
fn known_rows_of_real_files_get_their_dates() {
    let Some(folder) = corpus("records") else { return };
    for (name, place, date) in [
        ("faa_sdr_2025.csv", 1, "2025-06-11"),
        ("faa_prelim_incidents_2021-08-24.csv", 1, "2021-08-14"),
        ("bts_departures_grr_2022.csv", 3209, "2022-12-31"),
        ("faa_aids_coded_headers.csv", 0, "1975-03-15"),
        ("asrs_two_headers.csv", 0, "1999-01"),
        ("ntsb_events.xlsx", 0, "2018-12-16"),
    ] {
        let preview = Desk::empty().json(0, &["import", folder.join(name).to_str().unwrap(), "--dry-run"]);
        assert_eq!(preview["records"][place]["date"], date, "{name}");
    }
}

#[test]
fn a_later_snapshot_adds_only_what_is_new() {
    let Some(folder) = corpus("records") else { return };
    let desk = Desk::new();
    let import = |day| {
        let file = folder.join(format!("faa_prelim_incidents_2021-08-{day}.csv"));
        counts(&desk.json(0, &["import", file.to_str().unwrap(), "--type", "safety_report"]))
    };
    assert_eq!([import(24), import(28)], [[106, 106, 0, 0], [110, 37, 73, 0]]);
}

#[test]
fn real_fleet_lists_open_their_chains() {
    let Some(folder) = corpus("records") else { return };
    let desk = Desk::new();
    let import = |name| counts(&desk.json(0, &["import", folder.join(name).to_str().unwrap(), "--type", "fleet_list"]));
    assert_eq!(
        [import("faa_part135_fleet.json"), import("foreflight_logbook.csv")],
        [[218, 218, 0, 0], [26, 26, 0, 0]]
    );
    let status = desk.workspace().status().unwrap();
    let details =
        |name| status.chains.iter().find(|chain| chain.name == name).map(|chain| json!([chain.detail, chain.serial]));
    assert_eq!(
        [details("N400CN"), details("N101TP")],
        [json!(["BE-400-A", "RK-532"]), json!(["Bellanca 7ECA", null])].map(Some)
    );
    assert_eq!(status.records, 0);
}
