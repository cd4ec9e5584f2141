//! What a workspace has taken into custody so far. It is read from the sealed records, with no index to go stale.

use std::collections::{BTreeSet, HashMap, HashSet};

use rusqlite::Connection;
use serde::Deserialize;
use tailproof_proof::Sha384;
use tailproof_proof::catalog::{ACTIVITY_CHAIN, ORIGINAL_HASH, ORIGINAL_LINK, ORIGINAL_PLACE};

use super::TAKEN;
use crate::store::{chains, records};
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

#[derive(Clone)]
pub(super) struct Kept {
    pub(super) hash: String,
    pub(super) chain: u32,
    pub(super) seq: u64,
}

#[derive(Default)]
pub(super) struct Held {
    pub(super) files: HashSet<Sha384>,
    /// There are two in one place only if the user chose to keep both.
    pub(super) by_place: HashMap<String, Vec<Kept>>,
    /// By our chain, and the original hash that the record follows.
    pub(super) by_link: HashMap<(u32, String), Kept>,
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
                let is_taken = body.source.as_ref().is_some_and(|source| held.files.contains(&source.sha384));
                if let Some((place, hash)) =
                    body.text(ORIGINAL_PLACE).zip(body.text(ORIGINAL_HASH)).filter(|_| is_taken)
                {
                    let kept = Kept { hash: hash.to_owned(), chain: number, seq: record.seq };
                    held.by_link.extend(body.text(ORIGINAL_LINK).map(|link| ((number, link.to_owned()), kept.clone())));
                    held.by_place.entry(place.to_owned()).or_default().push(kept);
                }
                Ok(())
            })?;
        }
        Ok(held)
    }

    pub(super) fn at(&self, place: &str) -> &[Kept] {
        self.by_place.get(place).map_or(&[], Vec::as_slice)
    }
}
