//! Holds an offer against what is in custody: what is new, and what has changed since it was taken.

use std::collections::{BTreeSet, HashSet};

use rusqlite::Connection;
use tailproof_proof::count;
use tailproof_proof::record::Fields;
use tailproof_proof::report::Verdict;

use super::held::Held;
use super::offer::{Item, Part};
use super::{Custody, CustodyOptions, Taken};
use crate::aircraft::{self, Register};
use crate::store::chains::{self, Chain};
use crate::store::records;
use crate::subject::Subject;
use crate::{Problem, Result};

const MOST_DIFFERENCES: usize = 20;

pub(super) struct Filing<'a> {
    pub(super) part: &'a Part,
    pub(super) subject: Subject,
    pub(super) chain: Option<Chain>,
    pub(super) new: Vec<&'a Item>,
    /// The chains that have its other records already.
    pub(super) held_on: BTreeSet<u32>,
}

pub(super) struct Plan<'a> {
    pub(super) held: Held,
    pub(super) filings: Vec<Filing<'a>>,
    pub(super) taken: Taken,
}

impl Custody {
    pub(super) fn plan(&self, db: Option<&Connection>, options: &CustodyOptions) -> Result<Plan<'_>> {
        let (offer, given) = (&self.offer, options.subject.as_deref().filter(|name| !name.trim().is_empty()));
        let given = given.map(|name| Subject::named(name, false)).transpose()?;
        if given.is_some() && offer.parts.len() > 1 {
            let message =
                format!("{} has the records of {}.", self.file.name, count(offer.parts.len() as u64, "chain"));
            return Err(Problem::input(message, "Name no subject, or ask for a bundle of the one aircraft."));
        }
        let mut plan = Plan {
            held: db.map(Held::load).transpose()?.unwrap_or_default(),
            filings: Vec::new(),
            taken: Taken::of(self),
        };
        let register = db.map(Register::load).transpose()?.unwrap_or_default();
        for part in &offer.parts {
            let subject = given.clone().or(part.subject.clone()).unwrap_or_else(Subject::company);
            let mut filing = Filing { part, subject, chain: None, new: Vec::new(), held_on: BTreeSet::new() };
            let earlier = db.map(|db| plan.held.chains_with(db, part)).transpose()?.unwrap_or_default();
            // A later export goes where the earlier one went.
            filing.chain = match earlier.first().filter(|_| given.is_none()) {
                Some(chain) => Some(chain.clone()),
                None => filing.airframe(db, &register, &mut plan.taken)?,
            };
            if part.subject.is_none() && given.is_none() && earlier.is_empty() && offer.report.identity.is_none() {
                let warning =
                    "It names no aircraft, so its records go on the company chain. Name one, if they have one.";
                plan.taken.warnings.push(warning.to_owned());
            }
            filing.sort(db, &mut plan, given.is_some())?;
            let (Plan { taken, .. }, names) =
                (&mut plan, Vec::from_iter(earlier.iter().map(|chain| chain.name.as_str())));
            if names.len() > 1 && given.is_none() && !filing.new.is_empty() && taken.differences.is_empty() {
                let message = format!("The earlier records of {} are on {}.", self.file.name, names.join(" and "));
                return Err(Problem::input(message, "Name the subject that its new records are for."));
            }
            if !earlier.is_empty() && offer.report.verdict == Verdict::Altered && taken.differences.is_empty() {
                taken.differences.push(offer.report.summary.clone());
            }
            let name = filing.chain.as_ref().map_or(&filing.subject.name, |chain| &chain.name);
            taken.chains.extend((!filing.new.is_empty()).then(|| name.clone()));
            plan.filings.push(filing);
        }
        if plan.taken.withheld > 0 {
            plan.taken.warnings.push(format!(
                "It withholds {}, which cannot be taken. Ask for a bundle that discloses them.",
                count(plan.taken.withheld, "record")
            ));
        }
        Ok(plan)
    }
}

fn serial(details: &Fields) -> Option<String> {
    let written = details.get("serial")?.as_str()?;
    Some(written.to_uppercase().replace(|letter: char| !letter.is_alphanumeric(), "")).filter(|bare| !bare.is_empty())
}

