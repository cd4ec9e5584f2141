//! Judges stored anchors, and moves them to the state that follows.

use std::collections::BTreeSet;

use rusqlite::Connection;
use tailproof_proof::Time;
use tailproof_proof::audit::{Audit, Finding, Reach};
use tailproof_proof::checkpoint::Note;
use tailproof_proof::evm::Receipt;
use tailproof_proof::report::{Break, CheckName, Layer};

use crate::anchors::{self, Anchor};
use crate::lifecycle::{self, Event};
use crate::{Result, State};

pub(super) struct Judged {
    anchor: Anchor,
    finding: Finding,
    /// Its time could be some record's earliest, so the screens may show it only if it was found trusted just now.
    decides_time: bool,
}

/// `anchors` are some of those of the checkpoints in `notes`, which are in order.
pub(super) fn judge(
    db: &Connection,
    notes: &[Note],
    mut anchors: Vec<Anchor>,
    audit: &mut Audit<'_>,
) -> Result<Vec<Judged>> {
    anchors.retain(|anchor| anchor.evidence.is_some() || anchor.state < State::Pending);
    // Tokens first, as they need no network, and then the newest first.
    anchors.sort_by_key(|anchor| (anchor.layer(), std::cmp::Reverse(anchor.size)));
    let (mut judged, mut asked) = (Vec::new(), BTreeSet::new());
    for anchor in anchors {
        let (size, layer) = (anchor.size, anchor.layer());
        let name = format!("The {} anchor of checkpoint {size} from {}", layer.label(), anchor.endpoint.name);
        let fault = |cause| Break::new(CheckName::Store, cause).in_checkpoint(size).in_file(&name);
        let note = notes.binary_search_by_key(&size, |note| note.checkpoint.size).ok().map(|place| &notes[place]);
        let (Some(note), Some(evidence)) = (note, anchor.evidence(db)?) else {
            // A transaction that is only sent has no evidence yet.
            if note.is_none() || layer != Layer::Evm || anchor.state != State::Anchored {
                audit.fail(fault("its evidence or its checkpoint is missing"));
            }
            continue;
        };

        // A workspace has thousands of anchors. The blockchains are asked about the newest, and any that matter.
        let known = audit.proven_at(size - 1);
        let decides_time =
            layer == Layer::Rfc3161 || known.is_none_or(|known| anchor.time.is_some_and(|time| time < known));
        // A receipt that came from a mirror has no payment, and only a node can confirm it.
        let is_newest =
            (anchor.state.is_confirmed() || (layer == Layer::Evm && anchor.payment.is_none())) && asked.insert(layer);
        let reach = if decides_time || is_newest { Reach::Ask } else { Reach::Offline };
        let finding = match layer {
            Layer::Rfc3161 => audit.token(note, &name, &evidence.bytes, &evidence.certificates()),
            Layer::Ots if anchor.gave_time && evidence.headers().values().all(|header| header.has_real_work()) => {
                audit.ots(note, &name, &evidence.bytes, &evidence.headers(), Reach::Remembered)
            }
            Layer::Ots => audit.ots(note, &name, &evidence.bytes, &evidence.headers(), reach),
            Layer::Evm => audit.evm(note, &name, &evidence.bytes, None, reach),
        };
        let differs = finding.time.zip(anchor.time).is_some_and(|(found, shown)| found.seconds_since(shown) != 0);
        // A receipt's time is the node's word now, and a transaction that is not final can change blocks.
        if differs && layer != Layer::Evm {
            audit.fail(fault("the time shown for it is not the one in its evidence"));
        }
        judged.push(Judged { anchor, finding, decides_time });
    }
    Ok(judged)
}

/// `records_hold` says that nothing beneath the anchors is altered.
pub(super) fn settle(db: &Connection, judged: Vec<Judged>, records_hold: bool, now: Time) -> Result<()> {
    for Judged { anchor: seen, finding, decides_time } in judged {
        // The anchoring work may have moved it on since it was read.
        let Some(mut anchor) = anchors::select(db, "id = ? AND evidence = ?", (seen.id, seen.evidence))?.pop() else {
            continue;
        };
        let is_settled = match anchor.layer() {
            Layer::Rfc3161 => true,
            Layer::Ots => finding.trusted || anchor.gave_time,
            Layer::Evm => anchor.next_at.is_none(),
        };
        let event = match finding {
            Finding { fault: Some(_), .. } => Event::Lost,
            Finding { is_confirmed: false, .. } | Finding { layer: Layer::Rfc3161, trusted: false, .. } => {
                Event::Accepted
            }
            // No node bore it out, and it is not of this workspace's making.
            Finding { layer: Layer::Evm, time: None, .. } if !is_own_transaction(db, &anchor)? => Event::Accepted,
            _ if records_hold && is_settled => {
                Event::AllHolds { expired: finding.expires.is_some_and(|end| end < now) }
            }
            _ => Event::Confirmed,
        };
        let before = (anchor.trusted, anchor.witness.clone(), anchor.time);
        if finding.trusted {
            (anchor.trusted, anchor.witness, anchor.time) = (true, Some(finding.witness), finding.time);
        } else if decides_time {
            anchor.trusted = false;
        }
        let moves = lifecycle::next(anchor.state, anchor.failures, event).0 != anchor.state;
        if moves || before != (anchor.trusted, anchor.witness.clone(), anchor.time) {
            let error = (!anchor.trusted || event == Event::Lost).then_some(finding.reason);
            anchor.apply(db, event, error, false)?;
        }
    }
    Ok(())
}

fn is_own_transaction(db: &Connection, anchor: &Anchor) -> Result<bool> {
    let receipt = anchor.evidence(db)?.and_then(|held| Receipt::parse(&held.bytes).ok());
    let signed = anchor.transactions(db)?;
    Ok(receipt.is_some_and(|receipt| signed.iter().any(|one| one.hash.eq_ignore_ascii_case(receipt.transaction()))))
}
