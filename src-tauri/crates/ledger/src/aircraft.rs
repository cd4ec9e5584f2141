//! An aircraft's chain: opening it, and following the airframe from one registration to the next.

use std::collections::HashMap;

use rusqlite::Connection;
use tailproof_proof::Date;
use tailproof_proof::catalog::{CHAIN_RENAMED, ChainKind};
use tailproof_proof::record::Fields;

use crate::cell::dates::typed_date;
use crate::store::chains::{self, Chain};
use crate::store::records::{self, Stored};
use crate::store::{self};
use crate::subject::Subject;
use crate::writer::Writer;
use crate::{Problem, Result, Signer, Workspace};

pub(crate) const DETAILS: [&str; 3] = ["make", "model", "serial"];
/// The field of a `chain_renamed` record that holds the name before it.
pub(crate) const FORMER: &str = "former";

type Key = (ChainKind, String);

/// Every chain, by the names that it has and has had.
#[derive(Default)]
pub(crate) struct Register {
    current: HashMap<Key, Chain>,
    /// With the last day on which each chain had the name.
    former: HashMap<Key, Vec<(jiff::civil::Date, Chain)>>,
}

impl Register {
    pub(crate) fn load(db: &Connection) -> Result<Self> {
        let (chains, mut register) = (chains::all(db)?, Self::default());
        for record in store::all(db, &format!("{} WHERE type = '{CHAIN_RENAMED}'", records::SELECT), [], Stored::read)?
        {
            let Some(chain) = chains.iter().find(|chain| chain.number == record.chain) else { continue };
            let Ok((entry, body)) = record.parsed(chain) else { continue };
            if let Some(name) = body.text(FORMER) {
                let until = entry.date.map_or(entry.recorded_at.in_utc().date(), Date::last_day);
                register.former.entry(Subject::new(chain.kind, name).key()).or_default().push((until, chain.clone()));
            }
        }
        register.former.values_mut().for_each(|holders| holders.sort_by_key(|(until, _)| *until));
        register.current =
            chains.into_iter().map(|chain| (Subject::new(chain.kind, &chain.name).key(), chain)).collect();
        Ok(register)
    }

    pub(crate) fn chains(&self) -> impl Iterator<Item = &Chain> {
        self.current.values()
    }

    /// The chain that had the name on a date. If none did, the one that has it now, or else the last that had it.
    pub(crate) fn find(&self, subject: &Subject, date: Option<Date>) -> Option<&Chain> {
        let key = subject.key();
        let former = self.former.get(&key).map_or(&[][..], Vec::as_slice);
        let then = date.and_then(|date| former.iter().find(|(until, _)| date.first_day() <= *until));
        then.map(|(_, chain)| chain).or(self.current.get(&key)).or(former.last().map(|(_, chain)| chain))
    }

    fn require_free(&self, subject: &Subject, remedy: &str) -> Result<()> {
        let taken = Problem::input(format!("{} already has a chain.", subject.name), remedy);
        (!self.current.contains_key(&subject.key())).then_some(()).ok_or(taken)
    }
}

/// A chain's details, each as the newest record that has it gives it. `former` lists every earlier name.
pub(crate) fn details(db: &Connection, chain: u32) -> Result<Fields> {
    let sql = format!(
        "{0} WHERE chain = ?1 AND seq = 0 UNION ALL {0} WHERE chain = ?1 AND type = '{CHAIN_RENAMED}' ORDER BY seq",
        records::SELECT
    );
    let (mut details, mut former) = (Fields::new(), Vec::new());
    for body in store::all(db, &sql, [chain], Stored::read)?.iter().filter_map(Stored::parsed_body) {
        former.extend(body.text(FORMER).map(str::to_owned));
        details.extend(body.fields);
    }
    details.extend((!former.is_empty()).then(|| (FORMER.to_owned(), former.join(", ").into())));
    Ok(details)
}

impl Workspace {
    /// Opens an aircraft's chain ahead of its records, with details such as `make`, `model` and `serial`.
    pub fn add_aircraft(&self, signer: &Signer, registration: &str, details: Fields) -> Result<u32> {
        let aircraft = Subject::require_aircraft(registration)?;
        let mut writer = Writer::begin(self, signer)?;
        Register::load(writer.db())?.require_free(&aircraft, "Import its records into that one.")?;
        let chain = writer.open_chain(aircraft.kind, &aircraft.name, details)?;
        writer.commit().map(|()| chain)
    }

    /// Continues a chain under a new registration, and gives that as it is now spelled. Rows that name the old one
    /// still go on this chain, unless another aircraft takes it and they are dated after `date`.
    pub fn rename_aircraft(
        &self,
        signer: &Signer,
        chain: u32,
        registration: &str,
        date: Option<&str>,
    ) -> Result<String> {
        let (aircraft, date) = (Subject::require_aircraft(registration)?, date.map(typed_date).transpose()?.flatten());
        let mut writer = Writer::begin(self, signer)?;
        let chain = chains::get(writer.db(), chain)?;
        if chain.kind != ChainKind::Aircraft {
            return Err(Problem::input(
                format!("{} is not an aircraft.", chain.name),
                "Only an aircraft has a registration.",
            ));
        }
        let remedy = "Chains cannot be joined. If that one is another aircraft's, change its registration first.";
        Register::load(writer.db())?.require_free(&aircraft, remedy)?;
        writer.rename_chain(
            chain.number,
            &aircraft.name,
            date,
            Fields::from_iter([(FORMER.to_owned(), chain.name.into())]),
        )?;
        writer.commit().map(|()| aircraft.name)
    }
}
