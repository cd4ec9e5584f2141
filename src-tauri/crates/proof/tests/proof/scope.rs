use serde_json::{Value, json};
use tailproof_proof::scope::ChainScope;

/// Which of these records, each a type, a date and what it supersedes, are work orders of mid-March or tied to one.
fn in_scope(records: Value) -> Vec<u64> {
    let scope = json!({ "chains": [2], "types": ["work_order"], "from": "2026-03-10", "to": "2026-03-20" });
    let (scope, mut chain) = (serde_json::from_value(scope).unwrap(), ChainScope::default());
    let records = records.as_array().unwrap();
    for (seq, record) in records.iter().enumerate() {
        let entry = json!({
            "v": 1, "workspace": "0".repeat(32), "chain": 2, "seq": seq, "recordedAt": "2026-04-01T00:00:00.000Z",
            "type": record[0], "date": record[1], "supersedes": record[2],
            "key": "0".repeat(64), "body": { "sha2-384": "0".repeat(96), "sha3-256": "0".repeat(64) },
        });
        chain.push(&scope, &serde_json::from_value(entry).unwrap());
    }
    (0..records.len() as u64).filter(|seq| chain.includes(*seq)).collect()
}

#[test]
fn a_date_counts_if_it_may_fall_in_the_range() {
    let dates = ["2026-03-09", "2026-03-10", "2026-03-20", "2026-03-21", "2026-03", "2026-02"];
    assert_eq!(in_scope(dates.iter().map(|date| json!(["work_order", date])).collect()), [1, 2, 4]);
    assert_eq!(in_scope(json!([["chain_opened"], ["work_order"], ["flight_log"]])), [0, 1]);
}

#[test]
fn corrections_come_with_their_whole_family() {
    let records = json!([
        ["work_order", "2025-01-01"],
        ["work_order", "2025-01-01"],
        ["work_order", "2025-01-02", 0],
        ["work_order", "2026-03-15", 2],
        ["void", "2027-01-01", 3],
        ["void", "2026-03-15", 1],
    ]);
    assert_eq!(in_scope(records), [0, 2, 3, 4]);
}
