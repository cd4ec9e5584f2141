use tailproof_proof::json::{canonical, parse};

use crate::{corpus_json, unhex};

fn canonicalize(text: &str) -> String {
    canonical(&parse(text.as_bytes()).unwrap())
}

#[test]
fn the_public_vectors_give_their_bytes() {
    let Some(vectors) = corpus_json("jcs/jcs.json") else { return };
    let cases = vectors["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        assert_eq!(
            canonicalize(case["input"].as_str().unwrap()).as_bytes(),
            unhex(&case["output_hex"]),
            "{}",
            case["name"]
        );
    }
}

#[test]
fn numbers_are_written_as_ecmascript_writes_doubles() {
    let written =
        canonicalize("[-0, -0.0, 1.0, 1e20, 1e21, 1e-6, 1e-7, 9007199254740993, 18446744073709551615, 5e-324]");
    assert_eq!(
        written,
        "[0,0,1,100000000000000000000,1e+21,0.000001,1e-7,9007199254740992,18446744073709552000,5e-324]"
    );
}

#[test]
fn text_with_two_meanings_or_none_is_refused() {
    let deep = "[".repeat(100_000);
    for text in [r#"{"a":1,"a":1}"#, r#"[{"x":{"a":1,"\u0061":2}}]"#, r#""\ud800""#, "1e999", "{} {}", "", &deep] {
        assert!(parse(text.as_bytes()).is_err(), "{text:.40}");
    }
    assert!(parse(b"\"\xff\"").is_err());
}
