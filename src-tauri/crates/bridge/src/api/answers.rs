//! What each route says, from any [`Log`]. No proof leaves until it has been checked.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Map, Value, json};
use tailproof_ledger::State;
use tailproof_ledger::replica::{Log, Witnessed};
use tailproof_proof::Sha384;
use tailproof_proof::checkpoint::Note;
use tailproof_proof::record::{Entry, Link};
use tailproof_proof::report::Layer;
use tailproof_proof::tree::{Hash, check_consistency, check_inclusion};

use super::refusal::Refusal;

type Answer = Result<Value, Refusal>;

/// With no `anchors`, only what can never change.
fn summary(note: &Note, anchors: Option<&[Witnessed]>) -> Value {
    let checkpoint = &note.checkpoint;
    let mut summary = json!({ "size": checkpoint.size, "root": checkpoint.root, "signedAt": checkpoint.time });
    if let Some(anchors) = anchors {
        let own = |layer| anchors.iter().filter(move |anchor| (anchor.size, anchor.layer) == (checkpoint.size, layer));
        let best = |layer: Layer| {
            (layer.as_str().to_owned(), json!(own(layer).map(|anchor| anchor.state).min().unwrap_or(State::Pending)))
        };
        summary["states"] = Map::from_iter(Layer::ALL.map(best)).into();
    }
    summary
}

fn evidence(anchor: &Witnessed) -> Value {
    let Witnessed { layer, name, state, time, bytes, support, .. } = anchor;
    let mut item =
        json!({ "layer": layer, "name": name, "state": state, "time": time, "bytes": STANDARD.encode(bytes) });
    match layer {
        Layer::Rfc3161 => item["certificates"] = json!(support),
        Layer::Ots => item["headers"] = serde_json::from_str(support).unwrap_or(json!({})),
        Layer::Evm => {}
    }
    item
}

fn described(log: &dyn Log, note: &Note, with_evidence: bool) -> Answer {
    let size = note.checkpoint.size;
    let anchors = with_evidence.then(|| log.witnessed(size..size + 1)).transpose()?;
    let mut described = summary(note, anchors.as_deref());
    if let Some(anchors) = anchors {
        described["evidence"] = anchors.iter().map(evidence).collect();
    }
    Ok(described)
}

fn checkpoint_at(log: &dyn Log, size: u64) -> Result<Option<Note>, Refusal> {
    Ok(log.checkpoints_after(size.saturating_sub(1), 1)?.pop().filter(|note| note.checkpoint.size == size))
}

pub(super) fn anchors(log: &dyn Log, after: u64, limit: u32) -> Answer {
    let mut notes = log.checkpoints_after(after, limit + 1)?;
    let has_more = notes.len() > limit as usize;
    notes.truncate(limit as usize);
    let last = notes.last().map(|note| note.checkpoint.size);
    let anchors = log.witnessed(after..last.map_or(0, |last| last + 1))?;
    let listed = Vec::from_iter(notes.iter().map(|note| summary(note, Some(&anchors))));
    Ok(json!({ "workspace": log.id(), "anchors": listed, "next": last.filter(|_| has_more) }))
}

pub(super) fn anchor(log: &dyn Log, size: u64, from: u64, limit: u32, with_evidence: bool) -> Answer {
    let note =
        checkpoint_at(log, size)?.ok_or_else(|| Refusal::not_found("no_checkpoint", "No checkpoint has that size."))?;
    let first = log.checkpoint_before(size)?.map_or(0, |before| before.checkpoint.size);
    let from = from.clamp(first, size);
    let end = size.min(from + u64::from(limit));
    let hashes = log.hashes(from..end)?;

    // The tree that these hashes make must be the start of the one that the checkpoint signs.
    let mut edge = log.edge(from)?;
    hashes.iter().for_each(|hash| _ = edge.push(Sha384::leaf(&hash.0)));
    if !check_consistency(end, &edge.root(), size, &note.checkpoint.root, &log.consistency(end, size)?) {
        return Err(Refusal::altered());
    }
    let mut answer = described(log, &note, with_evidence)?;
    answer["workspace"] = json!(log.id());
    answer["checkpoint"] = note.text().into();
    answer["records"] = json!({ "first": first, "from": from, "hashes": hashes, "next": (end < size).then_some(end) });
    Ok(answer)
}

pub(super) fn record(log: &dyn Log, index: u64, with_evidence: bool) -> Answer {
    let uncovered = || Refusal::not_found("not_covered", "That record is sealed, but no checkpoint covers it yet.");
    let (seal, note) = (log.seal(index)?, log.checkpoints_after(index, 1)?.pop().ok_or_else(uncovered)?);
    let (size, root) = (note.checkpoint.size, note.checkpoint.root);
    let (path, before) = (log.inclusion(index, size)?, seal.previous.map_or(String::new(), |hash| format!("{hash}:")));
    let holds = Sha384::of((before + &seal.entry).as_bytes()) == seal.hash
        && check_inclusion(&Sha384::leaf(&seal.hash.0), index, size, &path, &root);
    let is_signed = |entry: &Entry| Link { hash: seal.hash, hash3: seal.hash3 }.is_signed(entry.key, seal.signature);
    let entry = serde_json::from_str(&seal.entry)
        .ok()
        .filter(|entry| holds && is_signed(entry))
        .ok_or_else(Refusal::altered)?;
    let mut answer = json!({
        "index": index, "entry": entry, "previous": seal.previous, "hash": seal.hash, "hash3": seal.hash3, "signature": seal.signature,
        "checkpoint": note.text(), "path": path, "anchor": described(log, &note, with_evidence)?,
    });
    if with_evidence {
        answer["later"] = later(log, &note)?;
    }
    Ok(answer)
}

/// For a checkpoint with no confirmed evidence of its own: the first later one that has some, and the way to it.
fn later(log: &dyn Log, note: &Note) -> Answer {
    let (size, root) = (note.checkpoint.size, note.checkpoint.root);
    let Some(later) = log.first_confirmed(size)?.filter(|later| *later > size) else { return Ok(Value::Null) };
    let (note, proof) = (checkpoint_at(log, later)?, log.consistency(size, later)?);
    let note = note
        .filter(|note| check_consistency(size, &root, later, &note.checkpoint.root, &proof))
        .ok_or_else(Refusal::altered)?;
    Ok(json!({ "checkpoint": note.text(), "consistency": proof, "anchor": described(log, &note, true)? }))
}
