//! Reads the exports back and checks them against each other, as an auditor would.

use std::collections::{HashMap, HashSet};

use jiff::ToSpan;
use jiff::civil::{Date, date};
use tailproof_sample::{FLEET, ID_COLUMN, files};

type Row = HashMap<String, String>;

/// The rows of each file, by the file's name without its order and extension.
type Sample = HashMap<String, Vec<Row>>;

/// A leap day, a window that starts on one, both ends of a year and an ordinary day.
const DAYS: [Date; 5] = [date(2028, 2, 29), date(2026, 2, 27), date(2026, 12, 31), date(2027, 1, 1), date(2027, 7, 14)];

fn read(today: Date) -> Sample {
    let parse = |csv: &[u8]| csv::Reader::from_reader(csv).deserialize().map(|row| row.expect("valid CSV")).collect();
    files(today).iter().map(|file| (file.name[3..].replace(".csv", ""), parse(&file.csv))).collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().expect("a number")
}

#[test]
fn the_same_day_gives_the_same_bytes() {
    assert!(files(DAYS[0]) == files(DAYS[0]));
}

#[test]
fn all_19_types_come_in_order_with_the_same_leading_columns() {
    let files = files(DAYS[0]);
    assert_eq!(files.len(), 20);
    assert_eq!(files.iter().map(|file| file.record_type).collect::<HashSet<_>>().len(), 19);
    for (file, order) in files.iter().zip(1..) {
        let suffix = if order == 20 { ".corrected" } else { "" };
        assert_eq!(file.name, format!("{order:02}-{}{suffix}.csv", file.record_type));
        let is_crew = matches!(file.record_type, "training_record" | "currency_check");
        let subject = if is_crew { "Crew member" } else { "Aircraft" };
        assert!(file.csv.starts_with(format!("{ID_COLUMN},{subject},Date,Description,").as_bytes()), "{}", file.name);
    }
}

#[test]
fn records_are_unique_and_in_date_order_within_two_years() {
    for today in DAYS {
        let sample = read(today);
        let total: usize = sample.values().map(Vec::len).sum();
        assert!((2_000..=2_800).contains(&total), "{total} rows on {today}");
        for (name, rows) in &sample {
            let dates: Vec<Date> = rows.iter().map(|row| row["Date"].parse().unwrap()).collect();
            assert!(dates.is_sorted(), "{name}");
            assert!(dates[0] > today.saturating_sub(2.years()) && dates[dates.len() - 1] <= today, "{name}");
            assert_eq!(rows.iter().map(|row| &row[ID_COLUMN]).collect::<HashSet<_>>().len(), rows.len(), "{name}");
        }
    }
}

#[test]
fn legs_connect_and_maintenance_agrees_with_their_totals() {
    for sample in DAYS.map(read) {
        for aircraft in FLEET {
            let is_ours = |row: &&Row| row.get("Aircraft").is_some_and(|tail| tail == aircraft.tail);
            let legs: Vec<_> = sample["flight_log"].iter().filter(is_ours).collect();
            for pair in legs.windows(2) {
                assert_eq!(pair[0]["To"], pair[1]["From"]);
                let flown = number(pair[1], "Total time") - number(pair[0], "Total time");
                assert!(flown > 0.0 && (flown - number(pair[1], "Flight hours")).abs() < 0.01);
                assert_eq!(number(pair[1], "Total cycles"), number(pair[0], "Total cycles") + 1.0);
            }
            let entries = sample.iter().filter(|(name, _)| *name != "flight_log").flat_map(|(_, rows)| rows);
            for entry in entries.filter(is_ours).filter(|row| row.contains_key("Total time")) {
                if let Some(leg) = legs.iter().rfind(|leg| leg["Date"] <= entry["Date"]) {
                    assert_eq!(entry["Total time"], leg["Total time"], "{entry:?}");
                    assert_eq!(entry["Total cycles"], leg["Total cycles"], "{entry:?}");
                }
            }
        }
    }
}

#[test]
fn references_lead_to_earlier_records_of_the_same_aircraft() {
    let targets = [
        ("Flight log", "flight_log"),
        ("Release", "dispatch_release"),
        ("Risk assessment", "frat_assessment"),
        ("Open MEL items", "mel_deferral"),
        ("MEL deferral cleared", "mel_deferral"),
        ("Discrepancy", "discrepancy"),
        ("Work order", "work_order"),
        ("Removal", "part_removal"),
        ("Safety report", "safety_report"),
        ("Investigation", "investigation"),
    ];
    for sample in DAYS.map(read) {
        for (column, target) in targets {
            let by_number: HashMap<_, _> = sample[target].iter().map(|row| (row[ID_COLUMN].as_str(), row)).collect();
            let rows: Vec<_> =
                sample.values().flatten().filter(|row| row.get(column).is_some_and(|cell| !cell.is_empty())).collect();
            assert!(!rows.is_empty(), "nothing uses {column}");
            for row in rows {
                for found in row[column].split("; ").map(|number| by_number[number]) {
                    assert!(found["Date"] <= row["Date"], "{row:?}");
                    assert!(row.get("Aircraft").is_none_or(|tail| *tail == found["Aircraft"]), "{row:?}");
                    assert!(found.get("Repair due").is_none_or(|due| row["Date"] <= *due), "{row:?}");
                }
            }
        }
    }
}

#[test]
fn loads_add_up_and_are_within_limits() {
    for sample in DAYS.map(read) {
        for row in &sample["weight_balance"] {
            let parts = ["Empty weight (lb)", "Crew (lb)", "Passengers (lb)", "Baggage (lb)", "Fuel (lb)"];
            let weight: f64 = parts.iter().map(|column| number(row, column)).sum();
            assert_eq!(weight, number(row, "Takeoff weight (lb)"));
            assert!(weight <= number(row, "Maximum weight (lb)"), "{row:?}");
            let limits = number(row, "Forward limit (in)")..=number(row, "Aft limit (in)");
            assert!(limits.contains(&number(row, "CG (in)")), "{row:?}");
        }
    }
}

#[test]
fn exactly_the_international_legs_have_a_border_filing() {
    let sample = read(DAYS[0]);
    let abroad =
        sample["flight_log"].iter().filter(|leg| !(leg["From"].starts_with('K') && leg["To"].starts_with('K')));
    assert!(abroad.map(|leg| &leg[ID_COLUMN]).eq(sample["eapis_filing"].iter().map(|row| &row["Flight log"])));
}

#[test]
fn no_check_or_inspection_lapses() {
    for today in DAYS {
        let sample = read(today);
        for (name, key) in [("currency_check", ["Crew member", "Check"]), ("inspection", ["Aircraft", "Basis"])] {
            let mut due = HashMap::new();
            for row in &sample[name] {
                let previous = due.insert(key.map(|column| &row[column]), &row["Next due"]);
                assert!(previous.is_none_or(|due| row["Date"] <= *due), "{row:?}");
            }
            assert!(due.values().all(|due| **due >= today.to_string()), "{due:?}");
        }
    }
}

#[test]
fn each_correction_mends_one_value() {
    for sample in DAYS.map(read) {
        assert_eq!(sample["work_order.corrected"].len(), 3);
        for row in &sample["work_order.corrected"] {
            let original = sample["work_order"].iter().find(|order| order[ID_COLUMN] == row[ID_COLUMN]).unwrap();
            assert_eq!(row.iter().filter(|(column, value)| original[*column] != **value).count(), 1);
        }
    }
}
