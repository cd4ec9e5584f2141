//! The workspace's own records, each in a sentence.

use tailproof_proof::catalog::{self, ACTIVITY_CHAIN, KEYS_CHAIN};
use tailproof_proof::record::{Body, Entry, field_text};
use tailproof_proof::{PublicKey, count};

use crate::aircraft::FORMER;
use crate::custody::{DIFFERED, TAKEN};

fn number(body: &Body, field: &str) -> u64 {
    body.fields.get(field).and_then(serde_json::Value::as_u64).unwrap_or(0)
}

/// The counts that are not zero, each after a comma.
fn others(body: &Body, fields: &[(&str, &str)]) -> String {
    let counted = fields.iter().map(|(field, words)| (number(body, field), words)).filter(|(number, _)| *number > 0);
    counted.map(|(number, words)| format!(", {number} {words}")).collect()
}

pub(super) fn import(body: &Body) -> String {
    let rest = others(
        body,
        &[("corrections", "correcting others"), ("duplicates", "already sealed"), ("rejected", "rejected")],
    );
    let label = body.text("type").map_or("Several types".to_owned(), catalog::label);
    let noun = if body.fields.get("kept") == Some(&false.into()) { "document" } else { "row" };
    format!("{label}: {} sealed{rest}", count(number(body, "added"), noun))
}

pub(super) fn export(body: &Body) -> String {
    let unproven = if body.fields.get("timestamped") == Some(&true.into()) { "" } else { "; unproven" };
    format!(
        "{} disclosed{}{unproven}",
        count(number(body, "disclosed"), "record"),
        others(body, &[("withheld", "withheld")])
    )
}

/// Who did what an activity record tells of.
pub(super) fn user(body: &Body) -> Option<String> {
    let account = body.text("user")?;
    Some(body.text("displayName").map_or(account.to_owned(), |name| format!("{name} ({account})")))
}

/// One line to list any record by.
pub(crate) fn summary(entry: &Entry, body: &Body) -> String {
    let text = |field: &str| body.fields.get(field).map(field_text).unwrap_or_default();
    let key = || text("key").parse().map(|key: PublicKey| key.workspace_id().fingerprint()).unwrap_or_default();
    let place = || format!("#{} of {}", text("seq"), text("name"));
    match (entry.chain, entry.record_type.as_str()) {
        (_, catalog::CHAIN_OPENED) => format!("The chain for {} begins here.", text("name")),
        (_, catalog::CHAIN_RENAMED) if body.text(FORMER).is_some() => {
            format!("The registration changed from {} to {}.", text(FORMER), text("name"))
        }
        (KEYS_CHAIN, catalog::HISTORY_RESTORED) => {
            format!("Work went on from an older copy, which lacked checkpoint {}.", text("size"))
        }
        (KEYS_CHAIN, _) | (ACTIVITY_CHAIN, "key_chosen" | "keys_restored") => {
            format!("{} {}{}", key(), text("name"), text("reason"))
        }
        (ACTIVITY_CHAIN, "imported") => format!("{}. {}", text("file"), import(body)),
        (ACTIVITY_CHAIN, "exported") => format!("{}. {}", text("file"), export(body)),
        (ACTIVITY_CHAIN, TAKEN) => {
            format!("{} ({}): {} sealed", text("file"), text("source"), count(number(body, "added"), "record"))
        }
        (ACTIVITY_CHAIN, crate::periods::ARCHIVED) => {
            format!("{}: {}, in {}", text("period"), count(number(body, "records"), "record"), text("destination"))
        }
        (ACTIVITY_CHAIN, DIFFERED) => format!("{}. {}", text("file"), text("difference")),
        (ACTIVITY_CHAIN, "mapping_saved") => format!("The choice of columns for files like {}", text("file")),
        (ACTIVITY_CHAIN, "record_added" | "record_corrected" | "record_voided") => format!("Sealed as {}", place()),
        (ACTIVITY_CHAIN, "reviewed") => format!("By {}, up to {}. {}", text("reviewer"), place(), text("note")),
        (ACTIVITY_CHAIN, "keys_backed_up") => "The keys were saved in a file, under a passphrase.".to_owned(),
        (ACTIVITY_CHAIN, "reanchored") => {
            let anchors = body.fields.get("anchors").and_then(serde_json::Value::as_array).map_or(0, Vec::len);
            format!("{} put back in the queue", count(anchors as u64, "anchor"))
        }
        (ACTIVITY_CHAIN, "alert_acknowledged") => text("alert"),
        (ACTIVITY_CHAIN, "setting_changed") => match text("setting").as_str() {
            "anchoring_allowed" => "Timestamps were allowed.",
            "evm" => "The EVM network, wallet or contract",
            _ => "The layers, the cadence or the services",
        }
        .to_owned(),
        _ => body.summary(),
    }
}
