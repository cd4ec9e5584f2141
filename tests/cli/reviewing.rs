//! Search, filters, the counts by month, and review marks.

use serde_json::{Value, json};
use tailproof_ledger::view::TimelineFilter;

use crate::desk::{Desk, each};

fn desk() -> Desk {
    let desk = Desk::new();
    let orders = "Tail,Date,Description,Part,By\nN101TP,2026-01-05,Changed oil,CH48110-1,J. Müller\n\
                  N101TP,2026-03-09,\"Tire \"\"flat\"\" OR worn\",070-312,A. Reyes\nN202TP,2026-03-20,Oil leak,,A. Reyes\n";
    desk.import("work_order", orders);
    desk.import("ad_compliance", "Tail,Date,AD\nN101TP,2026-03-31,2011-10-09\n");
    desk
}

fn found(desk: &Desk, words: &str) -> Vec<String> {
    let hits = desk.json(0, &["search", words])["hits"].take();
    let own = hits.as_array().unwrap().iter().filter(|hit| hit["row"]["system"] == false && hit["chain"] != 1);
    own.map(|hit| format!("{} {}", hit["chainName"].as_str().unwrap(), hit["row"]["seq"])).collect()
}

#[test]
fn search_finds_by_word_number_person_and_hash_and_takes_nothing_as_syntax() {
    let desk = desk();
    let hash = desk.json(0, &["record", "show", "N202TP", "1"])["digests"][0]["value"].take();
    for (words, expected) in [
        ("oil", &["N202TP 1", "N101TP 1"][..]),
        ("101tp OIL", &["N101TP 1"]),
        ("muller", &["N101TP 1"]),
        ("ch481", &["N101TP 1"]),
        ("2011-10-09", &["N101TP 3"]),
        (hash.as_str().unwrap(), &["N202TP 1"]),
        ("\"flat\" OR", &["N101TP 2"]),
        ("oil OR tire", &[]),
        ("* ) NEAR( text: '; DROP TABLE records", &[]),
    ] {
        assert_eq!(found(&desk, words), expected, "{words}");
    }
    desk.import("work_order", "Tail,Description\nN303TP,Oil again\n");
    assert_eq!(found(&desk, "oil").len(), 3, "the index catches up");
    desk.write("workspace/search.db", "not a database, though long enough to be taken for the start of one".repeat(9));
    assert_eq!(found(&desk, "oil").len(), 3, "and is made again if it is damaged");
}

#[test]
fn a_timeline_is_narrowed_and_counted_by_month() {
    let desk = desk();
    let list = |flags: &[&str]| each(&desk.json(0, &[&["record", "list", "N101TP"], flags].concat())["rows"], "seq");
    for (flags, seqs) in [
        (&["--type", "work_order"][..], json!([2, 1])),
        (&["--from", "2026-03", "--to", "2026-03-09"], json!([2])),
        (&["--to", "2026-03"], json!([3, 2, 1])),
        (&["--text", "MULLER oil"], json!([1])),
        (&["--state", "pending", "--after", "1"], json!([3, 2])),
        (&["--state", "verified"], json!([])),
    ] {
        assert_eq!(list(flags), seqs, "{flags:?}");
    }
    let workspace = desk.workspace();
    let months = json!(workspace.timeline_months(2, &TimelineFilter::default()).unwrap());
    assert_eq!(
        months,
        json!([{ "month": "2026-03", "records": 2, "offset": 0 }, { "month": "2026-01", "records": 1, "offset": 2 }])
    );
    let chart = workspace.fleet_months().unwrap();
    assert_eq!(Vec::from_iter(chart[21..].iter().map(|month| month.states.pending)), [1, 0, 3]);
}

#[test]
fn a_review_is_sealed_and_what_follows_it_is_counted() {
    let desk = desk();
    let review = || -> Value { desk.json(0, &["status"])["chains"][0]["review"].take() };
    assert_eq!(review(), json!(null));
    desk.json(0, &["me", "--name", "Dana Ortiz"]);
    desk.json(0, &["review", "N101TP", "--by", "Dana Ortiz", "--up-to", "2", "--note", "Q1 audit"]);
    assert_eq!([&review()["seq"], &review()["since"], &review()["note"]], [&json!(2), &json!(1), &json!("Q1 audit")]);
    desk.json(0, &["review", "N101TP", "--by", "Lee"]);
    desk.import("work_order", "Tail,Description\nN101TP,Wash\nN101TP,Wax\n");
    assert_eq!([&review()["reviewer"], &review()["since"]], [&json!("Lee"), &json!(2)]);

    let activity = desk.json(0, &["record", "list", "activity", "--text", "Q1 audit"])["rows"].take();
    assert!(activity[0]["user"].as_str().unwrap().starts_with("Dana Ortiz ("), "{activity}");
    desk.refuses(&["review", "N101TP", "--by", "Lee", "--up-to", "99"], &["99"]);
    desk.refuses(&["review", "N101TP", "--by", " "], &["name"]);
    assert_eq!(desk.json(3, &["verify"])["firstBreak"], json!(null));
}
