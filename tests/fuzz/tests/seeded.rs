//! The fuzz targets and two round trips, on inputs that one seed decides.

#![allow(clippy::unwrap_used, reason = "a test stops at the first surprise")]

use std::cell::Cell;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};
use tailproof_proof::json::{canonical, parse};

fn check<S: Strategy>(cases: u32, inputs: S, holds: impl Fn(S::Value)) {
    let seed = std::env::var("TAILPROOF_SEED").map_or(1, |seed| seed.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let test = |input| {
        holds(input);
        Ok(())
    };
    TestRunner::new(config).run(&inputs, test).unwrap();
}

/// Each case is a seed with a few bytes flipped, replaced, cut, repeated or dropped from its end.
fn mutate(name: &str, cases: u32, target: fn(&[u8]) -> bool) {
    let (seeds, accepted) = (tailproof_fuzz::seeds(name), Cell::new(0));
    assert!(target(&seeds[0]));
    let edits = vec((0..8, any::<Index>(), any::<u8>()), 1..4);
    check(cases, (any::<Index>(), edits), |(seed, edits)| {
        let mut bytes = seed.get(&seeds).clone();
        for (kind, place, byte) in edits {
            let at = place.index(bytes.len() + 1);
            let run = at..bytes.len().min(at + usize::from(byte % 32));
            match (kind, bytes.get_mut(at)) {
                (0..4, Some(own)) => *own ^= 1 << (byte % 8),
                (4, Some(own)) => *own = byte,
                (5, _) => drop(bytes.drain(run)),
                (6, _) => drop(bytes.splice(at..at, bytes[run].to_vec())),
                _ => bytes.truncate(at),
            }
        }
        accepted.set(accepted.get() + u32::from(target(&bytes)));
    });
    assert!((cases / 50..cases).contains(&accepted.get()), "{} of {cases} were accepted", accepted.get());
}

macro_rules! targets {
    ($($name:ident: $cases:literal),*) => {$(
        #[test]
        fn $name() {
            mutate(stringify!($name), $cases, tailproof_fuzz::$name);
        }
    )*};
}

targets!(json: 10_000, token: 3000, ots: 5000, checkpoint: 10_000, bundle: 1500, ledger: 1500, table: 600);

#[test]
fn any_value_has_one_canonical_text_however_it_is_written() {
    let number =
        (proptest::num::f64::NORMAL | proptest::num::f64::SUBNORMAL | proptest::num::f64::ZERO).prop_map(Value::from);
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i32>().prop_map(Value::from),
        number,
        "(?s).{0,6}".prop_map(Value::from)
    ];
    let value = leaf.prop_recursive(4, 30, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::from),
            btree_map("(?s).{0,3}", inner, 0..5).prop_map(Value::from_iter)
        ]
    });
    check(2000, value, |value| {
        let text = canonical(&value);
        for written in [format!("{value:#}"), text.clone()] {
            assert_eq!(canonical(&parse(written.as_bytes()).unwrap()), text);
        }
    });
}

#[test]
fn every_cell_is_read_back_as_it_was_written() {
    let rows = vec(["[a-zé0-9][a-zé0-9 ,;|\t\n\"'=]{0,12}[a-z]"; 2], 1..8);
    let saved = (select(&[",", ";", "\t", "|"]), select(&["\n", "\r\n"]), select(&["", "\u{feff}"]), any::<bool>());
    check(300, (rows, saved), |(rows, (separator, end, mark, is_utf16))| {
        let quoted = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        let line = |[work, note]: &[String; 2]| ["N101TP".to_owned(), quoted(work), quoted(note)].join(separator) + end;
        let text = format!(
            "{mark}{}{end}{}",
            ["Tail", "Work", "Note"].join(separator),
            String::from_iter(rows.iter().map(line))
        );
        let bytes = if is_utf16 { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into_bytes() };
        let written = rows.iter().map(|[work, note]| json!({ "Tail": "N101TP", "Work": work, "Note": note }));
        assert_eq!(tailproof_fuzz::rows_of(".csv", &bytes).unwrap(), Vec::from_iter(written));
    });
}
