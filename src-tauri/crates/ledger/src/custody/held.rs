//! What a workspace has taken into custody so far. It is read from the sealed records, with no index to go stale.

use std::collections::{BTreeSet, HashMap, HashSet};

use rusqlite::Connection;
use serde::Deserialize;
use tailproof_proof::catalog::{
    ACTIVITY_CHAIN, ChainKind, EARLIER, ORIGINAL_HASH, ORIGINAL_LINK, ORIGINAL_PLACE, is_provenance,
};
use tailproof_proof::record::Fields;
use tailproof_proof::{Sha384, json};

use super::TAKEN;
use super::offer::{Item, Part};
use crate::store::chains::{self, Chain};
use crate::store::records;
use crate::{Problem, Result};

/// A file that was taken, as the activity chain tells of it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Original {
    pub(crate) sha384: Sha384,
    /// The chains that hold its records.
    pub(crate) chains: Vec<u32>,
    pub(crate) safety_reports: u64,
    /// It has records that are in none of those chains.
    pub(crate) has_more: bool,
}

pub(crate) fn originals(db: &Connection) -> Result<Vec<Original>> {
    let logged = records::of_type(db, ACTIVITY_CHAIN, TAKEN)?;
    Ok(logged.into_iter().filter_map(|(_, body)| serde_json::from_value(body.fields.into()).ok()).collect())
}

/// The field that names the attachments that a bundle did not bring.
pub(super) const NOT_RECEIVED: &str = "Attachments not received";

/// A record in custody, under one of the hashes that it has had.
#[derive(Clone)]
pub(super) struct Kept {
    pub(super) hash: String,
    pub(super) chain: u32,
    pub(super) seq: u64,
    /// The hash is only a former holder's word.
    pub(super) is_hearsay: bool,
}

#[derive(Default)]
pub(super) struct Held {
    pub(super) files: HashSet<Sha384>,
    /// There are two in one place only if the user chose to keep both.
    pub(super) by_place: HashMap<String, Vec<Kept>>,
    /// By our chain, and the original hash that the record follows.
    pub(super) by_link: HashMap<(u32, String), Kept>,
}

/// Each place and hash that a record's fields say it has had, newest first.
pub(super) fn former_places(fields: &Fields) -> impl Iterator<Item = (&str, &str)> {
    (0..).map_while(move |hands| {
        let text = |name: &str| fields.get(&(name.to_owned() + &EARLIER.repeat(hands)))?.as_str();
        text(ORIGINAL_PLACE).zip(text(ORIGINAL_HASH))
    })
}

/// PlaneConnection numbers an aircraft's records from 0, whatever its registration is and however that is spelled.
fn on_airframe(chain: &Chain, place: &str) -> Option<String> {
    let (_, number) = place.strip_prefix("PlaneConnection ")?.rsplit_once(" #")?;
    (chain.kind == ChainKind::Aircraft).then(|| format!("{} #{number}", chain.number))
}

impl Held {
    pub(super) fn load(db: &Connection) -> Result<Self> {
        let originals = originals(db)?;
        let mut held = Self { files: originals.iter().map(|original| original.sha384).collect(), ..Self::default() };
        for number in BTreeSet::from_iter(originals.into_iter().flat_map(|original| original.chains)) {
            let chain = chains::get(db, number)?;
            records::each::<Problem>(db, number, chain.length, |record| {
                let (_, body) = record.parsed(&chain)?;
                // An imported table can have columns of these names too.
                if !body.source.as_ref().is_some_and(|source| held.files.contains(&source.sha384)) {
                    return Ok(());
                }
                for (hands, (place, hash)) in former_places(&body.fields).enumerate() {
                    let kept = Kept { hash: hash.to_owned(), chain: number, seq: record.seq, is_hearsay: hands > 0 };
                    let link = body.text(ORIGINAL_LINK).filter(|_| hands == 0);
                    held.by_link.extend(link.map(|link| ((number, link.to_owned()), kept.clone())));
                    for place in on_airframe(&chain, place).into_iter().chain([place.to_owned()]) {
                        held.by_place.entry(place).or_default().push(kept.clone());
                    }
                }
                Ok(())
            })?;
        }
        Ok(held)
    }

    pub(super) fn at(&self, place: &str) -> &[Kept] {
        self.by_place.get(place).map_or(&[], Vec::as_slice)
    }

    /// The chains that have some of these records, or else those that have others in their places.
    pub(super) fn chains_with(&self, db: &Connection, part: &Part) -> Result<Vec<Chain>> {
        let [mut others, mut same] = [BTreeSet::new(), BTreeSet::new()];
        for item in &part.items {
            for (kept, is_same) in self.rivals(db, item, None)? {
                (if is_same { &mut same } else { &mut others }).insert(kept.chain);
            }
        }
        (if same.is_empty() { others } else { same }).into_iter().map(|number| chains::get(db, number)).collect()
    }

    /// What stands in an item's place, or in one that it has had, each with whether it is the same record.
    pub(super) fn rivals(&self, db: &Connection, item: &Item, chain: Option<&Chain>) -> Result<Vec<(Kept, bool)>> {
        let fields = item.content.as_ref().map(|content| &content.fields);
        let former = fields.into_iter().flat_map(former_places);
        let mut rivals = Vec::new();
        for (hands, (place, hash)) in [(item.place.as_str(), item.hash.as_str())].into_iter().chain(former).enumerate()
        {
            let renumbered = chain.and_then(|chain| on_airframe(chain, place)).unwrap_or_default();
            let ours = if hands > 0 { our_own(db, place, hash)? } else { None };
            for kept in self.at(place).iter().chain(self.at(&renumbered)).cloned().chain(ours) {
                // A hash that was not recomputed here proves nothing, so then the fields must agree too.
                let is_same = kept.hash == hash
                    && match fields.filter(|_| hands > 0 || kept.is_hearsay) {
                        Some(fields) => has_fields(db, &kept, fields)?,
                        None => true,
                    };
                rivals.push((kept, is_same));
            }
        }
        Ok(rivals)
    }
}

/// The record of this workspace that has come back in somebody else's bundle.
fn our_own(db: &Connection, place: &str, hash: &str) -> Result<Option<Kept>> {
    let numbers = place.rsplit_once(" chain ").and_then(|(_, rest)| rest.split_once(" #"));
    let Some((Ok(chain), Ok(seq))) = numbers.map(|(chain, seq)| (chain.parse(), seq.parse::<u32>())) else {
        return Ok(None);
    };
    let is_ours = records::get(db, chain, seq.into())?.is_some_and(|record| hex::encode(record.hash) == hash);
    Ok(is_ours.then(|| Kept { hash: hash.to_owned(), chain, seq: seq.into(), is_hearsay: false }))
}

fn has_fields(db: &Connection, kept: &Kept, fields: &Fields) -> Result<bool> {
    let plain = |fields: &Fields| {
        let own = fields.iter().filter(|(name, _)| !is_provenance(name) && *name != NOT_RECEIVED);
        json::canonical(&own.map(|(name, value)| (name.clone(), value.clone())).collect())
    };
    let body = records::get(db, kept.chain, kept.seq)?.and_then(|record| record.parsed_body());
    Ok(body.is_some_and(|body| plain(&body.fields) == plain(fields)))
}
