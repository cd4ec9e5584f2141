//! The chains that an import's rows go on, and the names among them that look like slips.

use std::collections::{BTreeMap, HashMap, HashSet};

use rusqlite::Connection;
use tailproof_proof::Date;
use tailproof_proof::catalog::ChainKind;

use super::{ImportedChain, NearMiss};
use crate::aircraft::Register;
use crate::cell::{is_placeholder, squeezed};
use crate::store::chains::Chain;
use crate::subject::Subject;
use crate::{Problem, Result};

/// Comparing every new name with every known one would take too long beyond this.
const MOST_COMPARED: usize = 2000;
/// Among more new names than this, some are alike by chance.
const MOST_IN_A_FLEET: usize = 60;

pub(super) struct Target {
    pub(super) listed: ImportedChain,
    pub(super) existing: Option<Chain>,
    first_row: u64,
}

pub(super) struct Targets {
    pub(super) register: Register,
    /// By a name as written and squeezed: the subject that the user says it means.
    same_as: HashMap<String, (String, String)>,
    pub(super) aliases_used: BTreeMap<String, String>,
    slots: HashMap<(ChainKind, String), usize>,
    pub(super) all: Vec<Target>,
    /// Cells that name nobody, with the first row of each.
    unusable: BTreeMap<String, u64>,
}

impl Targets {
    pub(super) fn new(db: Option<&Connection>, same_as: &BTreeMap<String, String>) -> Result<Self> {
        let register = db.map(Register::load).transpose()?.unwrap_or_default();
        let same_as =
            same_as.iter().map(|(written, meant)| (squeezed(written), (written.clone(), meant.clone()))).collect();
        let (aliases_used, unusable) = Default::default();
        Ok(Self { register, same_as, aliases_used, slots: HashMap::new(), all: Vec::new(), unusable })
    }

    /// Puts right the names that the user has called slips. `cell` is what the row has where its subject should be.
    pub(super) fn meant(&mut self, named: Vec<Subject>, cell: &str, is_crew: bool, row: u64) -> Result<Vec<Subject>> {
        if named.is_empty() {
            let meant = self.alias(cell, is_crew)?;
            if meant.is_none() && !is_placeholder(cell) && self.unusable.len() < MOST_COMPARED {
                self.unusable.entry(cell.trim().chars().take(40).collect()).or_insert(row);
            }
            return Ok(Vec::from_iter(meant));
        }
        if self.same_as.is_empty() {
            return Ok(named);
        }
        let mut subjects = Vec::new();
        for subject in named {
            // A name that has a chain of its own is no slip, whatever it was once taken for.
            let has_a_chain = self.register.find(&subject, None).is_some();
            subjects.push(if has_a_chain { subject } else { self.alias(&subject.name, is_crew)?.unwrap_or(subject) });
        }
        Ok(subjects)
    }

    fn alias(&mut self, written: &str, is_crew: bool) -> Result<Option<Subject>, Problem> {
        let Some((written, meant)) = self.same_as.get(&squeezed(written)) else { return Ok(None) };
        self.aliases_used.insert(written.clone(), meant.clone());
        Subject::named(meant, is_crew).map(Some)
    }

    /// The chain's place in the list, for a row of this date.
    pub(super) fn slot(&mut self, subject: &Subject, date: Option<Date>, row: u64) -> usize {
        let existing = self.register.find(subject, date);
        let key = existing.map_or_else(|| subject.key(), |chain| (ChainKind::Keys, chain.number.to_string()));
        *self.slots.entry(key).or_insert_with(|| {
            let listed = ImportedChain {
                name: existing.map_or(&subject.name, |chain| &chain.name).clone(),
                kind: subject.kind,
                chain: existing.map(|chain| chain.number),
                opened: existing.is_none(),
                added: 0,
            };
            self.all.push(Target { listed, existing: existing.cloned(), first_row: row });
            self.all.len() - 1
        })
    }

    pub(super) fn near_misses(&self) -> Vec<NearMiss> {
        let opened = Vec::from_iter(self.all.iter().filter(|target| target.listed.opened).take(MOST_COMPARED));
        let sealed = self.register.chains().filter(|chain| chain.kind != ChainKind::Company && chain.is_subject());
        let mut sealed = Vec::from_iter(sealed.take(MOST_COMPARED).map(|chain| (Name::of(&chain.name), &chain.name)));
        sealed.sort_by_key(|(_, name)| *name);
        let busy = opened.iter().filter(|target| target.listed.added >= 3 && opened.len() <= MOST_IN_A_FLEET);
        let busy = Vec::from_iter(busy.map(|target| (Name::of(&target.listed.name), &target.listed)));

        let new = opened.iter().filter(|target| target.listed.kind != ChainKind::Company);
        let new = new.map(|target| (&target.listed.name, target.first_row, target.listed.added));
        let miss = |(written, row, rows): (&String, u64, u64)| {
            let name = Name::of(written);
            // Fleets are numbered in runs, so among new names only a likely slip of the eye or finger counts.
            let in_file =
                || busy.iter().find(|(other, listed)| listed.added >= rows * 3 && name.is_mistaken_for(other));
            let known = (sealed.iter().find(|(other, _)| name.is_mistaken_for(other)))
                .or_else(|| sealed.iter().find(|(other, _)| name.is_one_edit_from(other)))
                .map(|(_, known)| *known)
                .or_else(|| in_file().map(|(_, listed)| &listed.name))?;
            Some(NearMiss { written: written.clone(), known: known.clone(), row })
        };
        new.chain(self.unusable.iter().map(|(written, row)| (written, *row, 1))).filter_map(miss).collect()
    }
}

/// A name in the forms that slips are found by.
struct Name {
    bare: String,
    /// With the letters that look like digits made digits.
    by_look: String,
    words: HashSet<String>,
}

impl Name {
    fn of(name: &str) -> Self {
        let bare = squeezed(name);
        let by_look = |c| "oilsbz".find(c).map_or(c, |place| char::from(b"011582"[place]));
        let words = name.split([' ', ',']).map(squeezed).filter(|word| !word.is_empty()).collect();
        Self { by_look: bare.chars().map(by_look).collect(), bare, words }
    }

    fn is_one_edit_from(&self, other: &Self) -> bool {
        self.bare.len() >= 4
            && self.bare.len().abs_diff(other.bare.len()) <= 1
            && strsim::osa_distance(&self.bare, &other.bare) <= 1
    }

    fn is_mistaken_for(&self, other: &Self) -> bool {
        let is_swapped = || self.is_one_edit_from(other) && strsim::levenshtein(&self.bare, &other.bare) == 2;
        self.by_look == other.by_look || (self.words.len() > 1 && self.words == other.words) || is_swapped()
    }
}
