//! Holds an offer against what is in custody: what is new, and what has changed since it was taken.

use rusqlite::Connection;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::count;
use tailproof_proof::report::Verdict;

use super::held::Held;
use super::offer::{Item, Part};
use super::{Custody, CustodyOptions, Taken};
use crate::aircraft::Register;
use crate::store::chains::{self, Chain};
use crate::subject::Subject;
use crate::{Problem, Result};

const MOST_DIFFERENCES: usize = 20;

pub(super) struct Filing<'a> {
    pub(super) part: &'a Part,
    pub(super) subject: Subject,
    pub(super) chain: Option<Chain>,
    pub(super) new: Vec<&'a Item>,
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
        let (held, register) = (
            db.map(Held::load).transpose()?.unwrap_or_default(),
            db.map(Register::load).transpose()?.unwrap_or_default(),
        );
        let (mut filings, mut taken) = (Vec::new(), Taken::of(self));
        for part in &offer.parts {
            // A later export goes where the earlier one went.
            let earlier = part.items.iter().find_map(|item| held.at(&item.place).first());
            let followed = db
                .zip(earlier)
                .filter(|_| given.is_none())
                .map(|(db, kept)| chains::get(db, kept.chain))
                .transpose()?;
            let subject = given.clone().or(part.subject.clone()).unwrap_or_else(Subject::company);
            if subject.kind == ChainKind::Company
                && given.is_none()
                && followed.is_none()
                && offer.report.identity.is_none()
            {
                taken.warnings.push(
                    "It names no aircraft, so its records go on the company chain. Name one, if they have one."
                        .to_owned(),
                );
            }
            let chain = followed.or_else(|| register.find(&subject, None).cloned());
            let mut filing = Filing { part, subject, chain, new: Vec::new() };
            filing.sort(db, &held, &mut taken)?;
            if earlier.is_some() && offer.report.verdict == Verdict::Altered && taken.differences.is_empty() {
                taken.differences.push(offer.report.summary.clone());
            }
            taken.chains.extend(
                (!filing.new.is_empty())
                    .then(|| filing.chain.as_ref().map_or(&filing.subject.name, |chain| &chain.name).clone()),
            );
            filings.push(filing);
        }
        if taken.withheld > 0 {
            taken.warnings.push(format!(
                "It withholds {}, which cannot be taken. Ask for a bundle that discloses them.",
                count(taken.withheld, "record")
            ));
        }
        Ok(Plan { held, filings, taken })
    }
}

impl Filing<'_> {
    fn sort(&mut self, db: Option<&Connection>, held: &Held, taken: &mut Taken) -> Result<()> {
        let number = self.chain.as_ref().map(|chain| chain.number);
        let follower = |hash: Option<&String>| held.by_link.get(&(number?, hash?.clone()));
        for item in &self.part.items {
            let there = held.at(&item.place);
            taken.records += 1;
            if there.iter().any(|kept| kept.hash == item.hash) {
                taken.duplicates += 1;
                continue;
            }
            if let Some((db, kept)) = db
                .zip(there.first().or(follower(item.link.as_ref())))
                .filter(|_| taken.differences.len() < MOST_DIFFERENCES)
            {
                let name = chains::get(db, kept.chain)?.name;
                taken.differences.push(format!(
                    "Its record #{} is not the one that was sealed as #{} of {name}.",
                    item.number, kept.seq
                ));
            }
            self.new.extend(item.content.as_ref().map(|_| item));
            *(if item.content.is_some() { &mut taken.added } else { &mut taken.withheld }) += 1;
        }
        if follower(self.part.items.last().map(|last| &last.hash)).is_some() {
            taken.warnings.push(
                "An export that was taken before goes on further. This one is older, or has been cut short.".to_owned(),
            );
        }
        Ok(())
    }
}