impl Filing<'_> {
    /// The chain of its subject. A registration passes from one airframe to another, and a serial number does not.
    fn airframe(&self, db: Option<&Connection>, register: &Register, taken: &mut Taken) -> Result<Option<Chain>> {
        let newest = self.part.items.iter().filter_map(|item| item.date).max_by_key(|date| date.first_day());
        let Some((db, chain)) = db.zip(register.find(&self.subject, newest)) else { return Ok(None) };
        let (name, serials) =
            (&self.subject.name, serial(&self.part.details).zip(serial(&aircraft::details(db, chain.number)?)));
        match (self.subject.is(chain), serials.filter(|(theirs, ours)| theirs != ours)) {
            (true, None) => {}
            (true, Some((theirs, ours))) => taken.warnings.push(format!(
                "Its {name} has the serial number {theirs}, and yours has {ours}. Check that they are one aircraft."
            )),
            (false, None) => {
                taken.warnings.push(format!("Its records of {name} go on {}, which had that registration.", chain.name))
            }
            (false, Some(_)) => return Ok(register.chains().find(|chain| self.subject.is(chain)).cloned()),
        }
        Ok(Some(chain.clone()))
    }

    /// Where the user has named the subject, another chain's record in the same place is from another ledger.
    fn sort(&mut self, db: Option<&Connection>, Plan { held, taken, .. }: &mut Plan<'_>, is_named: bool) -> Result<()> {
        let number = self.chain.as_ref().map(|chain| chain.number);
        let (own, mut is_cut) = (HashSet::<&String>::from_iter(self.part.items.iter().map(|item| &item.hash)), false);
        let continued = HashSet::<&String>::from_iter(self.part.items.iter().filter_map(|item| item.link.as_ref()));
        for item in &self.part.items {
            let rivals = db.map(|db| held.rivals(db, item, self.chain.as_ref())).transpose()?.unwrap_or_default();
            taken.records += 1;
            if let Some((same, _)) = rivals.iter().find(|(_, is_same)| *is_same) {
                let next = held.by_link.get(&(same.chain, item.hash.clone()));
                is_cut |= !continued.contains(&item.hash) && next.is_some_and(|next| !own.contains(&next.hash));
                // A correction names it by the place that it has here.
                held.by_place.entry(item.place.clone()).or_default().push(same.clone());
                self.held_on.insert(same.chain);
                taken.duplicates += 1;
                continue;
            }
            let in_its_place = rivals.iter().map(|(kept, _)| kept).find(|kept| !is_named || Some(kept.chain) == number);
            let follower = number.zip(item.link.clone()).and_then(|link| held.by_link.get(&link));
            if let Some((db, kept)) =
                db.zip(in_its_place.or(follower)).filter(|_| taken.differences.len() < MOST_DIFFERENCES)
            {
                let name = chains::get(db, kept.chain)?.name;
                taken.differences.push(format!(
                    "Its record #{} is not the one that was sealed as #{} of {name}.",
                    item.number, kept.seq
                ));
            }
            let corrected =
                item.corrects.as_ref().and_then(|place| held.at(place).last()).filter(|_| item.content.is_some());
            if let Some((db, kept)) = db.zip(corrected)
                && let Some(ours) = records::superseded_by(db, kept.chain, kept.seq)?
            {
                taken.warnings.push(format!(
                    "Its record #{} corrects your #{}, as your #{ours} does. Both will stand until you void one.",
                    item.number, kept.seq
                ));
            }
            self.new.extend(item.content.as_ref().map(|_| item));
            *(if item.content.is_some() { &mut taken.added } else { &mut taken.withheld }) += 1;
        }
        if is_cut {
            taken.warnings.push(
                "An export that was taken before goes on further. This one is older, or has been cut short.".to_owned(),
            );
        }
        for (db, other) in
            self.held_on.iter().filter(|other| Some(**other) != number).filter_map(|other| db.zip(Some(*other)))
        {
            taken.warnings.push(format!(
                "Some of its records are sealed on {} already, and stay there.",
                chains::get(db, other)?.name
            ));
        }
        Ok(())
    }
}
