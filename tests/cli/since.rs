//! A bundle held against an earlier one. Each forgery here verifies by itself.

use serde_json::json;

use crate::desk::{Desk, copy_folder, outcome};
use crate::forger::History;

const COMPARE: &[&str] = &["verify-bundle", "later.zip", "--since", "earlier.zip"];

#[test]
fn a_rewrite_by_the_key_holder_is_named() {
    let (desk, authority) = History::honest();
    let honest = History::read(&desk, &authority);
    desk.zip("earlier.zip", &honest.bundle());
    type Forge = fn(&mut History<'_>);
    let cases: [(Forge, _); 4] = [
        (|h| h.rewrite(3, 2), json!([3, 2])),
        (|h| _ = [(2, 5), (3, 1)].map(|(chain, seq)| h.rewrite(chain, seq)), json!([3, 1])),
        (
            |h| {
                h.remove(2, 6..);
                h.records.iter_mut().enumerate().for_each(|(index, record)| record.index = index);
                h.checkpoints.truncate(1);
            },
            json!([2, 6]),
        ),
        // The activity chain is in neither bundle.
        (|h| h.rewrite(1, 1), json!([null, null])),
    ];
    for (forge, place) in cases {
        let mut history = honest.clone();
        forge(&mut history);
        history.append(3, "work_order", json!({}), &honest.key);
        history.append(3, "work_order", json!({}), &honest.key);
        history.cover_up(0);
        history.checkpoint();
        desk.zip("later.zip", &history.bundle());
        desk.trusting(&authority, 0, &COMPARE[..2]);
        let first = desk.trusting(&authority, 1, COMPARE)["firstBreak"].take();
        assert_eq!((&first["check"], json!([first["chain"], first["seq"]])), (&json!("since"), place), "{first}");
    }
}

#[test]
fn an_honest_sequel_passes_and_what_cannot_be_compared_is_said() {
    let (desk, authority) = History::honest();
    desk.json(0, &["export", "--out", "earlier.zip"]);
    desk.json(0, &["record", "correct", "N101TP", "1", "--reason", "Typo", "--field", "Work=Mended"]);
    desk.json(0, &["key", "rotate"]);
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "later.zip", "--type", "inspection"]);
    assert_eq!(outcome(&desk.trusting(&authority, 0, COMPARE), "since"), "passed");
    let swapped = desk.trusting(&authority, 3, &["verify-bundle", "earlier.zip", "--since", "later.zip"]);
    assert!(swapped.to_string().contains("other way round"));

    desk.json(0, &["export", "--out", "later.zip", "--chain", "N101TP"]);
    assert!(
        desk.trusting(&authority, 3, COMPARE)
            .to_string()
            .contains("N202TP is in the earlier bundle and not in this one")
    );

    let stranger = Desk::new();
    stranger.import("work_order", "Tail,Work\nN101TP,Oil\n");
    stranger.json(3, &["export", "--out", desk.path("later.zip").to_str().unwrap()]);
    assert_eq!(desk.trusting(&authority, 1, COMPARE)["firstBreak"]["check"], "since");
    desk.write("earlier.zip", "not a bundle");
    desk.refuses(COMPARE, &["earlier.zip"]);
}

#[test]
fn a_declared_return_to_an_older_copy_is_a_loss_and_no_forgery() {
    let (desk, authority) = History::honest();
    copy_folder(&desk.path("workspace"), &desk.path("older"));
    desk.import("work_order", "Tail,Work\nN101TP,Lost\n");
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "earlier.zip"]);
    std::fs::copy(desk.path("older/tailproof.db"), desk.path("workspace/tailproof.db")).unwrap();
    desk.json(0, &["accept-older-copy"]);
    desk.import("work_order", "Tail,Work\nN101TP,Another\n");
    desk.anchor(&authority, 0);
    desk.json(0, &["export", "--out", "later.zip"]);
    assert!(desk.trusting(&authority, 3, COMPARE).to_string().contains("N101TP lost 1 record, #7 to #7"));
}
